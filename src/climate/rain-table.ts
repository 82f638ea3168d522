// Measured rain rates from a CSV file: the rate in mm/h that is exceeded for each percentage of the year.

import { InputError } from "../errors.js";
import { type CsvRow, DELIMITERS, eachCsvRow } from "../input/csv.js";
import { describe, quoteStart } from "../input/suggest.js";
import { readNumber } from "../input/values.js";
import { at, sum } from "../numerics/arrays.js";
import type { RainRate } from "./climate.js";

const PERCENT_HEADING = /%|per ?cent|pct|prob|exceed|availab|fraction|^p\b|^time\b/i;
const RATE_HEADING = /mm|rate|rain|intens|^r(p|_p)?\b/i;
const OTHER_RATE_UNIT = /\bin(ch(es)?)? ?(\/|per) ?h|mm ?(\/|per) ?(min|s|d)|cm ?\/ ?h/i;
const UNIT_IN_CELL = / ?(%|mm ?\/ ?h(r|our)?)$/i;

/** With no heading, the column of smaller numbers is the percentage, if they are this many times smaller on average. */
const CLEAR_RATIO = 3;

const MAX_LINES = 1000;

const ADVICE = 'Give two columns headed "percent" and "mm/h", with rows such as "0.01,69.2".';

/** Where the percentage and the rate stand in a row. */
type Columns = readonly [percent: number, rate: number];

const numberIn = (cell = ""): number | undefined => readNumber(cell.replace(UNIT_IN_CELL, ""));
const numbered = ({ cells }: CsvRow): number[] => [...cells.keys()].filter((i) => numberIn(cells[i]) !== undefined);
const isData = (row: CsvRow): boolean => numbered(row).length >= 2;

/** Splits by the delimiter that gives the most rows of numbers. Spaces do too, and come before the comma: "0,01 69,2". */
function split(text: string, file: string): CsvRow[] {
  const by = (delimiter: string, source = text): CsvRow[] => {
    const rows: CsvRow[] = [];
    try {
      eachCsvRow(source, delimiter, file, (row) => rows.push(row));
      return rows;
    } catch (error) {
      // A title may use quotation marks as prose does.
      if (!source.includes('"')) throw error;
      return by(delimiter, source.replaceAll('"', ""));
    }
  };
  const spaced = text.replace(/[ \t]+/g, " ").replace(/^ | (?=\(|\[)|(?<=\d) (?=%|mm)/gm, "");
  const ways = DELIMITERS.map((delimiter) => by(delimiter)).toSpliced(-1, 0, by(" ", spaced));
  const counts = ways.map((rows) => rows.filter(isData).length);
  return at(ways, counts.indexOf(Math.max(...counts)));
}

/** Papers print the table on its side: a row of percentages, and a row of rates. */
function upright(rows: readonly CsvRow[]): readonly CsvRow[] {
  const [first, second, third] = rows.filter(isData);
  if (!first || !second || third || numbered(first).length < 3 || rows.some(headedColumns)) return rows;
  // So does a decimal comma in a file that commas divide, but that leaves only whole numbers.
  if ([...first.cells, ...second.cells].every((cell) => /^\d+$/.test(cell))) return rows;
  const length = Math.max(first.cells.length, second.cells.length);
  return Array.from({ length }, (_, i) => ({ line: first.line, cells: [first.cells[i] ?? "", second.cells[i] ?? ""] }));
}

/** The columns that a row of headings or units names, if it names one of each. */
function headedColumns(row: CsvRow): Columns | undefined {
  if (numbered(row).length > 0) return undefined;
  const where = (test: (cell: string) => boolean): number[] =>
    [...row.cells.keys()].filter((i) => test(at(row.cells, i)));
  // "Rain rate exceeded (mm/h)" and "% of time with rain" each have words of both kinds.
  const percents = where((cell) => PERCENT_HEADING.test(cell) && !/mm|rate|intens/i.test(cell));
  const rates = where((cell) => RATE_HEADING.test(cell)).filter((i) => !percents.includes(i));
  return percents.length === 1 && rates.length === 1 ? [at(percents, 0), at(rates, 0)] : undefined;
}

function guessedColumns(rows: readonly CsvRow[], file: string): Columns {
  const data = rows.filter(isData);
  const crowded = data.find((row) => numbered(row).length > 2);
  if (crowded) {
    const found = `${file}, line ${crowded.line}: has ${numbered(crowded).length} numbers, where two are expected.`;
    throw new InputError(`${found} With decimal commas, divide the columns by semicolons. ${ADVICE}`);
  }
  const last = at(data, data.length - 1);
  const [left, right] = numbered(last) as [number, number];
  const isMarked = (i: number): boolean => rows.some(({ cells }) => /%\W?$/.test(cells[i] ?? ""));
  const meanLog = (i: number): number =>
    sum(data.map(({ cells }) => Math.log(Math.abs(numberIn(cells[i]) || 1)))) / data.length;
  const isAvailability = (i: number): boolean =>
    data.every(({ cells }) => Math.abs((numberIn(cells[i]) ?? 0) - 95) <= 5);

  const isSmaller = (i: number, other: number): boolean => meanLog(other) - meanLog(i) > Math.log(CLEAR_RATIO);
  for (const isPercent of [isMarked, (i: number) => data.length > 1 && isAvailability(i), isSmaller]) {
    if (isPercent(left, right) !== isPercent(right, left))
      return isPercent(left, right) ? [left, right] : [right, left];
  }
  throw new InputError(`${file} does not show which column is the percentage. ${ADVICE}`);
}

function checkHeadings(above: readonly CsvRow[], [percent, rate]: Columns, file: string): void {
  for (const { line, cells } of above.filter((row) => row.cells.length > 1)) {
    const refuse = (column: number, wanted: string): never => {
      throw new InputError(
        `${file}, line ${line}: a column is headed ${describe(cells[column])}, but must be ${wanted}.`,
      );
    };
    if (OTHER_RATE_UNIT.test(cells[rate] ?? "")) refuse(rate, "in mm/h");
    if (/fraction/i.test(cells[percent] ?? "") && !above.some((row) => row.cells[percent]?.includes("%"))) {
      refuse(percent, "in per cent of the year");
    }
  }
}

/** The rows in the file's order. Whether they make a distribution is checked with the rest of the climate. */
export function parseRainTable(text: string, file: string): (RainRate & { line: number })[] {
  if (text.trimEnd().split(/\n[\s,;]*/, MAX_LINES + 1).length > MAX_LINES) {
    throw new InputError(
      `${file} has more than ${MAX_LINES} lines. Give the rates that are exceeded, and not a gauge's whole record.`,
    );
  }
  const rows = upright(split(text.replace(/^[ \t]*#.*$/gm, ""), file));
  const lastData = rows.findLastIndex(isData);
  if (lastData < 0) throw new InputError(`${file} holds no rows of rain rates. ${quoteStart(text)} ${ADVICE}`);

  const heading = rows.slice(0, lastData).findLastIndex(headedColumns);
  if (
    rows.slice(0, Math.max(heading, 0)).filter((row) => numberIn(row.cells[0]) !== undefined && isData(row)).length > 1
  ) {
    throw new InputError(`${file}, line ${at(rows, heading).line}: a second table begins here. Keep one.`);
  }
  const columns = heading < 0 ? guessedColumns(rows, file) : (headedColumns(at(rows, heading)) as Columns);
  const firstData = rows.findIndex((row, i) => i > heading && isData(row));
  // A first or last row with a slip in it must not pass for a title or a footnote, which have words for a percentage.
  const isEntry = ({ cells }: CsvRow, i: number): boolean => {
    if (i <= heading || (i >= firstData && i <= lastData)) return i > heading;
    if ((heading >= 0 || i > lastData) && numberIn(cells[columns[0]]) !== undefined) return true;
    const pair = columns.map((column) => cells[column] ?? "").join();
    return /\d/.test(pair) && !/\p{L}{4}|[([]/u.test(pair);
  };
  checkHeadings(rows.slice(0, firstData), columns, file);

  const width = heading < 0 ? Number.POSITIVE_INFINITY : at(rows, heading).cells.length;
  return rows.filter(isEntry).map((row) => {
    const { line, cells } = row;
    if (numbered(row).some((column) => column >= width)) {
      const remedy = "With decimal commas, divide the columns by semicolons.";
      throw new InputError(`${file}, line ${line}: has more numbers than the table has headings. ${remedy}`);
    }
    const read = (column: number, name: string): number => {
      const value = numberIn(cells[column]);
      if (value !== undefined) return value;
      const found = cells[column] ? `is ${describe(cells[column])}, which is not a number` : "is missing";
      throw new InputError(`${file}, line ${line}: the ${name} ${found}. Mend the row, or remove it.`);
    };
    return { line, percent: read(columns[0], "percentage"), mmPerHour: read(columns[1], "rain rate") };
  });
}
