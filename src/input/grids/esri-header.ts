// The header of an ESRI ASCII grid: a key and a number on each line, in any order and letter case.

import { InputError } from "../../base/errors.js";
import { describe, quoteStart, suggest } from "../../base/suggest.js";
import { isComment, readNumber } from "../../base/values.js";
import { numberedLines } from "../text/text-file.js";
import { readGridNumber } from "./grid-numbers.js";

/** GDAL writes dx and dy where cells are not square. */
const KEYS = [
  "ncols",
  "nrows",
  "xllcorner",
  "yllcorner",
  "xllcenter",
  "yllcenter",
  "cellsize",
  "dx",
  "dy",
  "nodata_value",
] as const;

type Key = (typeof KEYS)[number];

export type Line = readonly [line: number, content: string];

export interface Header {
  readonly file: string;
  readonly columns: number;
  readonly rows: number;
  readonly noData: number;
  /** `size`, and `middleX` and `middleY` (the grid's centre), are in the file's own unit, which the file does not name. */
  readonly size?: { readonly line: number; readonly across: number; readonly down: number };
  readonly middleX?: number;
  readonly middleY?: number;
  /** What separates values, besides spaces. If it is not the comma, a comma is a decimal mark. */
  readonly delimiter: "," | ";";
}

/** The lines that hold more than delimiters. */
export function filledLines(text: string): Line[] {
  return [...numberedLines(text)].filter(([, content]) => /[^\s,;]/.test(content));
}

interface Entry {
  readonly line: number;
  readonly value: number;
}

const ENTRY = /^\s*"?([a-z_]+)"?\s*([,;:=]?)\s*"?(.*?)"?[\s,;]*$/i;

/** Matches commas that must be delimiters, because no number has two decimal marks. */
const DIVIDING_COMMAS = /,[^\s;]*,|\.\d*,|,-?\d*\./;

function keyOf(word: string): Key | undefined {
  const plain = word
    .toLowerCase()
    .replace("centre", "center")
    .replace(/^no_?data(_?value)?$/, "nodata_value");
  return KEYS.find((key) => key === plain);
}

/** Reads the header's entries. `count` is the number of lines before the first line of values. */
function readEntries(lines: readonly Line[], file: string) {
  const entries = new Map<Key, Entry>();
  let delimiter: Header["delimiter"] = ";";
  for (const [count, [line, content]] of lines.entries()) {
    const [, word = "", mark, rest = ""] = ENTRY.exec(content.slice(0, 200).replace(/[\s,;]+$/, "")) ?? [];
    const key = keyOf(word);
    // A title may stand above the header.
    if (!key && (entries.size === 0 || isComment(content))) continue;
    if (!key && (word === "" || readGridNumber(word) !== undefined || /^n\/a/i.test(content.trim())))
      return { entries, delimiter: DIVIDING_COMMAS.test(content.slice(0, 200)) ? "," : delimiter, count } as const;

    const refuse = (problem: string): InputError => new InputError(`${file}, line ${line}: ${problem}`);
    if (!key) throw refuse(`${describe(word)} is not a key of a grid's header. ${suggest(word, KEYS)}`);
    if (entries.has(key)) throw refuse(`${key} is given twice. Keep one.`);
    const value = key === "nodata_value" ? readGridNumber(rest) : readNumber(rest);
    if (value === undefined) throw refuse(`${key} is ${describe(rest)}, but must be a number.`);
    entries.set(key, { line, value });
    if (mark === ",") delimiter = ",";
  }
  return { entries, delimiter, count: lines.length };
}

/** Parses the header from a file's non-empty lines. Returns it with the lines that follow it. */
export function readHeader(lines: readonly Line[], file: string): { header: Header; body: Line[] } {
  const { entries, delimiter, count } = readEntries(lines, file);
  if (entries.size === 0) {
    const [line] = lines.find(([, content]) => /^\s*#\s*ncols\b/i.test(content)) ?? [];
    if (line) throw new InputError(`${file}, line ${line}: the header is a comment. Remove the # from its lines.`);
    const start = quoteStart(
      lines
        .slice(0, 20)
        .map(([, content]) => content.slice(0, 200))
        .join(" "),
    );
    throw new InputError(`${file} is not an ESRI ASCII grid, which begins with lines such as "ncols 300". ${start}`);
  }
  const refuse = (key: Key, wanted: string): InputError => {
    const { line, value } = entries.get(key) ?? {};
    if (line !== undefined) return new InputError(`${file}, line ${line}: ${key} is ${value}, but must be ${wanted}.`);
    return new InputError(`${file}, line ${lines[count - 1]?.[0]}: the header ends here, and has no ${key}.`);
  };
  const [columns = 0, rows = 0] = (["ncols", "nrows"] as const).map((key) => {
    const value = entries.get(key)?.value ?? 0;
    if (Number.isInteger(value) && value >= 2) return value;
    throw refuse(key, "a whole number, 2 or more");
  });
  const [across, down] = (["dx", "dy"] as const).map((own) => {
    const key = entries.has(own) ? own : "cellsize";
    const entry = entries.get(key);
    if (entry && entry.value <= 0) throw refuse(key, "above 0");
    return entry;
  });
  const size = across && down && { line: across.line, across: across.value, down: down.value };
  const middleOf = (axis: "x" | "y", cells: number, step: number): number | undefined => {
    const [corner, centre] = [entries.get(`${axis}llcorner`), entries.get(`${axis}llcenter`)];
    const edge = corner?.value ?? (centre && centre.value - step / 2);
    return edge === undefined ? undefined : edge + (cells * step) / 2;
  };
  const [middleX, middleY] = size ? [middleOf("x", columns, size.across), middleOf("y", rows, size.down)] : [];
  const noData = entries.get("nodata_value")?.value ?? -9999;
  return { header: { file, columns, rows, noData, size, middleX, middleY, delimiter }, body: lines.slice(count) };
}
