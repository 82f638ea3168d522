// Reads a user's modes of adaptive coding and modulation from CSV: each mode's efficiency and Es/N0 threshold.

import { InputError, type Warned } from "../../base/errors.js";
import { at, median } from "../../base/numerics/arrays.js";
import { describe, nameSome, quoteStart } from "../../base/suggest.js";
import type { CsvRow } from "../text/csv.js";
import { FILLED, isTooLong } from "../text/small-table.js";
import { type Count, cleared, conditionWarnings } from "./mode-comments.js";
import {
  EB_N0_ADVICE,
  EFFICIENCY_ADVICE,
  isHighest,
  mayBeUncoded,
  saysDecibels,
  saysEbN0,
  saysEsN0,
  saysSnr,
} from "./mode-headings.js";
import {
  ADVICE,
  type Fail,
  FRACTION,
  findTable,
  hasNumbers,
  isMode,
  isNumber,
  isRemark,
  MODULATION,
  misfit,
  numberIn,
  refuseSecondTable,
  secondHeadingProblem,
  type Table,
  usedColumns,
  valuesIn,
} from "./mode-layout.js";

interface Entry {
  line: number;
  modcod?: number;
  name?: string;
  bitsPerSymbol: number;
  esn0Db: number;
}

const FOOTNOTE = /^((foot)?notes?|sources?|copyright)\b|^(©|\/\/|[*†]{1,3} |[([]?\d[)\]] )/i;

/** Whether a row is a note: a sentence with nothing like a mode's numbers. A mistyped mode must not pass for one. */
function isProse({ line, cells }: CsvRow, table: Table): boolean {
  const text = cells.join(" ");
  const tokens = text.split(/[\s,;|]+/);
  if (usedColumns(table).some((i) => /^[-−–+.]?\d|^[#?-]|^(n\/?a|nan|tbd)$/i.test(cells[i] ?? ""))) return false;
  if ((!table.gap && cells.some(isNumber)) || tokens.slice(-2).every(isNumber)) return false;
  const isAmongModes = line < (table.body.findLast(hasNumbers)?.line ?? 0);
  if (isAmongModes && !table.gap && cells.length > 1) return false;
  const wordCount = (table.gap ? text : at(cells, 0)).split(" ").filter((word) => /^\p{L}{2}/u.test(word)).length;
  return wordCount >= 3 || (/^[\p{L} ]+:/u.test(text) && tokens.length > 1);
}

/** Whether a row is a lone label above modes, such as "DVB-S2X". With a code rate or a number, it is a damaged mode. */
function isSection({ line, cells }: CsvRow, table: Table): boolean {
  const [label = "", ...others] = cells.filter(Boolean);
  if (others.length > 0 || usedColumns(table).some((i) => cells[i])) return false;
  if (/\d[./,]\d/.test(label) || label.split(/[\s,;|]+/).some(isNumber)) return false;
  return line < (table.body.findLast(hasNumbers)?.line ?? 0);
}

/** Whether a row is a lone number above the modes that counts them. Any other lone number may be a damaged mode. */
function isCount(row: CsvRow, table: Table): boolean {
  const rows = table.body.filter((one) => !isRemark(one));
  return row === rows[0] && row.cells.join() === String(rows.filter((one) => isMode(one, table)).length);
}

const isSetting = ({ cells }: CsvRow): boolean => /^[a-z_][\w.]* ?= ?[\w.+-]+;?$/i.test(cells.join(" "));

function countWarnings(counts: readonly Count[], modeCount: number): string[] {
  if (counts.length !== 1) return [];
  const { line, modes } = at(counts, 0);
  return modes === modeCount ? [] : [`line ${line}: counts ${modes} modes, but the table has ${modeCount}.`];
}

/** The rows that are modes. Any other row is skipped as a comment or a note, or else is refused. */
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
      const problem = table.gap ? undefined : secondHeadingProblem(row, table);
      if (problem) throw fail(line, problem);
      const bare = { line, cells: cells.slice(1) };
      if ([row, bare, { line, cells: cells.with(0, at(cells, 0).slice(1)) }].some((form) => isMode(form, table)))
        commented.push(`${line}`);
    } else if (isMode(row, table)) {
      if (/^((grand |sub)?totals?|sum|mean|average):?$/i.test(cells.find(Boolean) ?? ""))
        throw fail(line, "looks like a summary of the other rows. Remove it, or give the mode another name.");
      rows.push(row);
    } else if (FOOTNOTE.test(cells.join(" ").trimStart())) {
      if (values.some((value) => value !== undefined)) notes.push(`${line}`);
    } else if (isProse(row, table) || isSection(row, table) || isSetting(row)) {
      notes.push(`${line}`);
    } else if (!isCount(row, table)) {
      const bad = values.indexOf(undefined);
      const cell = cells[usedColumns(table)[bad] ?? -1];
      const found = cell ? `is ${describe(cell)}, which is not a number` : "is missing";
      const problem = `the ${bad === 0 ? "efficiency" : "Es/N0"} ${found}. Mend the row, or remove it.`;
      throw fail(line, secondHeadingProblem(row, table) ?? misfit(row, table) ?? problem);
    }
  }
  // Warn of rows whose last number is in an unusual column: a lost or added delimiter shifts the numbers after it.
  const ends = rows.map(({ cells }) => cells.findLastIndex(isNumber));
  const usualEnd = ends.length > 0 ? median(ends) : 0;
  const uneven = rows.filter((_, i) => ends[i] !== usualEnd).map(({ line }) => `${line}`);
  const about = (lines: string[], what: string): string[] =>
    lines.length > 0 ? [`${lines.length > 1 ? "lines" : "line"} ${nameSome(lines)}: ${what}`] : [];
  const warnings = [
    ...about(commented, "a mode is left out, because it is in a comment."),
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
  const { number, identifier, name, modulation, codeRate } = table.columns;
  const filled = (i: number): string[] => rows.map(({ cells }) => cells[i] ?? "").filter(Boolean);
  const isNumeric = (i: number): boolean =>
    filled(i).some(isNumber) && 2 * filled(i).filter(isNumber).length >= filled(i).length;
  const numberAt = number.find(isNumeric);
  const modcods = rows.map(({ line, cells }) => {
    if (numberAt === undefined) return undefined;
    const modcod = numberIn(cells[numberAt]);
    if (Number.isInteger(modcod)) return modcod;
    const found = cells[numberAt] ? describe(cells[numberAt]) : "missing";
    throw fail(line, `the mode's number is ${found}. Give a whole number, as in the other rows.`);
  });
  const hasZero = modcods.includes(0);

  // pandas writes its index as a first column without a heading, and the index may hold the names.
  const unnamed = table.heading.cells[0] === "" && modulation.length === 0 ? [0] : [];
  const namesAt = [...name, ...[...identifier, ...unnamed].filter((i) => !isNumeric(i))];
  let stem = "";
  const found = rows.map(({ cells }, i) => {
    const firstOf = (places: readonly number[]): string => places.map((j) => cells[j]).find(Boolean) ?? "";
    const given = firstOf(namesAt);
    // A name that is only a code rate needs its modulation.
    const isRate = FRACTION.test(given) && modulation.length > 0;
    const [own, rate] = isRate ? ["", given] : [given, firstOf(codeRate)];
    const isWhole = own !== "" && !MODULATION.test(own);
    // A spreadsheet saves a merged cell in its first row only, so carry the modulation down to the rows below.
    stem = (isWhole ? "" : own) || firstOf(modulation) || (rate ? stem : "");
    const text = isWhole ? own : `${stem} ${stem.endsWith(` ${rate}`) ? "" : rate}`.trim();
    return { ...(numberAt === undefined || hasZero ? {} : { modcod: modcods[i] }), ...(text ? { name: text } : {}) };
  });
  const zeroLine = rows[modcods.indexOf(0)]?.line;
  const warning = `line ${zeroLine}: the number 0 is reserved for "no mode", so the modes are numbered by row, from 1.`;
  return { labels: found, warnings: hasZero ? [warning] : [] };
}

/** Whether every efficiency is just the modulation's bits per symbol, although the modes have code rates. */
function areUncoded(entries: readonly Entry[], rows: readonly CsvRow[], table: Table): boolean {
  const { modulation, codeRate } = table.columns;
  const isHeadingVague = mayBeUncoded(at(table.heading.cells, usedColumns(table)[0]));
  const signs = entries.map(({ name = "", bitsPerSymbol }, i) => {
    const textIn = (places: readonly number[]): string => places.map((j) => at(rows, i).cells[j]).find(Boolean) ?? "";
    const [text, rateCell] = [`${textIn(modulation)}; ${name}`.toLowerCase(), textIn(codeRate)];
    const [, order = ""] = /(\d{1,4}|\bo?q|\bb)[ -]?(a?psk|qam)/.exec(text) ?? [];
    const points = { b: 2, q: 4, oq: 4 }[order] ?? Number(order);
    const [, top, bottom] = /(\d{1,5})\/(\d{1,5})/.exec(`${rateCell} ${name}`) ?? [];
    const rate = top ? Number(top) / Number(bottom) : numberIn(rateCell);
    const isCoded = rate === undefined ? /\d/.test(rateCell) : rate !== 1;
    if (points) return { fits: 2 ** bitsPerSymbol === points, isCoded };
    // With no modulation named, an integer efficiency may be genuine if it is the code rate times a whole number.
    const grossBits = bitsPerSymbol / (rate !== undefined && rate < 1 ? rate : 1);
    const mayBeReal = !isHeadingVague && Math.abs(grossBits - Math.round(grossBits)) < 0.05;
    return { fits: Number.isInteger(bitsPerSymbol), isCoded: isCoded && !mayBeReal };
  });
  return signs.every(({ fits }) => fits) && signs.some(({ isCoded }) => isCoded);
}

/** Refuses, or warns of, a threshold that is not headed Es/N0 in a file that mentions Eb/N0. */
function ebN0Doubts(threshold: string, lines: readonly string[], headingLine: number, fail: Fail): string[] {
  if (saysEsN0(threshold) || !lines.some(saysEbN0)) return [];
  const noteLine = lines.findIndex((line, i) => i + 1 !== headingLine && saysEbN0(line)) + 1;
  if (!saysSnr(threshold) && !lines.some(saysEsN0)) {
    const cause = `${describe(threshold)} seems to be Eb/N0, which line ${noteLine || headingLine} names.`;
    throw fail(headingLine, `${cause} ${EB_N0_ADVICE} Head it "Es/N0".`);
  }
  return noteLine > 0 ? [`line ${noteLine}: Eb/N0 is named here, but ${describe(threshold)} is read as Es/N0.`] : [];
}

/**
 * Whether the thresholds look like linear ratios. In dB, real modes keep a nearly constant gap to Shannon's limit;
 * ratios misread as dB do not.
 */
function looksLinear(entries: readonly Entry[]): boolean {
  const spreadDb = (toDb: (value: number) => number): number => {
    const gapsDb = entries.map((entry) => toDb(entry.esn0Db) - 10 * Math.log10(2 ** entry.bitsPerSymbol - 1));
    return Math.max(...gapsDb) - Math.min(...gapsDb);
  };
  const isPossible = entries.every(({ esn0Db, bitsPerSymbol }) => esn0Db >= 2 ** bitsPerSymbol - 1);
  return isPossible && spreadDb((value) => value) > 3 + 2 * spreadDb((value) => 10 * Math.log10(value));
}

/** Parses a table of modes, in the file's order. The caller checks the ranges of the values. */
export function parseModeTable(text: string, file: string): Warned<{ entries: Entry[] }> {
  const fail: Fail = (line, problem) => new InputError(`${file}, line ${line}: ${problem}`);
  const lines = text.trimEnd().split("\n");
  if (isTooLong(lines, FILLED))
    throw new InputError(`${file} is too long for a table of modes. ${quoteStart(text)} ${ADVICE}`);

  const { text: bare, counts } = cleared(text);
  const table = findTable(bare, file, fail);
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
  const ebN0Warnings = ebN0Doubts(threshold, lines, heading.line, fail);
  if (areUncoded(entries, modes.rows, table))
    throw fail(heading.line, `${describe(efficiency)} seems to leave out the code rate. ${EFFICIENCY_ADVICE}`);

  const doubts = [columns.efficiency, columns.threshold]
    .filter((places) => places.length > 1)
    .map((places) => places.map((i) => describe(heading.cells[i])))
    .map(([used, ...others]) => `line ${heading.line}: ${used} is used, and not ${nameSome(others)}.`);
  if (!saysDecibels(threshold) && looksLinear(entries))
    doubts.push(`line ${heading.line}: ${describe(threshold)} is read as dB, but looks linear. It must be in dB.`);
  if (isHighest(threshold))
    doubts.push(`line ${heading.line}: ${describe(threshold)} is read as the least that each mode needs.`);
  const warnings = [
    ...doubts,
    ...ebN0Warnings,
    ...modes.warnings,
    ...countWarnings(counts, entries.length),
    ...conditionWarnings(lines),
    ...labelled.warnings,
  ].map((warning) => `${file}, ${warning}`);
  return { entries, warnings };
}
