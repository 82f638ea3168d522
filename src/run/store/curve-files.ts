// The tables of curves. This loads apache-arrow.

import { join } from "node:path";
import { CURVE_COLUMNS, CURVE_NAMES, type CurveName, type CurveRow, type Curves } from "../../base/columns/curves.js";
import { CURVE_FILES } from "./layout.js";
import { hasDiversity, type Manifest } from "./manifest.js";
import { readTable, writeTable } from "./table-file.js";

export function writeCurves(folder: string, curves: Curves): void {
  for (const name of CURVE_NAMES) {
    if (name === "diversity" && curves.diversity.length === 0) continue;
    writeTable(join(folder, CURVE_FILES[name]), CURVE_COLUMNS[name], curves[name]);
  }
}

async function readCurve<Name extends CurveName>(folder: string, curve: Name): Promise<CurveRow<Name>[]> {
  return (await readTable(join(folder, CURVE_FILES[curve]), CURVE_COLUMNS[curve])) as CurveRow<Name>[];
}

export async function readCurves(folder: string, manifest: Manifest): Promise<Curves> {
  return {
    exceedance: await readCurve(folder, "exceedance"),
    fadeSlope: await readCurve(folder, "fadeSlope"),
    fadeDuration: await readCurve(folder, "fadeDuration"),
    spectrum: await readCurve(folder, "spectrum"),
    diversity: hasDiversity(manifest) ? await readCurve(folder, "diversity") : [],
  };
}
