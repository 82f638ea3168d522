// Writes and reads small Arrow tables as one object for each row. Importing this module loads apache-arrow.

import { COLUMN_ARRAYS, type Column, type NumberType } from "../../base/columns/column.js";
import { ArrowFile } from "./arrow.js";
import { DamagedFile, type StoredFile } from "./checksums.js";
import { readRecordBatches } from "./read-record-batches.js";

type TableRow = Readonly<Record<string, number | boolean | string | null>>;

/** Returns the file's checksum. */
export function writeTable(path: string, columns: readonly Column[], rows: readonly TableRow[]): string {
  const arrays = columns.map(({ name, type }) =>
    type === "utf8"
      ? rows.map((row) => String(row[name]))
      : new COLUMN_ARRAYS[type as NumberType](rows.map((row) => Number(row[name] ?? Number.NaN))),
  );
  const file = new ArrowFile(path, columns);
  try {
    file.write({ count: rows.length, arrays });
    return file.finish();
  } finally {
    file.close();
  }
}

export async function readTable(file: StoredFile, wanted: readonly Column[]): Promise<TableRow[]> {
  const rows: TableRow[] = [];
  for await (const recordBatch of readRecordBatches(file)) {
    const columns = wanted.map(({ name }) => {
      const values = recordBatch.getChild(name);
      if (!values) throw new DamagedFile(file.path, `it has no column ${name}`);
      return { name, values };
    });
    for (let i = 0; i < recordBatch.numRows; i++) {
      rows.push(Object.fromEntries(columns.map(({ name, values }) => [name, values.get(i)])));
    }
  }
  return rows;
}
