// Finds TLE lines and their names in the rows of a table, whether it came from CSV, a web page or JSON.

import { at } from "../../base/numerics/arrays.js";
import { isComment } from "../../base/values.js";
import { numbersIn, type TextLine } from "./tle.js";
import { keyedName, mayBeName, nameRank } from "./tle-names.js";
import {
  emptyRecord,
  type Field,
  inOrder,
  isTleKey,
  linesIn,
  linesOfFields,
  named,
  textOf,
  withGuessedName,
} from "./tle-records.js";

export type Row = readonly Field[];

const GUESSED_NAME = 'the name is taken from the first of several columns that may hold it. Head the right one "name".';

const filled = (row: Row): Field[] => row.filter(({ text }) => text !== "");
const holdsTle = (row: Row): boolean => row.some((cell) => linesIn(cell).length > 0);
const isTleLabel = (text: string): boolean => isTleKey(text) || /\b(tle|line|elements?)\b|^[12]$/i.test(text);
const isHeading = (row: Row): boolean =>
  filled(row).length > 1 &&
  row.some(({ text }) => isTleKey(text) || nameRank(text) >= 0) &&
  !row.some(({ text }) => /\d{4}/.test(text));

/** Reads a table with a label and a value in each row. A record ends when a label comes again. */
function linesOfLabelledRows(rows: readonly Row[]): TextLine[] {
  const records: { fields: Field[]; titles: TextLine[] }[] = [];
  let titles: TextLine[] = [];
  for (const [label, value] of rows.map(filled)) {
    if (label && !value && nameRank(label.text) < 0 && !isTleKey(label.text)) titles.push(...textOf(label));
    if (!label || !value) continue;
    if (records.at(-1)?.fields.some(({ key }) => key === label.text) ?? true) records.push({ fields: [], titles: [] });
    const record = at(records, records.length - 1);
    record.fields.push({ ...value, key: label.text });
    if (!holdsTle([value])) continue;
    record.titles.push(...titles);
    titles = [];
  }
  // Without a label for it, the name may have a row of its own, or stand before a table of one set.
  const areTitled = records.length === 1 || records.every((record) => record.titles.length > 0);
  return records.flatMap((record) => {
    const lines = linesOfFields(record.fields);
    if (!areTitled || lines.some(({ name }) => name)) return lines;
    return [...record.titles, ...lines.map((line) => ({ ...line, name: undefined }))];
  });
}

/**
 * The columns that may hold the names in a table without headings: of those whose cells could be names, the ones that
 * best tell the satellites apart.
 */
function nameColumns(rows: readonly Row[]): number[] {
  const satellites = new Set(rows.map((row) => numbersIn(row.flatMap(linesIn)[0]?.content ?? "")[0])).size;
  const counts = (rows[0] ?? []).slice(0, 100).map((_, i) => {
    const names = rows.map((row) => row[i]?.text ?? "").filter((text) => text !== "");
    const likely = names.filter((text) => mayBeName(text) && !/\d\.\d{4}/.test(text));
    return 2 * likely.length > names.length ? Math.min(new Set(likely).size, satellites) : 0;
  });
  const most = Math.max(...counts, Math.min(satellites, 2));
  return [...counts.keys()].filter((i) => counts[i] === most);
}

/** Joins each row that holds only TLE lines to a row of the satellite's other facts just above it. */
function withLinesRaised(rows: readonly Row[]): Row[] {
  const joined: Row[] = [];
  let facts: Field[] | undefined;
  for (const row of rows) {
    if (facts && filled(row).length === 1 && holdsTle(row) && facts.flatMap(linesIn).length < 2) {
      facts.push(...filled(row));
    } else {
      facts = filled(row).length > 1 && !holdsTle(row) && !isHeading(row) ? [...row] : undefined;
      joined.push(facts ?? row);
    }
  }
  return joined;
}

/** Whether a row has a heading for each cell of the record below it. Its words need not be known ones. */
function headsRecord(row: Row, record: Row): boolean {
  const isFull = row.length === record.length && record.every((cell, i) => row[i]?.text || !holdsTle([cell]));
  return isFull && !row.some(({ text }) => /\d{4}|^[-:= ]+$/.test(text));
}

/** Reads a row under headings. */
function linesOfRecord(fields: Row, heading: Row): TextLine[] {
  const lines = withGuessedName(linesOfFields(fields), fields);
  // A cell too many may be half of a name, or may have moved another field under the name's heading.
  const [last, ...extra] = fields.slice(heading.length - 1);
  if (!last || extra.length === 0 || (isTleKey(last.key) && holdsTle([last]) && !holdsTle(extra))) return lines;
  if (!holdsTle(fields.slice(0, heading.length)) && extra.every((field) => holdsTle([field]))) return lines;
  const problem = `has ${fields.length} values under ${heading.length} headings. Put a name that has a comma in quotes.`;
  return lines.map((line) => ({ ...line, problem }));
}

export function linesOfTable(allRows: readonly Row[]): TextLine[] {
  const given = allRows.filter((row) => filled(row).length > 0 && (!isComment(row[0]?.text ?? "") || isHeading(row)));
  const withTle = given.filter(holdsTle);
  const isLabelled = (row: Row): boolean => filled(row).length === 2 && isTleLabel(filled(row)[0]?.text ?? "");
  if (withTle.length > 0 && withTle.every(isLabelled)) return linesOfLabelledRows(given);

  const rows = withTle.some((row) => filled(row).length === 1) ? withLinesRaised(given) : given;
  const records = new Set((rows === given ? withTle : rows.filter(holdsTle)).filter((row) => filled(row).length > 1));
  const firstRecord = rows.findIndex((row) => records.has(row));
  const lastRecord = rows.findLastIndex((row) => records.has(row));
  let guessed: number[] | undefined;
  let heading: Row | undefined;

  const linesOfRow = (row: Row, i: number): TextLine[] => {
    const isTop = !heading && i === firstRecord - 1 && headsRecord(row, rows[firstRecord] ?? []);
    if (isTop || (isHeading(row) && !records.has(row))) {
      heading = records.size > 0 ? row : undefined;
      // Above lines that have rows of their own, "Name" is a label, and the name stands beside it.
      const isLabel = !heading && row.length === 2 && !isTleKey(row[1]?.text ?? "") && holdsTle(rows[i + 1] ?? []);
      return isLabel ? row.slice(1).flatMap(textOf) : [];
    }
    const fields = row.map((cell, j) => ({ ...cell, key: heading?.[j]?.text ?? "" }));
    if (heading) {
      const lines = linesOfRecord(fields, heading);
      // A footnote has a colon, or fills one cell below the last record.
      const isNote = (): boolean => /:/.test(keyedName(fields)) || (filled(row).length === 1 && i > lastRecord);
      if (lines.length > 0 || keyedName(fields) === "" || /^[-=+:─┼ ]+$/.test(keyedName(fields)) || isNote())
        return lines;
      return [emptyRecord(row[0]?.line ?? 0, fields)];
    }
    if (!records.has(row)) return row.flatMap(textOf);
    const lines = inOrder(row.flatMap(linesIn));
    if (lines.some(({ name }) => name)) return lines;
    guessed ??= nameColumns([...records]);
    const name = row[guessed[0] ?? -1]?.text.replace(/^0\s/, "");
    if (name) return named(lines, name).map((line) => (guessed?.[1] ? { ...line, doubt: GUESSED_NAME } : line));
    // The name may have a row of its own above the lines, or stand before a table of one set.
    const isNamedAbove = i > 0 ? filled(rows[i - 1] ?? []).length === 1 : records.size === 1;
    return isNamedAbove ? lines.map((line) => ({ ...line, name: undefined })) : lines;
  };
  return rows.flatMap(linesOfRow);
}
