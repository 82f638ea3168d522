// Helpers for reading small tables. People type or paste these, so no delimiter or layout can be assumed.

import { at } from "../../base/numerics/arrays.js";
import { type CsvRow, DELIMITERS, eachCsvRow } from "./csv.js";

const MAX_LINES = 1000;
const MAX_LINE_LENGTH = 5000;

/** Matches a line that holds more than empty cells. */
export const FILLED = /[^\s,;|"]/;

/** Splits an identifier into lower-case words: "rainRate_mm_h" becomes "rain rate mm h". */
export const words = (text: string): string =>
  text
    .replace(/([a-z])([A-Z][a-z])/g, "$1 $2")
    .replaceAll("_", " ")
    .toLowerCase();

/**
 * Whether a text exceeds the limits of a small table. Only lines that match `counted` are counted, since a spreadsheet
 * may save thousands of empty rows.
 */
export function isTooLong(lines: readonly string[], counted: RegExp): boolean {
  return (
    lines.filter((line) => counted.test(line)).length > MAX_LINES || lines.some((line) => line.length > MAX_LINE_LENGTH)
  );
}

export const withoutEndComment = (text: string): string => text.replace(/\s#\s.*/, "");

/** Removes the semicolon or comma that ends a row in a program's source. */
export const withoutRowEnd = (line: string): string => line.replace(/(?:;|(?<=\d),)(?=\s*$|\s+#\s)/, "");

export function splitRows(text: string, delimiter: string, file: string): CsvRow[] {
  const rows: CsvRow[] = [];
  try {
    eachCsvRow(text, delimiter, file, (row) => rows.push(row));
    return rows;
  } catch (error) {
    // A title may hold quotation marks that are not valid CSV, so try again without any.
    if (!text.includes('"')) throw error;
    return splitRows(text.replaceAll('"', ""), delimiter, file);
  }
}

/** A file's rows, as split by one delimiter. */
export interface Split {
  readonly delimiter: string;
  /** Set if spaces separate the columns: "wide" for runs of two or more, "narrow" for any space. */
  readonly gap?: "wide" | "narrow";
  /** Includes comment lines, but not ruled lines, code fences or the comments at the end of a row. */
  readonly rows: readonly CsvRow[];
}

/** Splits a table whose cells may hold words by each possible delimiter, the most reliable first. */
export function splitEveryWay(text: string, file: string): Split[] {
  const by = (source: string, delimiter: string): Split => {
    const rows = splitRows(source, delimiter, file).filter(({ cells }) =>
      cells.some((cell) => /[^-=+:|` ]/.test(cell)),
    );
    return { delimiter, rows };
  };
  // "#" may be a heading or occur in a name, so it begins a comment only after two numbers.
  const source = text
    .replace(/^.+$/gm, (line) => {
      if (!FILLED.test(line)) return "";
      const kept = withoutEndComment(line);
      return kept !== line && /\d[\s,;|]+[-−–+]?[\d.]/.test(kept) ? kept : line;
    })
    .trimEnd();
  const wide = source.replace(/[ \t]+/g, (run) => (run === " " ? run : "\t")).replace(/^[ \t]/gm, "");
  // Keep quoted words together, and keep a unit with the text before it.
  const narrow = wide.replace(/"[^"\n]*"| (?![([]|dB\b)/g, (found) => (found === " " ? "\t" : found));
  return [
    ...DELIMITERS.map((delimiter) => by(source, delimiter)),
    { ...by(wide, "\t"), gap: "wide" },
    { ...by(narrow, "\t"), gap: "narrow" },
  ];
}

/** Of the ways to read a table, the first with the highest score. */
export function bestWay<T>(ways: readonly T[], score: (way: T) => number): T {
  const scores = ways.map(score);
  return at(ways, scores.indexOf(Math.max(...scores)));
}
