import { cellField } from "./field.js";
import type { RainModel, RainSettings } from "./model.js";
import { givenRain } from "./site-rain.js";

export const placedCells: RainModel<RainSettings<"cells">> = {
  describe: () => "placed rain cells",
  plan: ({ cells }, climate) => givenRain(cellField({ placed: cells }), climate),
};
