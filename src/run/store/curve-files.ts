// Writes and reads a run's tables of curves. Importing this module loads apache-arrow.

import { join } from "node:path";
import { type CurveName, type Curves, curvesFrom } from "../../measures/results/curves.js";
import type { Summary } from "../../measures/results/summary.js";
import { type Checksums, DamagedFile } from "./checksums.js";
import { fileOfTable, SUMMARY_FILE } from "./layout.js";
import { curveTablesOf, type Manifest } from "./manifest.js";
import { runFile } from "./run-file.js";
import { readTable, writeTable } from "./table-file.js";

export function writeCurves(folder: string, manifest: Manifest, curves: Curves): Checksums {
  const checksums: Record<string, string> = {};
  for (const table of curveTablesOf(manifest)) {
    const name = fileOfTable(table);
    checksums[name] = writeTable(join(folder, name), table.columns, curves[table.name]);
  }
  return checksums;
}

/** Whether a summary's levels are those of the curves. In a run without checksums, this shows the likeliest edit. */
function agree({ links }: Summary, curves: Curves): boolean {
  return curves.exceedance.every(({ link, band, percent, attenuation_db }) => {
    const level = band === 0 && links[link]?.exceedance.find((row) => row.percent === percent);
    return !level || level.attenuationDb === attenuation_db;
  });
}

/** Reads the curves of a run that has this summary. */
export async function readCurves(folder: string, manifest: Manifest, summary: Summary): Promise<Curves> {
  const rows = new Map<CurveName, object[]>();
  for (const table of curveTablesOf(manifest)) {
    rows.set(table.name, await readTable(runFile(folder, manifest, fileOfTable(table)), table.columns));
  }
  const curves = curvesFrom((name) => rows.get(name) ?? []);
  if (manifest.checksums || agree(summary, curves)) return curves;
  throw new DamagedFile(join(folder, SUMMARY_FILE), "it does not agree with exceedance.arrow, unless that was changed");
}
