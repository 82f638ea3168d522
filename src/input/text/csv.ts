import Papa from "papaparse";
import { InputError } from "../../base/errors.js";

export interface CsvRow {
  /** The line on which the row begins, counted from 1. */
  readonly line: number;
  /** The trimmed cells, without any empty ones at the end of the row. */
  readonly cells: readonly string[];
}

/** The delimiters to try. The comma is last, because it may also be a decimal mark. */
export const DELIMITERS = [";", "\t", "|", ","] as const;

/** Parses CSV, and calls `use` with each non-empty row. */
export function eachCsvRow(source: string, delimiter: string, file: string, use: (row: CsvRow) => void): void {
  let [line, position] = [1, 0];
  // Papa recognises a quotation mark only at the very start of a cell, so remove the spaces before one.
  // A doubled mark before a word is within a cell.
  const text = source.replace(/^ {1,99}"|([,;|\t]) {1,99}"(?!"\w)/gm, '$1"');
  Papa.parse<string[]>(text, {
    delimiter,
    newline: "\n",
    // The fast mode would first split the whole text into lines.
    fastMode: false,
    step({ data, errors, meta }) {
      if (errors.length > 0)
        throw new InputError(`${file}, line ${line}: a quotation mark is not closed, or is stray.`);
      const cells = data.map((cell) => cell.trim());
      while (cells.at(-1) === "") cells.pop();
      if (cells.length > 0) use({ line, cells });
      for (; position < meta.cursor; position++) if (text[position] === "\n") line++;
    },
  });
}
