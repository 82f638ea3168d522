// Reads the grids that `rain.files` names.

import { basename } from "node:path";
import type { Warned } from "../../base/errors.js";
import { KeyError, underKey } from "../../base/errors.js";
import type { Memo } from "../../base/memo.js";
import type { RainGrid } from "../../physics/rain/field.js";
import { readEsriGrid } from "./esri.js";
import { cellSizeKmOf } from "./esri-header.js";

/** The limit on the values in all grids together: 2 GB of float32, which the threads share. */
const MOST_RATES = 5e8;

export async function readRadarGrids(
  { files, cellSizeKm }: { readonly files: readonly string[]; readonly cellSizeKm?: number },
  memo: Memo,
): Promise<Warned<{ grids: RainGrid[] }>> {
  const grids: RainGrid[] = [];
  const warnings: string[] = [];
  let rates = 0;
  for (const [i, file] of files.entries()) {
    await underKey(["rain", "files", i], async () => {
      const read = await memo(["grid", file], () => readEsriGrid(file));
      const { columns, rows, mmPerHour } = read;
      const size = cellSizeKm === undefined ? cellSizeKmOf(read) : { columnKm: cellSizeKm, rowKm: cellSizeKm };
      const hasRain = mmPerHour.some((rate) => rate > 0);
      grids.push({ fileName: basename(file), columns, rows, ...size, mmPerHour, hasRain });
      rates += mmPerHour.length;
      warnings.push(...read.warnings);
    });
    if (rates <= MOST_RATES) continue;
    const found = `the first ${i + 1} grids hold more than the limit of ${MOST_RATES} values`;
    throw new KeyError(["rain", "files"], `${found}. Use fewer, or crop them.`);
  }
  const shown = warnings.length > 3 ? [`${warnings[0]} So it is in ${warnings.length - 1} more grids.`] : warnings;
  return { grids, warnings: shown };
}
