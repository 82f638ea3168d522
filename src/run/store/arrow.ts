// Rows as Arrow record batches and files. apache-arrow is slow to load, so import this only when it is needed.

import { crc32 } from "node:zlib";
import {
  AsyncByteQueue,
  Bool,
  type Data,
  type DataType,
  Field,
  Float32,
  Float64,
  Message,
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
import type { Column, ColumnType, RowSlice, Rows } from "../../base/columns/column.js";
import { at, sum } from "../../base/numerics/arrays.js";
import { checksumText } from "./checksums.js";
import { WholeFile } from "./whole-file.js";

// Readers load these from here. An import() of the package itself would split the bundle into many more files.
export { RecordBatchReader, Table, util } from "apache-arrow";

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

export function isFieldOf({ name, type }: Column, field: Field): boolean {
  return field.name === name && String(field.type) === String(ARROW_TYPES[type]);
}

function gapsOf(values: ArrayLike<number | bigint>): RowSlice[] {
  return Array.from(values).flatMap((value, start) => (Number.isNaN(value) ? { start, count: 1 } : []));
}

function nullsOf(rows: number, gaps: readonly RowSlice[]): { nullCount: number; nullBitmap: Uint8Array } {
  // Arrow pads a bitmap to eight bytes.
  const nullBitmap = new Uint8Array(8 * Math.ceil(rows / 64)).fill(0xff);
  for (const { start, count } of [...gaps, { start: rows, count: 8 * nullBitmap.length - rows }]) {
    for (let [row, end] = [start, start + count]; row < end; ) {
      const bytes = row % 8 === 0 ? (end - row) >> 3 : 0;
      if (bytes > 0) nullBitmap.fill(0, row >> 3, (row >> 3) + bytes);
      else util.setBool(nullBitmap, row, false);
      row += 8 * bytes || 1;
    }
  }
  return { nullCount: sum(gaps.map(({ count }) => count)), nullBitmap };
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

/** The record batch shares the rows' memory. */
function recordBatchOf(schema: Schema, { count, arrays, gaps }: Rows): RecordBatch {
  const children = schema.fields.map(({ type, nullable }, i) => {
    const values = at(arrays, i);
    if (!ArrayBuffer.isView(values)) return textData(values);
    const data = type === ARROW_TYPES.bool ? util.packBools(values) : values;
    const nulls = nullable ? nullsOf(count, gaps?.[i] ?? gapsOf(values)) : { nullCount: 0 };
    return makeData({ type, length: count, data, ...nulls });
  });
  return new RecordBatch(schema, makeData({ type: new Struct(schema.fields), length: count, nullCount: 0, children }));
}

export function tableOf(columns: readonly Column[], recordBatches: readonly Rows[]): Table {
  const schema = schemaOf(columns);
  return new Table(
    schema,
    recordBatches.map((rows) => recordBatchOf(schema, rows)),
  );
}

/**
 * Collects views of what Arrow writes, so that a record batch takes one system call. A call per column is far slower.
 */
class Pieces extends AsyncByteQueue {
  private readonly pieces: Uint8Array[] = [];

  override write(bytes: Uint8Array): void {
    this.pieces.push(bytes);
  }

  take(): Uint8Array[] {
    return this.pieces.splice(0);
  }
}

/**
 * The format requires a schema message after the magic bytes, for readers that go through a file from its start.
 * apache-arrow's own file writer leaves it out.
 */
class FileWriter extends RecordBatchFileWriter {
  protected override _writeSchema(schema: Schema): this {
    return super._writeSchema(schema)._writeMessage(Message.from(schema));
  }
}

/** The CRC-32 of some pieces, continued from that of the bytes before them. */
export type PiecesCrc = (pieces: readonly Uint8Array[], before: number) => number;

const zlibCrc: PiecesCrc = (pieces, before) => pieces.reduce((crc, piece) => crc32(piece, crc), before);

/** Makes the bytes of an uncompressed Arrow IPC file, a record batch at a time, and their checksum. */
export class ArrowEncoder {
  private readonly schema: Schema;
  private readonly pieces = new Pieces();
  private readonly writer = new FileWriter();
  private crc = 0;

  constructor(
    columns: readonly Column[],
    private readonly crcOf = zlibCrc,
  ) {
    this.schema = schemaOf(columns);
    this.writer.reset(this.pieces);
  }

  /** The pieces share the rows' memory. */
  encode(rows: Rows): Uint8Array[] {
    this.writer.write(recordBatchOf(this.schema, rows));
    return this.take();
  }

  /** Returns the file's last bytes, and the checksum of the whole. */
  finish(): { footer: Uint8Array[]; checksum: string } {
    this.writer.finish();
    return { footer: this.take(), checksum: checksumText(this.crc) };
  }

  private take(): Uint8Array[] {
    const pieces = this.pieces.take();
    this.crc = this.crcOf(pieces, this.crc);
    return pieces;
  }
}

export class ArrowFile {
  private readonly file: WholeFile;
  private readonly encoder: ArrowEncoder;

  constructor(path: string, columns: readonly Column[], crcOf?: PiecesCrc) {
    this.file = new WholeFile(path);
    this.encoder = new ArrowEncoder(columns, crcOf);
  }

  write(rows: Rows): void {
    this.file.write(this.encoder.encode(rows));
  }

  /** Writes asynchronously. Until the promise settles, do not change the rows, or finish or close the file. */
  writeBehind(rows: Rows): Promise<void> {
    return this.file.writeBehind(this.encoder.encode(rows));
  }

  /** Gives the file its final name, and returns its checksum. */
  finish(): string {
    const { footer, checksum } = this.encoder.finish();
    this.file.write(footer);
    this.file.finish();
    return checksum;
  }

  close(): void {
    this.file.close();
  }
}
