// Replays measured rain, from ESRI ASCII grids.

import * as z from "zod";
import { KeyError, underKey } from "../../base/errors.js";
import { filePath, group, list, quantityNotIn } from "../../base/keys/fields.js";
import { readEsriGrid } from "../../input/grids/esri.js";
import { cellSizeKmOf } from "../../input/grids/esri-header.js";
import { holdsRain, type RainGrid } from "./field.js";
import type { RainModel } from "./model.js";
import { givenRain } from "./site-rain.js";

/** 2 GB as float32, which all threads share. */
const MOST_RATES = 5e8;

const keys = group({
  model: z.literal("radar"),
  files: z
    .preprocess(
      (value: string | string[]) => (typeof value === "string" ? [value] : value),
      list(filePath("an ESRI ASCII grid"), 1, 10000, "files"),
    )
    .describe("ESRI ASCII grids of rain rate in mm/h"),
  cellSizeKm: quantityNotIn(0.001, 100, "km", { metres: (value) => value / 1000 })
    .describe("In place of the grids' own cellsize")
    .optional(),
});

export const radar: RainModel<typeof keys> = {
  keys,
  describe: ({ files }) => `radar rain from ${files.length === 1 ? "one grid" : `${files.length} grids`}`,
  basis: "in the rain of the radar grids only (conditional)",
  async plan({ files, cellSizeKm }, climate, memo) {
    const grids: RainGrid[] = [];
    const warnings: string[] = [];
    let rates = 0;
    for (const [i, file] of files.entries()) {
      await underKey(["rain", "files", i], async () => {
        const read = await memo(["grid", file], () => readEsriGrid(file));
        const { columns, rows, mmPerHour } = read;
        const size = cellSizeKm === undefined ? cellSizeKmOf(read) : { columnKm: cellSizeKm, rowKm: cellSizeKm };
        grids.push({ file, columns, rows, ...size, mmPerHour, hasRain: mmPerHour.some((rate) => rate > 0) });
        rates += mmPerHour.length;
        warnings.push(...read.warnings);
      });
      if (rates <= MOST_RATES) continue;
      const found = `the first ${i + 1} grids hold more than the limit of ${MOST_RATES} values`;
      throw new KeyError(["rain", "files"], `${found}. Use fewer, or crop them.`);
    }
    const field = { kind: "grids", grids } as const;
    const shown = warnings.length > 3 ? [`${warnings[0]} So it is in ${warnings.length - 1} more grids.`] : warnings;
    return givenRain(field, climate, holdsRain(field) ? shown : [...shown, "No grid holds any rain."]);
  },
};
