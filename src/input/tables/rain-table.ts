// Measured rain rates from a CSV file: the rate in mm/h that is exceeded for each percentage of the year.

import { InputError, type Warned } from "../../base/errors.js";
import { at, sum } from "../../base/numerics/arrays.js";
import { describe, quoteStart } from "../../base/suggest.js";
import { isComment, readNumber } from "../../base/values.js";
import type { RainRate } from "../../physics/climate/climate.js";
import { type CsvRow, DELIMITERS } from "../text/csv.js";
import { bestWay, isTooLong, splitRows, withoutEndComment, withoutRowEnd } from "../text/small-table.js";
import { headingRows, plainLabels, withHashComments } from "./rain-comments.js";
import { MM_PER_HOUR, namedColumns, unitDoubts, unitProblem } from "./rain-headings.js";

const UNIT_IN_CELL = / ?(%|mm ?\/ ?h(r|our)?)$/i;

/** Without headings, a column is taken as the percentage if its geometric mean is this many times below the other's. */
const CLEAR_RATIO = 3;

/** No place has rain for more of the year than this. */
const MOST_RAIN_PERCENT = 50;

const ADVICE = 'Give two columns headed "percent" and "mm/h", with rows such as "0.01,69.2".';
const COMMA_ADVICE = "With decimal commas, divide the columns by semicolons.";

type Columns = readonly [percent: number, rate: number];

const numberIn = (cell = ""): number | undefined => readNumber(cell.replace(UNIT_IN_CELL, ""));
const numbered = ({ cells }: CsvRow): number[] => [...cells.keys()].filter((i) => numberIn(cells[i]) !== undefined);
const isData = (row: CsvRow): boolean => numbered(row).length >= 2;
const headedColumns = (row: CsvRow): Columns | undefined =>
  numbered(row).length > 0 ? undefined : namedColumns(row.cells);

/** Splits by the delimiter that gives the most rows of numbers. In a tie, spaces beat commas, as in "0,01 69,2". */
function split(text: string, file: string): CsvRow[] {
  // Spaces also separate words, so join all the words before a line's first number into one cell.
  const spaced = text
    .replace(/[ \t]+/g, " ")
    .replace(/^ |(?<=\d) (?=%|mm)/gm, "")
    .replace(/^[^\d\n]*[^\d\n .,]/gm, (label) => label.replaceAll(" ", "_"));
  const ways = DELIMITERS.map((delimiter) => splitRows(text, delimiter, file));
  return bestWay(ways.toSpliced(-1, 0, splitRows(spaced, " ", file)), (rows) => rows.filter(isData).length);
}

/** Transposes a table laid out sideways, as in many papers: a row of percentages and a row of rates. */
function upright(rows: readonly CsvRow[]): readonly CsvRow[] {
  const [first, second, third] = rows.filter(isData);
  if (!first || !second || third || numbered(first).length < 3 || rows.some(headedColumns)) return rows;
  // Decimal commas in a comma-separated file also give long rows, but those hold only whole numbers.
  if ([...first.cells, ...second.cells].every((cell) => /^\d+$/.test(cell))) return rows;
  const length = Math.max(first.cells.length, second.cells.length);
  return Array.from({ length }, (_, i) => ({ line: first.line, cells: [first.cells[i] ?? "", second.cells[i] ?? ""] }));
}

const isCrowded = (row: CsvRow): boolean => numbered(row).length > 2;

/** The columns, if the numbers alone show which is which. */
function guessedColumns(rows: readonly CsvRow[]): Columns | undefined {
  const data = rows.filter(isData);
  if (data.length === 0 || data.some(isCrowded)) return undefined;
  const [left, right] = numbered(at(data, data.length - 1)) as [number, number];
  const valuesIn = (i: number): number[] => data.map(({ cells }) => numberIn(cells[i]) ?? 0);
  const meanLog = (i: number): number => sum(valuesIn(i).map((value) => Math.log(Math.abs(value || 1)))) / data.length;

  const isMarked = (i: number): boolean => rows.some(({ cells }) => cells.length > 1 && /%\W?$/.test(cells[i] ?? ""));
  const isAvailability = (i: number): boolean =>
    data.length > 1 && valuesIn(i).every((value) => value >= 90 && value <= 100);
  const isSmaller = (i: number, other: number): boolean => meanLog(other) - meanLog(i) > Math.log(CLEAR_RATIO);
  for (const isPercent of [isMarked, isAvailability, isSmaller]) {
    if (isPercent(left, right) !== isPercent(right, left))
      return isPercent(left, right) ? [left, right] : [right, left];
  }
  return undefined;
}

function noColumns(rows: readonly CsvRow[], file: string): InputError {
  const crowded = rows.find(isCrowded);
  if (!crowded) return new InputError(`${file} does not show which column is the percentage. ${ADVICE}`);
  const found = `${file}, line ${crowded.line}: has ${numbered(crowded).length} numbers, where two are expected.`;
  return new InputError(`${found} ${COMMA_ADVICE} ${ADVICE}`);
}

/** Whether a row before or after the data is a mistyped entry. A title or footnote has words in the percent column. */
function isDamagedEntry({ cells }: CsvRow, [percent, rate]: Columns, isUnderHeading: boolean): boolean {
  const [share = "", value = ""] = [cells[percent], cells[rate]];
  if ((numberIn(share) ?? Number.POSITIVE_INFINITY) <= 100) return true;
  if (numberIn(value) === undefined) return /^[\d.]/.test(share) && /^[\d.]/.test(value);
  return isUnderHeading || !/^\p{L}{4}[^\d]*$|^\d{4}$/u.test(share);
}

/** The rows that may be headings, although the table's own delimiter did not show them. None if it showed some. */
function hiddenHeadings(rows: readonly CsvRow[], lines: readonly string[]): CsvRow[] {
  // A title may have numbers too, but seldom in the same columns as the last row.
  const columns = `${numbered(rows.findLast(isData) ?? { line: 0, cells: [] })}`;
  const first = rows.find((row) => isData(row) && `${numbered(row)}` === columns);
  return !first || rows.some(headedColumns) ? [] : headingRows(lines.slice(0, first.line - 1), first.cells.length);
}

/** Warns if hidden headings may be a title that decided the order of the columns, or true ones that did not. */
function orderDoubts(hidden: readonly CsvRow[], rows: readonly CsvRow[]): string[] {
  const heading = hidden.findLast(headedColumns);
  const named = heading && headedColumns(heading);
  if (!named || rows.some(isCrowded)) return [];
  const guessed = guessedColumns(rows);
  const isPossible = rows.filter(isData).every(({ cells }) => (numberIn(cells[named[0]]) ?? 0) <= MOST_RAIN_PERCENT);
  if (guessed ? guessed[0] === named[0] || !isPossible : MM_PER_HOUR.test(heading.cells[named[1]] ?? "")) return [];
  const reason = guessed
    ? `by its numbers, although line ${heading.line} suggests otherwise`
    : `from line ${heading.line}`;
  const taken = `Column ${(guessed ?? named)[0] + 1} of the rain table is taken for the percentage, ${reason}.`;
  return [`${taken} To settle it, head the columns "percent" and "mm/h", outside any comment.`];
}

/** The table's rows, and the file's lines with every comment as a # comment. */
function readRows(text: string, file: string): Warned<{ rows: readonly CsvRow[]; lines: string[] }> {
  if (isTooLong(text.trimEnd().split("\n"), /\d|\/\*/)) {
    const remedy = "Give the rates that are exceeded, and not a gauge's whole record.";
    throw new InputError(`${file} is too long for a table of rain rates. ${remedy}`);
  }
  const lines = withHashComments(text.trimEnd()).split("\n");
  const bare = lines.map((line) => (isComment(line) ? "" : withoutRowEnd(withoutEndComment(line))));
  const all = split(bare.join("\n"), file);
  const hidden = hiddenHeadings(all, lines);
  // Numbers above the headings belong to a title.
  const own = all.filter((row) => !isData(row) || row.line > (hidden.findLast(headedColumns)?.line ?? 0));
  const warnings = orderDoubts(hidden, own);
  // A title in a comment can look just like headings, so those count only if the numbers leave the columns in doubt.
  if (guessedColumns(upright(own))) return { rows: upright(own), lines, warnings };
  const others = own.filter((row) => !hidden.some(({ line }) => line === row.line));
  return { rows: upright([...hidden, ...others].sort((a, b) => a.line - b.line)), lines, warnings };
}

/** Parses a rain table, in the file's order. The caller checks that the rows form a distribution. */
export function parseRainTable(text: string, file: string): Warned<{ entries: (RainRate & { line: number })[] }> {
  const { rows, lines, warnings: orderWarnings } = readRows(text, file);
  const lastData = rows.findLastIndex(isData);
  if (lastData < 0) throw new InputError(`${file} holds no rows of rain rates. ${quoteStart(text)} ${ADVICE}`);

  const headingAt = rows.slice(0, lastData).findLastIndex(headedColumns);
  const heading = rows[headingAt];
  const earlier = rows.slice(0, Math.max(headingAt, 0)).filter((row) => isData(row) && numbered(row)[0] === 0);
  if (earlier.length > 1) throw new InputError(`${file}, line ${heading?.line}: a second table begins here. Keep one.`);
  const columns = (heading && headedColumns(heading)) ?? guessedColumns(rows);
  if (!columns) throw noColumns(rows, file);
  const firstData = rows.findIndex((row, i) => i > headingAt && isData(row));
  const body = rows.filter((row, i) => {
    if (i <= headingAt || (i >= firstData && i <= lastData)) return i > headingAt;
    return isDamagedEntry(row, columns, heading !== undefined && i < firstData);
  });

  const entries = body.map((row) => {
    const { line, cells } = row;
    if (heading && numbered(row).some((column) => column >= heading.cells.length)) {
      throw new InputError(`${file}, line ${line}: has more numbers than the table has headings. ${COMMA_ADVICE}`);
    }
    const read = (column: number, name: string): number => {
      const value = numberIn(cells[column]);
      if (value !== undefined) return value;
      const found = cells[column] ? `is ${describe(cells[column])}, which is not a number` : "is missing";
      throw new InputError(`${file}, line ${line}: the ${name} ${found}. Mend the row, or remove it.`);
    };
    return { line, percent: read(columns[0], "percentage"), mmPerHour: read(columns[1], "rain rate") };
  });

  const above = rows.slice(Math.max(headingAt - 1, 0), firstData).filter(({ cells }) => cells.length > 1);
  const [percent = "", rate = ""] = columns.map((column) => above.map(({ cells }) => cells[column] ?? "").join(" "));
  const { line, cells } = at(body, 0);
  const linesAbove = lines.slice(0, line - 1);
  const all = text.split("\n", line).join(" ");
  const mostPercent = Math.max(...entries.map((entry) => entry.percent));
  const [plainPercent, plainRate] = heading ? ["", ""] : plainLabels(linesAbove, cells.length, columns);
  const problem =
    unitProblem({ percent, rate, all }, mostPercent) ??
    // A comment's "probability" may well be in per cent, so it gets only a warning.
    unitProblem({ percent: plainPercent, rate: plainRate, all: `${rate} ${all}` }, Number.POSITIVE_INFINITY);
  if (problem) throw new InputError(`${file}: ${problem}`);

  // A unit may also stand in the cells.
  const said = {
    percent: `${percent} ${cells[columns[0]]}`,
    rate: `${rate} ${cells[columns[1]]?.replace("mm", " mm")}`,
  };
  const warnings = [...orderWarnings, ...unitDoubts({ ...said, all: linesAbove.join(" ") }, mostPercent)];
  const taken = columns.map((column) => describe(heading?.cells[column])).join(" and ");
  if (body.some(isCrowded)) warnings.push(`Of the rain table's columns of numbers, ${taken} are used.`);
  return { entries, warnings };
}
