// Replays measured rain, from ESRI ASCII grids.

import * as z from "zod";
import { filePath, group, list, quantity, quantityNotIn } from "../../base/keys/fields.js";
import { holdsRain } from "./field.js";
import type { RainModel } from "./model.js";
import { givenRain } from "./site-rain.js";

const keys = group({
  model: z.literal("radar"),
  files: z
    .preprocess(
      (value: string | string[]) => (typeof value === "string" ? [value] : value),
      list(filePath("an ESRI ASCII grid"), 1, 10000, "files"),
    )
    .describe("ESRI ASCII grids of rain rate in mm/h, gzipped or not"),
  cellSizeKm: quantityNotIn(0.001, 100, "km", { metres: (value) => value / 1000 })
    .describe("In place of the grids' own cellsize")
    .optional(),
  scale: quantity(1e-9, 1e9, "")
    .describe("The factor from the grids' values to mm/h, in place of any scale in their .aux.xml files")
    .optional(),
});

export const radar: RainModel<typeof keys> = {
  keys,
  describe: ({ files }) => `radar rain from ${files.length === 1 ? "one grid" : `${files.length} grids`}`,
  basis: "in the rain of the radar grids only (conditional)",
  plan(_, climate, { grids = [], warnings = [] }) {
    const field = { kind: "grids", grids } as const;
    return givenRain(field, climate, holdsRain(field) ? warnings : [...warnings, "No grid holds any rain."]);
  },
};
