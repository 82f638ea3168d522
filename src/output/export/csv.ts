// Exports a table as CSV. papaparse quotes the text cells only: it would be far too slow for the numbers.

import Papa from "papaparse";
import type { Column, Values } from "../../base/columns/column.js";
import { at } from "../../base/numerics/arrays.js";
import { hasElements } from "../../run/store/manifest.js";
import type { Selection } from "./selection.js";
import type { Bytes, Chunk, Source } from "./source.js";
import { TextBuffer } from "./text-buffer.js";

const COMMA = ",".charCodeAt(0);
const NEWLINE = "\n".charCodeAt(0);

/**
 * Text that a spreadsheet may run as a formula, even after spaces or with a full-width sign. Papa's own pattern also
 * misses text with a line break.
 */
const FORMULA = /^(\s*[=+\-@＝＋－＠]|[\t\r])/;

/** A spreadsheet may split cells at these characters as well as at commas, so text that has them is quoted. */
const OTHER_SEPARATORS = /[;\t]/;

type CellWriter = (row: number) => void;

interface CsvColumn {
  readonly name: string;
  writerFor(text: TextBuffer, chunk: Chunk): CellWriter;
}

function cellOf(value: string): string {
  return Papa.unparse([[value]], { escapeFormulae: FORMULA, quotes: OTHER_SEPARATORS.test(value) });
}

function textWriter(text: TextBuffer, textIn: (row: number) => string): CellWriter {
  let last: string | undefined;
  let cell = Buffer.alloc(0);
  return (row) => {
    const value = textIn(row);
    if (value !== last) [last, cell] = [value, Buffer.from(cellOf(value))];
    text.bytes(cell);
  };
}

function valueWriter(text: TextBuffer, { type, nullable }: Column, values: Values): CellWriter {
  switch (type) {
    case "float32":
      return (row) => (nullable && Number.isNaN(values[row]) ? undefined : text.float32(values[row] as number));
    case "float64":
      return (row) => (nullable && Number.isNaN(values[row]) ? undefined : text.float64(values[row] as number));
    case "uint8":
    case "uint32":
      return (row) => text.integer(values[row] as number);
    case "bool":
      return (row) => text.ascii(values[row] ? "true" : "false");
    case "timestamp":
      return (row) => text.ascii(new Date(Number(values[row])).toISOString());
    case "utf8":
      return textWriter(text, (row) => values[row] as string);
  }
}

const SATELLITE: CsvColumn = {
  name: "satellite",
  writerFor(text, { stretches }) {
    const names = stretches.flatMap(({ pass, count }) => Array<string>(count).fill(pass.satellite ?? ""));
    return textWriter(text, (row) => at(names, row));
  },
};

function csvColumns(columns: readonly Column[], { table, manifest, linkNames, stationNames }: Selection): CsvColumn[] {
  const all = columns.map(
    (column, i): CsvColumn => ({
      name: column.name,
      writerFor: (text, { arrays }) => valueWriter(text, column, at(arrays, i)),
    }),
  );
  if (table === "samples" && hasElements(manifest)) all.push(SATELLITE);
  // Variants may give a link different names, and their rows have only its number.
  if (table === "comparison") return all;
  const namesOf = (key: string, names: readonly string[]): CsvColumn[] => {
    const index = columns.findIndex(({ name }) => name === key);
    const writerFor = (text: TextBuffer, { arrays }: Chunk): CellWriter => {
      const numbers = at(arrays, index) as Uint8Array;
      return textWriter(text, (row) => names[numbers[row] as number] ?? "");
    };
    return index < 0 ? [] : [{ name: `${key}_name`, writerFor }];
  };
  return [...all, ...namesOf("link", linkNames), ...namesOf("station", stationNames)];
}

function writeRows(text: TextBuffer, writers: readonly CellWriter[], count: number): void {
  for (let row = 0; row < count; row++) {
    for (let i = 0; i < writers.length; i++) {
      (writers[i] as CellWriter)(row);
      text.byte(i + 1 < writers.length ? COMMA : NEWLINE);
    }
  }
}

export async function* csvBytes(source: Source, selection: Selection): Bytes {
  const columns = csvColumns(source.columns, selection);
  yield Buffer.from(`${columns.map(({ name }) => cellOf(name)).join(",")}\n`);
  const text = new TextBuffer();
  for await (const chunk of source.chunks) {
    const writers = columns.map((column) => column.writerFor(text, chunk));
    writeRows(text, writers, chunk.count);
    yield text.take();
  }
}
