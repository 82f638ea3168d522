// Reads an Arrow file's rows as plain arrays, and slices and joins them. Importing this file loads apache-arrow.

import type { Field, RecordBatch, Vector } from "apache-arrow";
import {
  COLUMN_ARRAYS,
  type Column,
  type ColumnType,
  column,
  type RowSlice,
  type Rows,
  type Values,
} from "../../base/columns/column.js";
import { InputError } from "../../base/errors.js";
import { at, sum } from "../../base/numerics/arrays.js";
import { tableOf } from "../../run/store/arrow.js";
import type { StoredFile } from "../../run/store/checksums.js";
import { readRecordBatches } from "../../run/store/read-record-batches.js";

const TYPES = [...Object.keys(COLUMN_ARRAYS), "timestamp", "utf8"] as ColumnType[];

/** Our column types, by the name of the Arrow type that each is written as. */
const COLUMN_TYPES: Readonly<Record<string, ColumnType>> = Object.fromEntries(
  TYPES.map((type) => [String(tableOf([column(type, type, "", "")], []).schema.fields[0]?.type), type]),
);

/** The error for a run's file that has been damaged or changed since the run wrote it. */
export function notAsWritten(path: string, problem: string): InputError {
  return new InputError(`${path} is not as the run wrote it: ${problem}.`);
}

function columnOf(path: string, { name, type: arrowType, nullable, metadata }: Field): Column {
  const type = COLUMN_TYPES[String(arrowType)];
  if (!type) throw notAsWritten(path, `its column ${name} is of type ${arrowType}`);
  const [unit = "", description = ""] = [metadata.get("unit"), metadata.get("description")];
  return { name, type, unit, description, nullable: nullable && type.startsWith("float") };
}

/** Reads a file's columns from its own schema, since another version of leofade may have written different ones. */
export async function readColumns(file: StoredFile): Promise<Column[]> {
  const { path } = file;
  for await (const { schema } of readRecordBatches(file)) return schema.fields.map((field) => columnOf(path, field));
  throw notAsWritten(path, "it holds no table");
}

function valuesOf(vector: Vector, { type, nullable }: Column): Values {
  if (type === "utf8") return vector.toArray();
  if (type === "bool") return Uint8Array.from(vector, Number);
  if (nullable) return COLUMN_ARRAYS[type as "float64"].from(vector, (value: number | null) => value ?? Number.NaN);
  return at(vector.data, 0).values.subarray(0, vector.length);
}

function rowsOf(path: string, recordBatch: RecordBatch, columns: readonly Column[]): Rows {
  const arrays = columns.map((wanted) => {
    const { name, type, nullable } = wanted;
    const vector = recordBatch.getChild(name);
    if (!vector || COLUMN_TYPES[String(vector.type)] !== type) {
      throw notAsWritten(path, `it has no ${type} column ${name}`);
    }
    const values = valuesOf(vector, wanted);
    if (values.length === recordBatch.numRows && (nullable || vector.nullCount === 0)) return values;
    throw notAsWritten(path, `values are missing from its column ${name}`);
  });
  return { count: recordBatch.numRows, arrays };
}

/** Yields the given columns of a file, one record batch at a time. Numbers are not copied, unless they are nullable. */
export async function* readRows(file: StoredFile, columns: readonly Column[]): AsyncGenerator<Rows, void> {
  for await (const recordBatch of readRecordBatches(file))
    if (recordBatch.numRows > 0) yield rowsOf(file.path, recordBatch, columns);
}

/** Concatenates the slices into a new array. `from(i)` gives the array that slice i is taken from. */
function gather(slices: readonly RowSlice[], from: (slice: number) => Values): Values {
  const first = from(0);
  if (!ArrayBuffer.isView(first)) {
    return slices.flatMap(({ start, count }, i) => (from(i) as readonly string[]).slice(start, start + count));
  }
  const SameArray = first.constructor as new (length: number) => Float64Array;
  const gathered = new SameArray(sum(slices.map(({ count }) => count)));
  let filled = 0;
  slices.forEach(({ start, count }, i) => {
    gathered.set((from(i) as Float64Array).subarray(start, start + count), filled);
    filled += count;
  });
  return gathered;
}

/**
 * Keeps only the given slices: at least one, in order. A subset of the rows is copied, so that the rest can be freed.
 */
export function pickRows(rows: Rows, slices: readonly RowSlice[]): Rows {
  const count = sum(slices.map((slice) => slice.count));
  return count === rows.count ? rows : { count, arrays: rows.arrays.map((values) => gather(slices, () => values)) };
}

export function joinRows(pieces: readonly Rows[]): Rows {
  const slices = pieces.map(({ count }) => ({ start: 0, count }));
  return {
    count: sum(pieces.map(({ count }) => count)),
    arrays: at(pieces, 0).arrays.map((_, i) => gather(slices, (piece) => at(at(pieces, piece).arrays, i))),
  };
}
