// Finds a table of modes in a file: its delimiter, its headings, and which rows fit under them.

import { InputError } from "../../base/errors.js";
import { at } from "../../base/numerics/arrays.js";
import { describe, quoteStart } from "../../base/suggest.js";
import { isComment, readNumber } from "../../base/values.js";
import { readsAsProse, uncommented } from "../text/comments.js";
import type { CsvRow } from "../text/csv.js";
import { bestWay, type Split, splitEveryWay, withoutEndComment } from "../text/small-table.js";
import {
  areUnits,
  type Columns,
  EB_N0_ADVICE,
  isPerSymbol,
  mayBeUncoded,
  namedColumns,
  saysEbN0,
  whatIsLacking,
} from "./mode-headings.js";

/** One way to read the file: a delimiter, and a row that could be the headings. */
export interface Table extends Split {
  readonly heading: CsvRow;
  /** Whether the headings stand in a comment. */
  readonly isCommented: boolean;
  readonly columns: Columns;
  /** The rows below the headings and their units. */
  readonly body: readonly CsvRow[];
}

export type Fail = (line: number, problem: string) => InputError;

/** The search for headings tries at most this many rows without numbers. */
const MAX_ROWS_TRIED = 100;
const MAX_COLUMNS = 200;

/** Matches a modulation with no code rate, such as "QPSK", "16-APSK" or "π/2 BPSK". */
export const MODULATION = /^((pi|π)\/\d[ -]?)?(\w*|[\d+]+[ -]?a?)(psk|qam)$/i;

export const FRACTION = /^\d{1,3}\/\d{1,3}(-L)?$/;

const DB_IN_CELL = / ?db$/i;
const BITS_IN_CELL = / ?(bits?|b|bps)(\/s)?(\/(sym(bol)?|hz))?$/i;

export const ADVICE =
  'Give the headings "name,spectral efficiency,Es/N0 (dB)", then a row for each mode, such as "QPSK 1/2,0.989,1.0".';

const TWO_ROWS =
  'the headings take two rows. Give each column its whole heading in one cell, such as "Typical Es/N0 (dB)".';

export function numberIn(cell = "", unit = DB_IN_CELL): number | undefined {
  // A spreadsheet puts an apostrophe before a minus that it must not take for a formula.
  const bare = withoutEndComment(cell).trim().replace(unit, "").replace(/^'|'$/g, "");
  return readNumber(bare.replace(/^[-−–—‐‑] ?/, "-"));
}

export const isNumber = (cell?: string): boolean => numberIn(cell) !== undefined;
export const isRemark = ({ cells }: CsvRow): boolean => isComment(at(cells, 0));
export const hasNumbers = ({ cells }: CsvRow): boolean => cells.some(isNumber);
const namesBoth = ({ efficiency, threshold }: Columns): boolean => efficiency.length > 0 && threshold.length > 0;
/** The indices of the efficiency and threshold columns that are read. */
export const usedColumns = ({ columns }: Table): [number, number] => [
  at(columns.efficiency, 0),
  at(columns.threshold, 0),
];

export function valuesIn({ cells }: CsvRow, table: Table): [bitsPerSymbol?: number, esn0Db?: number] {
  const [efficiency, threshold] = usedColumns(table);
  return [numberIn(cells[efficiency], BITS_IN_CELL), numberIn(cells[threshold])];
}

/** Explains why a row's cells may not line up with the headings; undefined if they do. */
export function misfit({ cells }: CsvRow, { heading, gap }: Table): string | undefined {
  const width = heading.cells.length;
  const found = (): string => `has ${cells.length} cells, but the table has ${width} headings.`;
  if (!gap) {
    const advice = "With decimal commas, divide the columns by semicolons. Otherwise, give each column a heading.";
    return cells.slice(width).some(isNumber) ? `${found()} ${advice}` : undefined;
  }
  // With spaces as delimiters, an empty cell or a cell of two words is ambiguous, so the counts must match.
  const mayLackNote = gap === "wide" && /^(note|comment|remark)/i.test(at(heading.cells, width - 1));
  const fits = cells.length === width || (mayLackNote && cells.length === width - 1);
  return fits ? undefined : `${found()} Spaces leave the columns in doubt, so divide them by commas.`;
}

export const isMode = (row: CsvRow, table: Table): boolean =>
  !valuesIn(row, table).includes(undefined) && !misfit(row, table);

/** Whether the cells are a lone label, such as "DVB-S2X", below a row that is already a complete set of headings. */
function isLabelBelow(cells: readonly string[], upper: readonly string[]): boolean {
  const place = cells.findIndex(Boolean);
  if (cells.filter(Boolean).length > 1 || !upper[place]) return false;
  const columns = namedColumns(upper);
  return namesBoth(columns) && ![...columns.efficiency, ...columns.threshold].includes(place);
}

/** A row's cells without the "#" that makes it a comment. A lone "#" stays, since it may head the modes' numbers. */
function unmarked({ cells }: CsvRow): readonly string[] {
  const first = at(cells, 0);
  return isComment(first) && first !== "#" ? cells.with(0, uncommented(first)) : cells;
}

/** The ways to take a row's cells as headings. Spaces part a comment's "#" from the first heading. */
function formsOf(row: CsvRow, { gap }: Split): (readonly string[])[] {
  return gap && row.cells[0] === "#" ? [row.cells, row.cells.slice(1)] : [unmarked(row)];
}

/** The headings of a row that is divided otherwise than the modes below it: by commas above spaces, or the reverse. */
function borrowedForms(i: number, split: Split, splits: readonly Split[]): (readonly string[])[] {
  const { line, cells } = at(split.rows, i);
  if (!split.gap && cells.length > 1) return [];
  // Below true headings, such a row is a note.
  const above = split.rows[i - 1];
  if (above && !isRemark(above) && above.cells.length > 2 && !readsAsProse(above.cells) && split.gap !== "narrow") {
    if (namesBoth(namedColumns(above.cells.slice(0, MAX_COLUMNS)))) return [];
  }
  const width = split.rows.find((row, j) => j > i && !isRemark(row) && row.cells.filter(isNumber).length > 1)?.cells
    .length;
  return splits
    .filter((other) => other !== split && !(other.gap && split.gap))
    .flatMap((other) => other.rows.filter((row) => row.line === line).flatMap((row) => formsOf(row, other)))
    .filter((form) => form.length === width && !readsAsProse(form));
}

/** The candidate tables in a split file: one for each row without numbers, taken as the headings, lowest row first. */
function tablesIn(split: Split, splits: readonly Split[]): Table[] {
  const { rows, gap } = split;
  const tried = [...rows.entries()].filter(([, row]) => row.cells.length <= MAX_COLUMNS && !hasNumbers(row));
  return tried
    .slice(0, MAX_ROWS_TRIED)
    .filter(([, row]) => !areUnits(unmarked(row)))
    .reverse()
    .flatMap(([i, row]) => {
      const [above, next] = [rows[i - 1], rows[i + 1]];
      // Below headings in a comment, the units may be in one too.
      const below = (next && (isRemark(row) ? formsOf(next, split).at(-1) : next.cells)) ?? [];
      return [...borrowedForms(i, split, splits), ...formsOf(row, split)].flatMap((form) => {
        const upper = above?.cells.length === form.length && !hasNumbers(above) ? unmarked(above) : [];
        if (isLabelBelow(form, upper)) return [];
        const isAligned = !gap || below.length === form.length;
        // A row of units that does not line up with the columns is skipped only if it names no unexpected unit.
        const hasUnits = areUnits(below) && (isAligned || !below.some((cell) => /lin|ratio|%|db[mw]/i.test(cell)));
        const units = hasUnits && isAligned ? below.map((unit) => (areUnits([unit]) ? unit : "")) : [];
        const cells = form.map((cell, j) => `${cell || (upper[j] ?? "")} ${units[j] ?? ""}`.trim());
        const body = rows.slice(i + (hasUnits ? 2 : 1));
        return [
          {
            ...split,
            heading: { line: row.line, cells },
            isCommented: isRemark(row),
            columns: namedColumns(cells),
            body,
          },
        ];
      });
    });
}

/** Whether the headings would be complete if joined to the row above them, whose first cell may be a title. */
function needsRowAbove({ rows, heading, gap }: Table): boolean {
  const above = rows.findLast(({ line }) => line < heading.line);
  if (gap || !above || hasNumbers(above)) return false;
  return namesBoth(namedColumns(heading.cells.map((cell, i) => (i > 0 ? `${above.cells[i] ?? ""} ${cell}` : cell))));
}

/** The error message if a row that is not a mode continues the headings; otherwise undefined. */
export function secondHeadingProblem(row: CsvRow, table: Table): string | undefined {
  if (row !== table.body[0] || hasNumbers(row) || row.cells.some((cell) => /\d\/\d/.test(cell))) return undefined;
  // A comment continues them only if they are in one too, and it begins with an empty cell, as no sentence does.
  if (isRemark(row) && !(table.isCommented && /^-?$/.test(uncommented(at(row.cells, 0))))) return undefined;
  const [efficiency = "", threshold = ""] = usedColumns(table).map((i) => row.cells[i]);
  if (saysEbN0(threshold)) return `${describe(threshold)} is for a bit, not a symbol. ${EB_N0_ADVICE}`;
  return (efficiency || threshold) && !(row.cells[0] && !isRemark(row) && efficiency) ? TWO_ROWS : undefined;
}

function refuseNumberInHeadings(splits: readonly Split[], fail: Fail): void {
  for (const { rows } of splits.filter(({ gap }) => gap !== "narrow")) {
    for (const { line, cells } of rows.slice(0, MAX_ROWS_TRIED)) {
      const place = cells.findIndex(isNumber);
      if (place < 0 || cells.length > MAX_COLUMNS || !namesBoth(namedColumns(cells))) continue;
      const found = describe(`${cells[place - 1] ?? ""} ${cells[place]}`.trim());
      throw fail(line, `${found} puts a number among the headings. Move it above the table, or remove it.`);
    }
  }
}

/**
 * Prefers an efficiency column in bits per symbol, which unlike others cannot include the roll-off. Its bits must be
 * after coding, as its heading or a fractional value shows.
 */
function withSurestEfficiency(table: Table): Table {
  const { heading, columns, body } = table;
  const rows = body.filter((row) => !isRemark(row) && isMode(row, table));
  const isSure = (i: number): boolean => {
    const title = at(heading.cells, i);
    const isFraction = ({ cells }: CsvRow): boolean => !Number.isInteger(numberIn(cells[i], BITS_IN_CELL) ?? 0);
    return isPerSymbol(title) && (!mayBeUncoded(title) || rows.some(isFraction));
  };
  const efficiency = [...new Set([...columns.efficiency.filter(isSure), ...columns.efficiency])];
  return { ...table, columns: { ...columns, efficiency } };
}

/** Finds the modulation and the code rate by their cells, such as "8PSK" and "3/4", if no heading names them. */
function withLabelsByContent(table: Table): Table {
  const { heading, columns, body } = table;
  const rows = body.filter((row) => !isRemark(row) && isMode(row, table));
  const taken = [...columns.name, ...columns.modulation, ...columns.codeRate];
  const holding = (pattern: RegExp): number[] =>
    [...heading.cells.keys()].filter((i) => {
      const texts = rows.map(({ cells }) => cells[i] ?? "").filter(Boolean);
      return !taken.includes(i) && texts.length > 0 && texts.every((text) => pattern.test(text));
    });
  const modulation = columns.modulation.length > 0 ? columns.modulation : holding(MODULATION);
  // A fraction may also be a roll-off or a guard interval, but those have headings that say so.
  const rates = holding(FRACTION).filter((i) => !/roll|guard|pilot|date/i.test(at(heading.cells, i)));
  const codeRate = columns.codeRate.length > 0 ? columns.codeRate : rates;
  return { ...table, columns: { ...columns, modulation, codeRate } };
}

/**
 * Chooses the delimiter and heading row that yield the most modes, or throws an InputError that says what is lacking.
 */
export function findTable(text: string, file: string, fail: Fail): Table {
  const noTable = (): InputError =>
    new InputError(`${file} holds no table of modes with headings. ${quoteStart(text)} ${ADVICE}`);
  if (/^<(!doctype|html|head|body|table|\?xml)/i.test(text.trimStart())) throw noTable();

  const splits = splitEveryWay(text, file);
  const readings = splits.flatMap((split) => tablesIn(split, splits));
  const tables = readings.filter(({ columns }) => namesBoth(columns)).slice(0, MAX_ROWS_TRIED);
  const modeCount = (table: Table): number => table.body.filter((row) => !isRemark(row) && isMode(row, table)).length;
  // Of headings that give as many modes, plain ones beat those in a comment, and those beat a sentence.
  const merit = ({ isCommented, heading }: Table): number =>
    isCommented ? (readsAsProse(heading.cells) ? 0 : 0.25) : 0.5;
  const table = tables[0] && bestWay(tables, (one) => modeCount(one) + merit(one));
  if (!table || modeCount(table) === 0) {
    if (!table || table.gap) refuseNumberInHeadings(splits, fail);
    // Report real headings that lack a column, rather than a title or space-split words that happen to name both.
    const isAsWide = ({ heading, body }: Table): boolean =>
      heading.cells.length > 1 && body[0]?.cells.length === heading.cells.length && hasNumbers(body[0]);
    const isDelimited = ({ heading, gap }: Table): boolean => !table && !gap && heading.cells.length > 1;
    const meant = readings.filter((one) => namesBoth(one.columns) || whatIsLacking(one.heading.cells));
    const likeliest = meant.find(isAsWide) ?? meant.find(isDelimited);
    const lack = likeliest && whatIsLacking(likeliest.heading.cells);
    if (lack) throw fail(likeliest.heading.line, needsRowAbove(likeliest) ? TWO_ROWS : lack);
    if (!table) throw noTable();
  }

  const { line } = table.heading;
  const earlier = tables.filter((other) => other.rows === table.rows && other.heading.line < line);
  for (const row of table.rows.filter((one) => one.line < line && !isRemark(one))) {
    if (earlier.some((other) => other.heading.line < row.line && isMode(row, other)))
      throw fail(line, "a second table begins here. Keep one.");
    if (row.cells.length === table.heading.cells.length && isMode(row, table))
      throw fail(row.line, `reads as a mode, but the headings are on line ${line}. Move it below them, or remove it.`);
  }
  return withLabelsByContent(withSurestEfficiency(table));
}

/** Throws if more headings follow among the modes, or if two columns have the heading of one that is read. */
export function refuseSecondTable(table: Table, fail: Fail): void {
  const { heading, columns, body } = table;
  const firstLine = body.find(hasNumbers)?.line ?? 0;
  const next = body.slice(0, Math.max(body.findLastIndex(hasNumbers), 0)).find((row) => {
    if (hasNumbers(row) || (isRemark(row) && (!table.isCommented || row.line < firstLine || readsAsProse(row.cells))))
      return false;
    // An efficiency heading alone is enough, since the second table may give Eb/N0 and not Es/N0.
    const namesEfficiency = namedColumns(row.cells.slice(0, MAX_COLUMNS)).efficiency.length > 0;
    return namesEfficiency && row.cells.filter(Boolean).length > 1 && !row.cells.some((cell) => /\d[./]\d/.test(cell));
  });
  if (next) throw fail(next.line, secondHeadingProblem(next, table) ?? "a second table begins here. Keep one.");
  for (const places of [columns.efficiency, columns.threshold]) {
    const [first, ...others] = places.map((i) => heading.cells[i]);
    if (others.includes(first))
      throw fail(heading.line, `has two columns headed ${describe(first)}. Keep one, with a row for each mode.`);
  }
}
