// A user's own modes of adaptive coding and modulation, from a CSV file: each one's efficiency and Es/N0 threshold.

import { InputError, type Warned } from "../errors.js";
import type { CsvRow } from "../input/csv.js";
import { bestWay, FILLED, isTooLong, type Split, splitEveryWay, withoutEndComment } from "../input/small-table.js";
import { describe, nameSome, quoteStart } from "../input/suggest.js";
import { isComment, readNumber } from "../input/values.js";
import { at, median } from "../numerics/arrays.js";
import {
  areUnits,
  type Columns,
  EB_N0_ADVICE,
  EFFICIENCY_ADVICE,
  mayBeUncoded,
  meansEbN0,
  namedColumns,
  saysDecibels,
  whatIsLacking,
} from "./mode-headings.js";

interface Entry {
  line: number;
  modcod?: number;
  name?: string;
  bitsPerSymbol: number;
  esn0Db: number;
}

/** One way to read the file: a delimiter, and a row that could be the headings. */
interface Table extends Split {
  readonly heading: CsvRow;
  readonly columns: Columns;
  /** The rows below the headings and their units. */
  readonly body: readonly CsvRow[];
}

type Fail = (line: number, problem: string) => InputError;

/** Headings are sought in this many rows that have no numbers. */
const MAX_ROWS_TRIED = 100;
const MAX_COLUMNS = 200;

const DB_IN_CELL = / ?db$/i;
const BITS_IN_CELL = / ?(bits?|b|bps)(\/s)?(\/(sym(bol)?|hz))?$/i;
const FOOTNOTE = /^((foot)?notes?|sources?|copyright)\b|^(©|\/\/|[*†]{1,3} |[([]?\d[)\]] )/i;

const ADVICE =
  'Give the headings "name,spectral efficiency,Es/N0 (dB)", then a row for each mode, such as "QPSK 1/2,0.989,1.0".';

function numberIn(cell = "", unit = DB_IN_CELL): number | undefined {
  // A spreadsheet puts an apostrophe before a minus that it must not take for a formula.
  const bare = withoutEndComment(cell).trim().replace(unit, "").replace(/^'|'$/g, "");
  return readNumber(bare.replace(/^[-−–—‐‑] ?/, "-"));
}

const isNumber = (cell?: string): boolean => numberIn(cell) !== undefined;
const isRemark = ({ cells }: CsvRow): boolean => isComment(at(cells, 0));
const hasNumbers = ({ cells }: CsvRow): boolean => cells.some(isNumber);
const namesBoth = ({ efficiency, threshold }: Columns): boolean => efficiency.length > 0 && threshold.length > 0;
const usedColumns = ({ columns }: Table): [number, number] => [at(columns.efficiency, 0), at(columns.threshold, 0)];

function valuesIn({ cells }: CsvRow, table: Table): [bitsPerSymbol?: number, esn0Db?: number] {
  const [efficiency, threshold] = usedColumns(table);
  return [numberIn(cells[efficiency], BITS_IN_CELL), numberIn(cells[threshold])];
}

/** Why the row's cells may not be under their headings. */
function misfit({ cells }: CsvRow, { heading, gap }: Table): string | undefined {
  const width = heading.cells.length;
  const found = (): string => `has ${cells.length} cells, but the table has ${width} headings.`;
  if (!gap) {
    const advice = "With decimal commas, divide the columns by semicolons. Otherwise, give each column a heading.";
    return cells.slice(width).some(isNumber) ? `${found()} ${advice}` : undefined;
  }
  // Spaces do not show which cell is empty, or which has two words.
  const mayLackNote = gap === "wide" && /^(note|comment|remark)/i.test(at(heading.cells, width - 1));
  const fits = cells.length === width || (mayLackNote && cells.length === width - 1);
  return fits ? undefined : `${found()} Spaces leave the columns in doubt, so divide them by commas.`;
}

const isMode = (row: CsvRow, table: Table): boolean => !valuesIn(row, table).includes(undefined) && !misfit(row, table);

/** Each reading of a split file in which a row without numbers is the headings, the lowest such row first. */
function tablesIn(split: Split): Table[] {
  const { rows, gap } = split;
  const tried = [...rows.entries()].filter(([, row]) => row.cells.length <= MAX_COLUMNS && !hasNumbers(row));
  return tried
    .slice(0, MAX_ROWS_TRIED)
    .filter(([, row]) => !areUnits(row.cells))
    .reverse()
    .flatMap(([i, row]) => {
      // "#" heads a column of numbers, or only marks the headings as a comment.
      const forms = gap && row.cells[0] === "#" ? [row.cells, row.cells.slice(1)] : [row.cells];
      return forms.flatMap((form) => {
        const [above, below = []] = [rows[i - 1], rows[i + 1]?.cells];
        const upper = above?.cells.length === form.length && !hasNumbers(above) ? above.cells : [];
        const isAligned = !gap || below.length === form.length;
        // Units that cannot be given to their columns may be passed over only if they are the usual ones.
        const hasUnits = areUnits(below) && (isAligned || !below.some((cell) => /lin|ratio|%|db[mw]/i.test(cell)));
        const units = hasUnits && isAligned ? below.map((unit) => (areUnits([unit]) ? unit : "")) : [];
        const cells = form.map((cell, j) => `${cell || (upper[j] ?? "")} ${units[j] ?? ""}`.trim());
        const body = rows.slice(i + (hasUnits ? 2 : 1));
        return [{ ...split, heading: { line: row.line, cells }, columns: namedColumns(cells), body }];
      });
    });
}

function findTable(text: string, file: string, fail: Fail): Table {
  const noTable = (): InputError =>
    new InputError(`${file} holds no table of modes with headings. ${quoteStart(text)} ${ADVICE}`);
  if (/^<(!doctype|html|head|body|table|\?xml)/i.test(text.trimStart())) throw noTable();

  const readings = splitEveryWay(text, file).flatMap(tablesIn);
  const tables = readings.filter(({ columns }) => namesBoth(columns)).slice(0, MAX_ROWS_TRIED);
  const modeCount = (table: Table): number => table.body.filter((row) => !isRemark(row) && isMode(row, table)).length;
  const table = tables[0] && bestWay(tables, (one) => modeCount(one) + (isRemark(one.heading) ? 0 : 0.5));
  if (!table || modeCount(table) === 0) {
    // Real headings that lack a column count before a title, or words between spaces, that happen to name both.
    const isAsWide = ({ heading, body }: Table): boolean =>
      heading.cells.length > 1 && body[0]?.cells.length === heading.cells.length && hasNumbers(body[0]);
    const isDelimited = ({ heading, gap }: Table): boolean => !table && !gap && heading.cells.length > 1;
    const meant = readings.filter((one) => namesBoth(one.columns) || whatIsLacking(one.heading.cells));
    const likeliest = meant.find(isAsWide) ?? meant.find(isDelimited);
    const lack = likeliest && whatIsLacking(likeliest.heading.cells);
    if (lack) throw fail(likeliest.heading.line, lack);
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
  return table;
}

function refuseSecondTable({ heading, columns, body }: Table, fail: Fail): void {
  const next = body.slice(0, Math.max(body.findLastIndex(hasNumbers), 0)).find((row) => {
    if (hasNumbers(row) || (isRemark(row) && !isRemark(heading))) return false;
    // The efficiency is enough, since the second table may be of Eb/N0.
    const namesEfficiency = namedColumns(row.cells.slice(0, MAX_COLUMNS)).efficiency.length > 0;
    return namesEfficiency && row.cells.length > 1 && !row.cells.some((cell) => /\d[./]\d/.test(cell));
  });
  if (next) throw fail(next.line, "a second table begins here. Keep one.");
  for (const places of [columns.efficiency, columns.threshold]) {
    const [first, ...others] = places.map((i) => heading.cells[i]);
    if (others.includes(first))
      throw fail(heading.line, `has two columns headed ${describe(first)}. Keep one, with a row for each mode.`);
  }
}

/** A mode with a slip in it must not pass for a note, which is a sentence with nothing like a mode's numbers. */
function isProse({ line, cells }: CsvRow, table: Table): boolean {
  const text = cells.join(" ");
  const parts = text.split(/[\s,;|]+/);
  if (usedColumns(table).some((i) => /^[-−–+.]?\d|^[#?-]|^(n\/?a|nan|tbd)$/i.test(cells[i] ?? ""))) return false;
  if ((!table.gap && cells.some(isNumber)) || parts.slice(-2).every(isNumber)) return false;
  const isAmongModes = line < (table.body.findLast(hasNumbers)?.line ?? 0);
  if (isAmongModes && !table.gap && cells.length > 1) return false;
  const wordCount = (table.gap ? text : at(cells, 0)).split(" ").filter((word) => /^\p{L}{2}/u.test(word)).length;
  return wordCount >= 3 || (/^[\p{L} ]+:/u.test(text) && parts.length > 1);
}

/** The rows that are modes. Any other is a note, or is an error. */
function modeRows(table: Table, fail: Fail): Warned<{ rows: CsvRow[] }> {
  const rows: CsvRow[] = [];
  const [commented, notes]: [string[], string[]] = [[], []];
  for (const row of table.body) {
    const { line, cells } = row;
    const values = valuesIn(row, table);
    const innerLines = cells.filter((cell) => cell.includes("\n")).flatMap((cell) => cell.split("\n"));
    if (innerLines.some((inner) => inner.split(table.delimiter).filter(isNumber).length > 1))
      throw fail(line, "a quotation mark is not closed, and takes in the next row. Close it, or remove it.");

    if (isRemark(row)) {
      const bare = { line, cells: cells.slice(1) };
      if ([row, bare, { line, cells: cells.with(0, at(cells, 0).slice(1)) }].some((form) => isMode(form, table)))
        commented.push(`${line}`);
    } else if (isMode(row, table)) {
      if (/^((grand |sub)?totals?|sum|mean|average):?$/i.test(cells.find(Boolean) ?? ""))
        throw fail(line, "looks like a summary of the other rows. Remove it, or give the mode another name.");
      rows.push(row);
    } else if (FOOTNOTE.test(cells.join(" ").trimStart())) {
      if (values.some((value) => value !== undefined)) notes.push(`${line}`);
    } else if (isProse(row, table)) {
      notes.push(`${line}`);
    } else {
      const bad = values.indexOf(undefined);
      const cell = cells[usedColumns(table)[bad] ?? -1];
      const found = cell ? `is ${describe(cell)}, which is not a number` : "is missing";
      const problem = `the ${bad === 0 ? "efficiency" : "Es/N0"} ${found}. Mend the row, or remove it.`;
      throw fail(line, misfit(row, table) ?? problem);
    }
  }
  // A lost or added delimiter moves the numbers after it.
  const ends = rows.map(({ cells }) => cells.findLastIndex(isNumber));
  const usualEnd = ends.length > 0 ? median(ends) : 0;
  const uneven = rows.filter((_, i) => ends[i] !== usualEnd).map(({ line }) => `${line}`);
  const about = (lines: string[], what: string): string[] =>
    lines.length > 0 ? [`${lines.length > 1 ? "lines" : "line"} ${nameSome(lines)}: ${what}`] : [];
  const warnings = [
    ...about(commented, 'a mode is left out, because "#" makes it a comment.'),
    ...about(notes, "taken for a note, and not a mode."),
    ...about(uneven, "the numbers end in another column than in other rows. Check that each is under its heading."),
  ];
  return { rows, warnings };
}

/** Each mode's number and name, where the table gives them. */
function labels(
  table: Table,
  rows: readonly CsvRow[],
  fail: Fail,
): Warned<{ labels: Pick<Entry, "modcod" | "name">[] }> {
  const { identifier, name, modulation, codeRate } = table.columns;
  const filled = (i: number): string[] => rows.map(({ cells }) => cells[i] ?? "").filter(Boolean);
  const isNumeric = (i: number): boolean =>
    filled(i).some(isNumber) && 2 * filled(i).filter(isNumber).length >= filled(i).length;
  const numberAt = identifier.find(isNumeric);
  const modcods = rows.map(({ line, cells }) => {
    if (numberAt === undefined) return undefined;
    const modcod = numberIn(cells[numberAt]);
    if (Number.isInteger(modcod)) return modcod;
    const found = cells[numberAt] ? describe(cells[numberAt]) : "missing";
    throw fail(line, `the mode's number is ${found}. Give a whole number, as in the other rows.`);
  });
  const hasZero = modcods.includes(0);

  // pandas leaves its index without a heading, and that may hold the names.
  const unnamed = table.heading.cells[0] === "" && modulation.length === 0 ? [0] : [];
  const namesAt = [...name, ...[...identifier, ...unnamed].filter((i) => !isNumeric(i))];
  const found = rows.map(({ cells }, i) => {
    const firstOf = (places: readonly number[]): string => places.map((j) => cells[j]).find(Boolean) ?? "";
    const [own, rate] = [firstOf(namesAt), firstOf(codeRate)];
    const isWhole = own !== "" && !/^\w*(psk|qam)$/i.test(own);
    const text = isWhole ? own : `${own || firstOf(modulation)} ${rate}`.trim();
    return { ...(numberAt === undefined || hasZero ? {} : { modcod: modcods[i] }), ...(text ? { name: text } : {}) };
  });
  const zeroLine = rows[modcods.indexOf(0)]?.line;
  const warning = `line ${zeroLine}: the number 0 is reserved for "no mode", so the modes are numbered by row, from 1.`;
  return { labels: found, warnings: hasZero ? [warning] : [] };
}

/** Whether the bits are all those of the modulation alone, although the modes have code rates. */
function areUncoded(entries: readonly Entry[], { codeRate }: Columns): boolean {
  const fits = ({ name = "", bitsPerSymbol }: Entry): boolean => {
    const [, order = ""] = /(\d{1,4}|\bq|\bb)[ -]?(a?psk|qam)/.exec(name.toLowerCase()) ?? [];
    const points = { b: 2, q: 4 }[order] ?? Number(order);
    return points ? 2 ** bitsPerSymbol === points : Number.isInteger(bitsPerSymbol);
  };
  return entries.every(fits) && (codeRate.length > 0 || entries.some(({ name = "" }) => /\d\/\d/.test(name)));
}

/** Real modes keep a nearly even distance from Shannon's limit, in dB. Ratios that are read as dB do not. */
function looksLinear(entries: readonly Entry[]): boolean {
  const spreadDb = (toDb: (value: number) => number): number => {
    const gapsDb = entries.map((entry) => toDb(entry.esn0Db) - 10 * Math.log10(2 ** entry.bitsPerSymbol - 1));
    return Math.max(...gapsDb) - Math.min(...gapsDb);
  };
  const isPossible = entries.every(({ esn0Db, bitsPerSymbol }) => esn0Db >= 2 ** bitsPerSymbol - 1);
  return isPossible && spreadDb((value) => value) > 3 + 2 * spreadDb((value) => 10 * Math.log10(value));
}

/** The modes in the file's order. Their ranges are checked by the caller. */
export function parseModeTable(text: string, file: string): Warned<{ entries: Entry[] }> {
  const fail: Fail = (line, problem) => new InputError(`${file}, line ${line}: ${problem}`);
  const lines = text.trimEnd().split("\n");
  if (isTooLong(lines, FILLED))
    throw new InputError(`${file} is too long for a table of modes. ${quoteStart(text)} ${ADVICE}`);

  const table = findTable(text, file, fail);
  const { heading, columns } = table;
  refuseSecondTable(table, fail);
  const modes = modeRows(table, fail);
  if (modes.rows.length === 0) throw fail(heading.line, `these headings have no modes below them. ${ADVICE}`);
  const labelled = labels(table, modes.rows, fail);
  const entries = modes.rows.map((row, i): Entry => {
    const [bitsPerSymbol, esn0Db] = valuesIn(row, table) as [number, number];
    return { line: row.line, ...labelled.labels[i], bitsPerSymbol, esn0Db };
  });

  const [efficiency = "", threshold = ""] = usedColumns(table).map((i) => heading.cells[i]);
  if (meansEbN0(threshold, lines.slice(0, at(entries, 0).line - 1)))
    throw fail(heading.line, `${describe(threshold)} seems to be Eb/N0. ${EB_N0_ADVICE} Head it "Es/N0".`);
  if (mayBeUncoded(efficiency) && areUncoded(entries, columns))
    throw fail(heading.line, `${describe(efficiency)} seems to leave out the code rate. ${EFFICIENCY_ADVICE}`);

  const doubts = [columns.efficiency, columns.threshold]
    .filter((places) => places.length > 1)
    .map((places) => places.map((i) => describe(heading.cells[i])))
    .map(([used, ...others]) => `line ${heading.line}: ${used} is used, and not ${nameSome(others)}.`);
  if (!saysDecibels(threshold) && looksLinear(entries))
    doubts.push(`line ${heading.line}: ${describe(threshold)} is read as dB, but looks linear. It must be in dB.`);
  const warnings = [...doubts, ...modes.warnings, ...labelled.warnings].map((warning) => `${file}, ${warning}`);
  return { entries, warnings };
}
