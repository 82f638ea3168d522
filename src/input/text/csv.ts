import Papa from "papaparse";
import { InputError } from "../../base/errors.js";

export interface CsvRow {
  /** Where the row begins, from 1. */
  readonly line: number;
  /** Trimmed, and without the empty ones at the end. */
  readonly cells: readonly string[];
}

/** Those that cannot be part of a number come first. */
export const DELIMITERS = [";", "\t", "|", ","] as const;

/** Hands over each row that holds anything. */
export function eachCsvRow(source: string, delimiter: string, file: string, use: (row: CsvRow) => void): void {
  let [line, position] = [1, 0];
  // The parser takes a quotation mark for one only at the very start of a cell.
  const text = source.replace(/^ {1,99}"|([,;|\t]) {1,99}"/gm, '$1"');
  Papa.parse<string[]>(text, {
    delimiter,
    newline: "\n",
    // The fast mode splits the whole text into lines first.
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
