// Exports a table as Parquet. Importing this file loads hyparquet-writer.

import { ByteWriter, type ColumnSource, ParquetWriter, type SchemaElement } from "hyparquet-writer";
import type { Column, ColumnType, Rows, Values } from "../../base/columns/column.js";
import { at } from "../../base/numerics/arrays.js";
import { joinRows } from "./rows.js";
import type { Selection } from "./selection.js";
import type { Bytes, Source } from "./source.js";

/** A row group is held in memory while it is encoded, and a few kB of metadata per group until the file ends. */
const MIN_GROUP_ROWS = 2 ** 18;

const PARQUET_TYPES: Record<ColumnType, Omit<SchemaElement, "name">> = {
  bool: { type: "BOOLEAN" },
  // No logical type: the library writes its bit width as the wrong Thrift type, and DuckDB and Polars refuse the file.
  uint8: { type: "INT32", converted_type: "UINT_8" },
  uint32: { type: "INT32", converted_type: "UINT_32" },
  float32: { type: "FLOAT" },
  float64: { type: "DOUBLE" },
  timestamp: {
    type: "INT64",
    converted_type: "TIMESTAMP_MILLIS",
    logical_type: { type: "TIMESTAMP", isAdjustedToUTC: true, unit: "MILLIS" },
  },
  utf8: { type: "BYTE_ARRAY", converted_type: "UTF8", logical_type: { type: "STRING" } },
};

function schemaOf(columns: readonly Column[]): SchemaElement[] {
  return [
    { name: "schema", num_children: columns.length },
    ...columns.map(
      ({ name, type, nullable }): SchemaElement => ({
        name,
        repetition_type: nullable ? "OPTIONAL" : "REQUIRED",
        ...PARQUET_TYPES[type],
      }),
    ),
  ];
}

function dataOf({ type, nullable }: Column, values: Values): ColumnSource["data"] {
  if (type === "bool") return Array.from(values as Uint8Array, Boolean);
  if (nullable) return Array.from(values as Float64Array, (value) => (Number.isNaN(value) ? null : value));
  // In a typed array, the library refuses an unsigned value with the top bit set. A plain array avoids that.
  if (type === "uint32" && (values as Uint32Array).some((value) => value >= 2 ** 31)) return [...values];
  return values as ColumnSource["data"];
}

/**
 * Only plain and dictionary encodings are used, since every reader has them. BYTE_STREAM_SPLIT would save a third of
 * the file, but fastparquet refuses it, and so does Spark with its default settings.
 */
function columnSource(column: Column, values: Values): ColumnSource {
  const source = { name: column.name, data: dataOf(column, values) };
  // The library would choose RLE.
  if (column.type === "bool") return { ...source, encoding: "PLAIN" };
  // Keys, times and weights repeat, so the library's default dictionary encoding suits them.
  if (column.type !== "float32" || column.name === "weight") return source;
  // Measurements seldom repeat, so trying a dictionary would only cost time. So would statistics: every row group covers
  // much the same values, and no reader could skip one.
  return { ...source, encoding: "PLAIN", statistics: false };
}

export async function* parquetBytes({ columns, chunks }: Source, { linkNames, stationNames }: Selection): Bytes {
  const byName = (key: "unit" | "description"): object =>
    Object.fromEntries(columns.map((column) => [column.name, column[key]]));
  const notes = {
    links: linkNames,
    ...(stationNames.length > 1 && { stations: stationNames }),
    units: byName("unit"),
    descriptions: byName("description"),
  };
  const writer = new ByteWriter();
  const parquet = new ParquetWriter({
    writer,
    schema: schemaOf(columns),
    codec: "SNAPPY",
    kvMetadata: Object.entries(notes).map(([key, value]) => ({ key: `leofade.${key}`, value: JSON.stringify(value) })),
  });
  const waiting: Rows[] = [];
  let waitingRows = 0;

  async function writeGroup(): Promise<void> {
    const { count, arrays } = joinRows(waiting.splice(0));
    waitingRows = 0;
    const columnData = columns.map((column, i) => columnSource(column, at(arrays, i)));
    // With no page size, a group's column is one page of about 1 MB, and no value has to be measured.
    await parquet.write({ columnData, rowGroupSize: count, pageSize: 0 });
  }

  for await (const { count, arrays } of chunks) {
    waiting.push({ count, arrays });
    waitingRows += count;
    if (waitingRows < MIN_GROUP_ROWS) continue;
    await writeGroup();
    yield writer.getBytes();
    writer.index = 0;
  }
  if (waitingRows > 0) await writeGroup();
  await parquet.finish();
  yield writer.getBytes();
}
