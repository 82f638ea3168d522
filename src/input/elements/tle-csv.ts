// Reads CSV that has TLE lines in its cells.

import { InputError } from "../../base/errors.js";
import { sum } from "../../base/numerics/arrays.js";
import { isComment, readNumber } from "../../base/values.js";
import { type CsvRow, DELIMITERS, eachCsvRow } from "../text/csv.js";
import { bestWay, splitRows } from "../text/small-table.js";
import type { TextLine } from "./tle.js";
import { linesIn } from "./tle-records.js";
import { linesOfTable, type Row } from "./tle-table.js";

/** The delimiter is chosen on this many characters from the first row that may have a TLE line in a cell. */
const SAMPLE_LENGTH = 20_000;

function asRow({ line, cells }: CsvRow): Row {
  let next = line;
  return cells.map((text) => {
    const field = { key: "", text: text.replace(/^'([12] .*)'$/, "$1"), line: next };
    next += text.split("\n").length - 1;
    return field;
  });
}

/**
 * Counts the TLE lines in a row that plain text could not hold. Plain text has one on each line, with at most some
 * numbers after it.
 */
function linesInCells(row: Row): number {
  if (isComment(row[0]?.text ?? "")) return 0;
  const counts = row.map((cell) => linesIn(cell).filter(({ content }) => /^[12] [\w .+−*?-]+$/.test(content)).length);
  const first = counts.findIndex(Boolean);
  const isOther = (text: string, i: number): boolean =>
    i !== first && /[\p{L}\d]/u.test(text) && (i < first || readNumber(text) === undefined);
  const total = sum(counts);
  return total > 1 || row.some(({ text }, i) => isOther(text, i)) ? total : 0;
}

/** How well a delimiter fits: above 0 if it puts TLE lines in cells. */
function fit(sample: string, delimiter: string, file: string): number {
  const count = (rows: readonly CsvRow[]): number => sum(rows.map((row) => linesInCells(asRow(row))));
  const rows: CsvRow[] = [];
  try {
    eachCsvRow(sample, delimiter, file, (row) => rows.push(row));
  } catch (error) {
    // The sample may end within quotation marks, a title may misuse them, and a wrong delimiter makes them stray.
    if (!(error instanceof InputError)) throw error;
    if (count(rows) === 0) return count(splitRows(sample, delimiter, file)) / SAMPLE_LENGTH;
  }
  return count(rows) * (rows.some(({ cells }) => cells.length > 1) ? 2 : 1);
}

/** undefined if the text is not such a table. `offset` is where the first line with a TLE and a delimiter begins. */
export function linesOfCsv(text: string, file: string, offset: number): TextLine[] | undefined {
  // That line may end a cell that began up to two lines above, with a name and line 1.
  const sample = text.slice(Math.max(offset - 1000, 0), offset + SAMPLE_LENGTH);
  const ways = DELIMITERS.map((delimiter) => ({ delimiter, score: fit(sample, delimiter, file) }));
  const { delimiter, score } = bestWay(ways, (way) => way.score);
  if (score === 0) return undefined;

  // A title may hold quotation marks that are not valid CSV.
  const title = text
    .slice(0, offset)
    .replace(/^"[^"\n]*"(?![,;\t|"\n]| +[,;\t|]).*/gm, (line) => line.replaceAll('"', ""));
  const rows: Row[] = [];
  eachCsvRow(title + text.slice(offset), delimiter, file, (row) => rows.push(asRow(row)));
  return linesOfTable(rows);
}
