import type { Climate } from "../climate/climate.js";
import { type Memo, NO_MEMO } from "../memo.js";
import { excell } from "./excell.js";
import { goldhirsh } from "./goldhirsh.js";
import type { Rain, RainModel, RainSettings } from "./model.js";
import { placedCells } from "./placed-cells.js";
import { radar } from "./radar.js";

/** The compiler asks for a line here for each model in scenario/rain-schema.ts. */
const MODELS: { [Name in RainSettings["model"]]: RainModel<RainSettings<Name>> } = {
  excell,
  goldhirsh,
  cells: placedCells,
  radar,
};

export function rainModelOf({ model }: RainSettings): RainModel<RainSettings> {
  return MODELS[model];
}

export async function planRain(settings: RainSettings, climate: Climate, memo: Memo = NO_MEMO): Promise<Rain> {
  return rainModelOf(settings).plan(settings, climate, memo);
}
