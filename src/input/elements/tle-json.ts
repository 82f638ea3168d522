// Finds TLE lines and their names in JSON, however it nests them and whatever its keys.

import { at } from "../../base/numerics/arrays.js";
import { isContainer, parseJson, stringLines } from "./json.js";
import type { TextLine } from "./tle.js";
import { keyedName, mayBeName, nameRank, plainKey, rivalNames } from "./tle-names.js";
import {
  areOfOneSatellite,
  emptyRecord,
  type Field,
  INNER_BREAK,
  inOrder,
  isTleKey,
  linesIn,
  named,
  onlyTleLines,
  textOf,
  withGuessedName,
} from "./tle-records.js";
import { linesOfTable } from "./tle-table.js";

const MAX_DEPTH = 20;

/** The keys of an object that describes the satellite beside its TLE. Under "source", "name" is not the satellite's. */
const ABOUT_SATELLITE = /^(info|sat|satellite|spacecraft|object|properties|attributes|meta|metadata)$/;
const WRAPPER = /^(data|results?|items?|records?|response|lines|elements|orbit|latest|current|satellites?)$/;

/** A key in lower case is more likely a field's. */
const NAME_AS_KEY = /^\p{Lu}|[ \d]/u;

const isRow = (value: unknown): value is unknown[] => Array.isArray(value) && !value.some(isContainer);

/** The records of a table that is written column by column, as pandas does. undefined for any other object. */
function recordsOf(entries: [string, unknown][], found: readonly TextLine[][]): object[] | undefined {
  const columnOf = (kind: string): object | undefined => {
    const value = entries[found.findIndex((lines) => lines[0] && lines.every((line) => line.kind === kind))]?.[1];
    return isContainer(value) && isRow(Object.values(value)) ? value : undefined;
  };
  const first = columnOf("1");
  if (!first || !columnOf("2")) return undefined;
  const columns = entries.filter((entry): entry is [string, Record<string, unknown>] => isContainer(entry[1]));
  return Object.keys(first).map((row) => Object.fromEntries(columns.map(([key, cells]) => [key, cells[row]])));
}

/** Names each entry's lines by its key, if every entry is one satellite's and the keys look like names. */
function namedByKeys(keys: readonly string[], found: readonly TextLine[][]): TextLine[] {
  if (!found.every((lines) => lines.length > 1 && areOfOneSatellite(lines))) return found.flat();
  const areSeveral = !areOfOneSatellite(found.flat());
  return found.flatMap((lines, i) => {
    const key = at(keys, i);
    if (
      lines.some(({ name, doubt }) => name && !doubt) ||
      !mayBeName(key) ||
      isTleKey(key) ||
      WRAPPER.test(plainKey(key))
    )
      return lines;
    return areSeveral || NAME_AS_KEY.test(key) ? named(lines, key) : lines;
  });
}

class Search {
  private readonly lineOf: ReadonlyMap<string, number>;

  constructor(text: string) {
    this.lineOf = stringLines(text);
  }

  private field(key: string, value: unknown): Field {
    const text = typeof value === "string" ? value : "";
    const oneLine = text.trim().replace(/\r?\n/g, INNER_BREAK);
    return { key, text: oneLine.replace(/[\u00a0\u2000-\u200a\u202f]/g, " "), line: this.lineOf.get(text) ?? 1 };
  }

  private fields(value: object): Field[] {
    return Object.entries(value).flatMap(([key, inner]) => (typeof inner === "string" ? this.field(key, inner) : []));
  }

  /** The fields of the objects within an object that describe its satellite. */
  private nestedFields(entries: readonly [string, unknown][]): Field[] {
    return entries.flatMap(([key, value]) => {
      if (!isContainer(value)) return [];
      return this.fields(value).filter((field) => ABOUT_SATELLITE.test(plainKey(key)) || nameRank(field.key) === 0);
    });
  }

  /** Notes a record that has no TLE. `key` is its name, if records are keyed by name. */
  private empty(record: object, key?: string): TextLine[] {
    const entries = Object.entries(record);
    const fields = [...this.fields(record), ...this.nestedFields(entries)].filter(({ text }) => text);
    const numbers = entries.flatMap(([key, value]) => (typeof value === "number" ? this.field(key, `${value}`) : []));
    const line = key ? this.lineOf.get(key) : fields[0]?.line;
    return line ? [emptyRecord(line, [...fields, ...numbers], key)] : [];
  }

  /** `headings` are those of a list of rows, if the object round the list gives any. */
  lines(value: unknown, key: string, depth: number, headings?: unknown[]): TextLine[] {
    if (!isContainer(value)) return linesIn(this.field(key, value));
    if (depth > MAX_DEPTH) return [];
    return Array.isArray(value) ? this.inList(value, depth, headings) : this.inObject(value, depth);
  }

  private inList(list: unknown[], depth: number, headings?: unknown[]): TextLine[] {
    const asRow = (row: unknown[]): Field[] => row.map((cell) => this.field("", cell));
    const rows = list.filter(isRow);
    if (rows.length === list.length)
      return onlyTleLines(linesOfTable((headings ? [headings, ...rows] : rows).map(asRow)));
    if (!list.some(isContainer)) {
      // The lines of a whole file, or one set with its name and other facts.
      const lines = onlyTleLines(asRow(list).flatMap(textOf));
      return lines.length === 2 ? onlyTleLines(linesOfTable([asRow(list)])) : lines;
    }
    const found = list.map((entry) => this.lines(entry, "", depth + 1));
    if (found.every((lines) => lines.length === 0)) return [];
    return found.flatMap((lines, i) => {
      const entry = list[i];
      return lines.length === 0 && isContainer(entry) ? this.empty(entry) : lines;
    });
  }

  private inObject(object: object, depth: number): TextLine[] {
    const entries = Object.entries(object);
    const headings = entries.find(([key, value]) => /^(columns|fields|headers?)$/.test(key) && isRow(value))?.[1];
    const found = entries.map(([key, value]) => this.lines(value, key, depth + 1, headings));
    if (found.every((lines) => lines.length === 0)) return [];

    const records = recordsOf(entries, found);
    if (records) return this.inList(records, depth + 1);

    const fields = this.fields(object);
    const nested = this.nestedFields(entries.filter((_, i) => !found[i]?.length));
    const name = keyedName(fields) || keyedName(nested);
    const empties = entries.map(([key, value], i) => {
      const isRecord = isContainer(value) && !found[i]?.length && Object.keys(value).some(isTleKey);
      return isRecord && !name && NAME_AS_KEY.test(key) ? this.empty(value, key) : [];
    });
    const isFull = (_: unknown, i: number): boolean => !empties[i]?.length;
    const lines = name ? found.flat() : namedByKeys(Object.keys(object).filter(isFull), found.filter(isFull));
    // A name that stands nearer to the lines is the surer, unless it was guessed or is only an item in a list.
    const isNamed = entries.some(
      ([key, value], i) =>
        isContainer(value) && !(isRow(value) && isTleKey(key)) && found[i]?.some((line) => line.name && !line.doubt),
    );
    const rivals = rivalNames([...fields, ...nested]);
    const withRival = (line: TextLine): TextLine => (line.rivals ? { ...line, rivals: [...line.rivals, name] } : line);
    return [
      ...(isNamed ? lines.map(withRival) : withGuessedName(named(inOrder(lines), name, rivals), fields)),
      ...empties.flat(),
    ];
  }
}

/** Throws an InputError if the text is neither JSON nor NDJSON. */
export function linesOfJson(text: string, file: string): TextLine[] {
  const value = parseJson(text, file);
  return new Search(text).lines(value, "", 0);
}
