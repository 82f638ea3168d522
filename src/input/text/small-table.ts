// What the readers of small tables share. People type or paste these, so no delimiter or layout can be taken for granted.

import { at } from "../../base/numerics/arrays.js";
import { type CsvRow, DELIMITERS, eachCsvRow } from "./csv.js";

const MAX_LINES = 1000;
const MAX_LINE_LENGTH = 5000;

/** Matches a line that holds more than empty cells. */
export const FILLED = /[^\s,;|"]/;

/** "rainRate_mm_h" as "rain rate mm h". */
export const words = (text: string): string =>
  text
    .replace(/([a-z])([A-Z][a-z])/g, "$1 $2")
    .replaceAll("_", " ")
    .toLowerCase();

/** Only the lines that match `counted` count, since a spreadsheet may save thousands of empty rows. */
export function isTooLong(lines: readonly string[], counted: RegExp): boolean {
  return (
    lines.filter((line) => counted.test(line)).length > MAX_LINES || lines.some((line) => line.length > MAX_LINE_LENGTH)
  );
}

export const withoutEndComment = (text: string): string => text.replace(/\s#\s.*/, "");

export function splitRows(text: string, delimiter: string, file: string): CsvRow[] {
  const rows: CsvRow[] = [];
  try {
    eachCsvRow(text, delimiter, file, (row) => rows.push(row));
    return rows;
  } catch (error) {
    // A title may use quotation marks as prose does.
    if (!text.includes('"')) throw error;
    return splitRows(text.replaceAll('"', ""), delimiter, file);
  }
}

export interface Split {
  readonly delimiter: string;
  /** Set where spaces divide the columns: runs of two or more, or any. */
  readonly gap?: "wide" | "narrow";
  /** With comment lines, but without ruled lines, code fences and the comments that end a row. */
  readonly rows: readonly CsvRow[];
}

/** For a table whose cells may hold words. The surer ways come first. */
export function splitEveryWay(text: string, file: string): Split[] {
  const by = (source: string, delimiter: string): Split => {
    const rows = splitRows(source, delimiter, file).filter(({ cells }) =>
      cells.some((cell) => /[^-=+:|` ]/.test(cell)),
    );
    return { delimiter, rows };
  };
  // "#" may be a heading, or part of a name, so it begins a comment only after two numbers.
  const source = text
    .replace(/^.+$/gm, (line) => {
      if (!FILLED.test(line)) return "";
      const kept = withoutEndComment(line);
      return kept !== line && /\d[\s,;|]+[-−–+]?[\d.]/.test(kept) ? kept : line;
    })
    .trimEnd();
  const wide = source.replace(/[ \t]+/g, (run) => (run === " " ? run : "\t")).replace(/^[ \t]/gm, "");
  // Quoted words stay together, and a unit stays with what is before it.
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
