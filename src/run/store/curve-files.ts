// Writes and reads a run's tables of curves. Importing this module loads apache-arrow.

import { join } from "node:path";
import { type CurveName, type Curves, curvesFrom } from "../../measures/results/curves.js";
import { type Checksums, storedFile } from "./checksums.js";
import { fileOfTable } from "./layout.js";
import { curveTablesOf, type Manifest } from "./manifest.js";
import { readTable, writeTable } from "./table-file.js";

export function writeCurves(folder: string, manifest: Manifest, curves: Curves): Checksums {
  const checksums: Record<string, string> = {};
  for (const table of curveTablesOf(manifest)) {
    const name = fileOfTable(table);
    checksums[name] = writeTable(join(folder, name), table.columns, curves[table.name]);
  }
  return checksums;
}

export async function readCurves(folder: string, manifest: Manifest): Promise<Curves> {
  const rows = new Map<CurveName, object[]>();
  for (const table of curveTablesOf(manifest)) {
    rows.set(table.name, await readTable(storedFile(folder, manifest, fileOfTable(table)), table.columns));
  }
  return curvesFrom((name) => rows.get(name) ?? []);
}
