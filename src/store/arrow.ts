// Rows as Arrow record batches and files. apache-arrow is slow to load, so import this only when it is needed.

import {
  AsyncByteQueue,
  Bool,
  type Data,
  type DataType,
  Field,
  Float32,
  Float64,
  makeData,
  RecordBatch,
  RecordBatchFileWriter,
  Schema,
  Struct,
  Table,
  TimestampMillisecond,
  Uint8,
  Uint32,
  Utf8,
  util,
} from "apache-arrow";
import type { Column, ColumnType, Rows } from "../columns.js";
import { at } from "../numerics/arrays.js";
import { WholeFile } from "./whole-file.js";

const ARROW_TYPES: Record<ColumnType, DataType> = {
  bool: new Bool(),
  uint8: new Uint8(),
  uint32: new Uint32(),
  float32: new Float32(),
  float64: new Float64(),
  timestamp: new TimestampMillisecond("UTC"),
  utf8: new Utf8(),
};

function schemaOf(columns: readonly Column[]): Schema {
  return new Schema(
    columns.map(
      ({ name, type, unit, description, nullable = false }) =>
        new Field(name, ARROW_TYPES[type], nullable, new Map(Object.entries({ unit, description }))),
    ),
  );
}

function nullsOf(values: ArrayLike<number | bigint>): { nullCount: number; nullBitmap: Uint8Array } {
  const present = Array.from(values, (value) => !Number.isNaN(value));
  return { nullCount: present.filter((is) => !is).length, nullBitmap: util.packBools(present) };
}

function textData(texts: readonly string[]): Data {
  const valueOffsets = new Int32Array(texts.length + 1);
  texts.forEach((text, i) => {
    valueOffsets[i + 1] = at(valueOffsets, i) + Buffer.byteLength(text);
  });
  return makeData({
    type: new Utf8(),
    length: texts.length,
    nullCount: 0,
    valueOffsets,
    data: Buffer.from(texts.join("")),
  });
}

/** The batch shares the rows' memory. */
function batchOf(schema: Schema, { count, arrays }: Rows): RecordBatch {
  const children = schema.fields.map(({ type, nullable }, i) => {
    const values = at(arrays, i);
    if (!ArrayBuffer.isView(values)) return textData(values);
    const data = type === ARROW_TYPES.bool ? util.packBools(values) : values;
    return makeData({ type, length: count, data, ...(nullable ? nullsOf(values) : { nullCount: 0 }) });
  });
  return new RecordBatch(schema, makeData({ type: new Struct(schema.fields), length: count, nullCount: 0, children }));
}

export function tableOf(columns: readonly Column[], batches: readonly Rows[]): Table {
  const schema = schemaOf(columns);
  return new Table(
    schema,
    batches.map((rows) => batchOf(schema, rows)),
  );
}

/** Arrow's own queue keeps views of the columns until they are read. This one writes them at once. */
class FileSink extends AsyncByteQueue {
  constructor(private readonly file: WholeFile) {
    super();
  }

  override write(bytes: Uint8Array): void {
    this.file.write(bytes);
  }
}

/** An uncompressed Arrow IPC file, written a batch at a time. */
export class ArrowFile {
  private readonly file: WholeFile;
  private readonly schema: Schema;
  private readonly writer = new RecordBatchFileWriter();

  constructor(path: string, columns: readonly Column[]) {
    this.file = new WholeFile(path);
    this.schema = schemaOf(columns);
    this.writer.reset(new FileSink(this.file));
  }

  write(rows: Rows): void {
    this.writer.write(batchOf(this.schema, rows));
  }

  finish(): void {
    this.writer.finish();
    this.file.finish();
  }

  close(): void {
    this.file.close();
  }
}
