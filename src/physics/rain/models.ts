import type * as z from "zod";
import { variants } from "../../base/keys/variants.js";
import { NO_MEMO } from "../../base/memo.js";
import { at } from "../../base/numerics/arrays.js";
import type { Climate } from "../climate/climate.js";
import { excell } from "./excell.js";
import { goldhirsh } from "./goldhirsh.js";
import type { Rain, RainInputs, RainModel } from "./model.js";
import { placedCells } from "./placed-cells.js";
import { radar } from "./radar.js";

/** The registry of rain models. Listing a model here adds it to the schema, its checks and its messages. */
const MODELS = [excell, goldhirsh, placedCells, radar] as const;

type KeysOf<Models extends readonly RainModel[]> = { [I in keyof Models]: Models[I]["keys"] };

/** The schema of a scenario's `rain` section, with one kind for each model. */
export const RAIN = variants("rain", "model", MODELS.map(({ keys }) => keys) as unknown as KeysOf<typeof MODELS>);

type RainSettings = z.output<typeof RAIN.schema>;

export function rainModelOf({ model }: RainSettings): RainModel {
  return at<RainModel>(MODELS, [...RAIN.shapes.keys()].indexOf(model));
}

export function planRain(settings: RainSettings, climate: Climate, inputs: RainInputs = {}, memo = NO_MEMO): Rain {
  return rainModelOf(settings).plan(settings, climate, inputs, memo);
}
