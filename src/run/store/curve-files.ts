// Writes and reads a run's tables of curves. Importing this module loads apache-arrow.

import { join } from "node:path";
import { type CurveName, type Curves, curvesFrom } from "../../measures/results/curves.js";
import { fileOfTable } from "./layout.js";
import { curveTablesOf, type Manifest } from "./manifest.js";
import { readTable, writeTable } from "./table-file.js";

export function writeCurves(folder: string, manifest: Manifest, curves: Curves): void {
  for (const table of curveTablesOf(manifest)) {
    writeTable(join(folder, fileOfTable(table)), table.columns, curves[table.name]);
  }
}

export async function readCurves(folder: string, manifest: Manifest): Promise<Curves> {
  const rows = new Map<CurveName, object[]>();
  for (const table of curveTablesOf(manifest)) {
    rows.set(table.name, await readTable(join(folder, fileOfTable(table)), table.columns));
  }
  return curvesFrom((name) => rows.get(name) ?? []);
}
