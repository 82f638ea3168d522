// The four tables of curves. This loads apache-arrow.

import { join } from "node:path";
import { COLUMN_ARRAYS, type Column, type NumberType } from "../columns.js";
import { CURVE_COLUMNS, CURVE_NAMES, type CurveName, type CurveRow, type Curves } from "../curve-columns.js";
import { InputError } from "../errors.js";
import { ArrowFile } from "./arrow.js";
import { CURVE_FILES } from "./layout.js";
import { readBatches } from "./read-batches.js";

type Row = Readonly<Record<string, number | boolean | null>>;

function writeTable(path: string, columns: readonly Column<NumberType>[], rows: readonly Row[]): void {
  const arrays = columns.map(
    ({ name, type }) => new COLUMN_ARRAYS[type](rows.map((row) => Number(row[name] ?? Number.NaN))),
  );
  const file = new ArrowFile(path, columns);
  try {
    file.write({ count: rows.length, arrays });
    file.finish();
  } finally {
    file.close();
  }
}

export function writeCurves(folder: string, curves: Curves): void {
  for (const name of CURVE_NAMES) writeTable(join(folder, CURVE_FILES[name]), CURVE_COLUMNS[name], curves[name]);
}

async function readCurve<Name extends CurveName>(folder: string, curve: Name): Promise<CurveRow<Name>[]> {
  const path = join(folder, CURVE_FILES[curve]);
  const rows: Row[] = [];
  for await (const batch of readBatches(path)) {
    const columns = CURVE_COLUMNS[curve].map(({ name }) => {
      const values = batch.getChild(name);
      if (!values) throw new InputError(`${path} is not as the run wrote it: it has no column ${name}.`);
      return { name, values };
    });
    for (let i = 0; i < batch.numRows; i++) {
      rows.push(Object.fromEntries(columns.map(({ name, values }) => [name, values.get(i)])));
    }
  }
  return rows as CurveRow<Name>[];
}

export async function readCurves(folder: string): Promise<Curves> {
  return {
    exceedance: await readCurve(folder, "exceedance"),
    fadeSlope: await readCurve(folder, "fadeSlope"),
    fadeDuration: await readCurve(folder, "fadeDuration"),
    spectrum: await readCurve(folder, "spectrum"),
  };
}
