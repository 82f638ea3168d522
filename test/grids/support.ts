import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { NO_MEMO } from "../../src/base/memo.js";
import { readRadarGrids } from "../../src/input/grids/radar-grids.js";
import { scratchFolder } from "../support/helpers.js";

/** Writes files into a new folder, and reads the first as a scenario with these `rain` keys would. */
export async function readGridAmong(contents: Record<string, string | Buffer>, keys = {}) {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries(contents)) writeFileSync(join(folder, name), content);
  const files = [join(folder, Object.keys(contents)[0] ?? "")];
  const { grids, warnings } = await readRadarGrids({ files, ...keys }, NO_MEMO);
  return {
    ...grids[0],
    rates: [...(grids[0]?.mmPerHour ?? [])],
    warnings: warnings.map((warning) => warning.replaceAll(join(folder, "/"), "")),
  };
}

/** GDAL's .aux.xml, with these elements in its band and before it. */
export const auxText = (band: string, dataset = ""): string =>
  `<PAMDataset>\n${dataset}\n<PAMRasterBand band="1">\n${band}\n</PAMRasterBand>\n</PAMDataset>\n`;
