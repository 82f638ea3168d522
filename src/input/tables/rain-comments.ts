// Finds a rain table's headings where its delimiter does not show them: in a comment, or divided in another way.

import { isComment, readNumber } from "../../base/values.js";
import { readsAsProse, uncommented, withoutCComments } from "../text/comments.js";
import { type CsvRow, DELIMITERS } from "../text/csv.js";
import { splitRows, words } from "../text/small-table.js";
import { arePlainHeadings, MM_PER_HOUR, mayBeHeadings } from "./rain-headings.js";

/** Two plain words may be a title, such as "Rainfall exceedance", so single spaces divide only a line with a unit. */
const HAS_UNIT = /[%_([/]|\b(mm|db|percent|pct|fraction)/i;

/** Marks a title such as "Rain gauge, time series", unless the line also has a unit. */
const TITLE_WORD = /\b(data|statistics|table|series|curve|gauge|station|site|(19|20)\d\d)\b/i;

/** Each way to divide a line into headings, the most reliable first. */
function waysToSplit(text: string): string[][] {
  const delimited = DELIMITERS.filter((mark) => text.includes(mark)).map((mark) => [
    ...(splitRows(text, mark, "")[0]?.cells ?? []),
  ]);
  const gaps = [
    /\s{2,}/,
    /(?<=[)\]])\s+/,
    ...(HAS_UNIT.test(text) ? [/\s+(?![\s([])/, /\s+(?![\s([]|in\b|db\b|mm)(?<! in )/i] : []),
  ];
  return delimited.length > 0 ? delimited : gaps.map((gap) => text.trim().split(gap));
}

const numberCount = (line: string): number => line.split(/[\s,;|]+/).filter((word) => readNumber(word)).length;

/**
 * Rewrites every kind of comment as a # comment. A leading % is MATLAB's mark for one, unless it is itself the heading
 * of the percentages, as in "% of year" or "%,mm/h", or labels them in a table that lies on its side.
 */
export function withHashComments(text: string): string {
  const lines = withoutCComments(text).split("\n");
  const mayBeSideways = lines.filter((line) => !/^\s*[#%]/.test(line) && numberCount(line) > 1).length < 2;
  const isShort = (cell = ""): boolean => cell.split(" ").length <= 3;
  const isHeading = (line: string): boolean =>
    /^\s*%\s*((time|exceeded|exceedance)? ?[,;|\t]|of\b)/i.test(line) ||
    (waysToSplit(line).some((cells) => isShort(cells[0]) && mayBeHeadings(cells)) &&
      !waysToSplit(uncommented(line)).some(mayBeHeadings));
  const isMarked = (line: string): boolean =>
    /^\s*%/.test(line) && !isHeading(line) && !(mayBeSideways && numberCount(line) > 1);
  return lines.map((line) => (isMarked(line) ? `# ${uncommented(line)}` : line)).join("\n");
}

/** The rows of headings, and of units below them, among the lines above a table of `width` columns. */
export function headingRows(lines: readonly string[], width: number): CsvRow[] {
  const rows: CsvRow[] = [];
  for (const [i, line] of lines.entries()) {
    const content = isComment(line) ? uncommented(line).replace(/^(columns?|fields?):\s*/i, "") : line;
    const areUnits = (cells: string[]): boolean =>
      rows.at(-1)?.line === i && cells.every((cell) => /^[([].*[)\]]$|^\S*$/.test(cell));
    const isTitle = (cell: string): boolean => cell.includes(" ") && TITLE_WORD.test(cell) && !/mm|db|%/i.test(content);
    const cells = waysToSplit(content).find(
      (way) => way.length === width && !way.some((cell) => readNumber(cell) !== undefined) && !readsAsProse(way),
    );
    if (cells && !cells.some(isTitle) && (mayBeHeadings(cells) || areUnits(cells))) rows.push({ line: i + 1, cells });
  }
  // Beside headings that give mm/h, a line that gives dB is a remark.
  const says = (unit: RegExp, { cells }: CsvRow): boolean => unit.test(words(cells.join(" ")));
  if (!rows.some((row) => says(MM_PER_HOUR, row))) return rows;
  return rows.filter((row) => says(MM_PER_HOUR, row) || !says(/\bdb\b/, row));
}

/** Headings whose last names a fade, wherever the words before it end: "Percent of time Attenuation (dB)". */
const ENDS_IN_FADE =
  /^(.{1,80}?)[\s,;|]+(?:vs\.? )?((?:rain |total )?(?:fade|attenuation)(?: in)? ?[([]?db[)\]]?)\s*(?:[,;|]|$)/i;

/** What the lines above a table plainly give as the headings of its percentages and of its rates. */
export function plainLabels(
  lines: readonly string[],
  width: number,
  columns: readonly [percent: number, rate: number],
): [percent: string, rate: string] {
  const texts = lines.map(uncommented);
  const listed = (column: number): string =>
    texts.map((text) => new RegExp(`^col(?:umn|\\.)? ?${column + 1} ?[:=-](.*)`, "i").exec(text)?.[1] ?? "").join("");
  const headed = headingRows(lines, width).map(({ cells }) => columns.map((column) => cells[column] ?? ""));
  const pairs = [
    ...headed,
    // Other units can mislead the guess at the columns: minutes a year may be larger than the rates.
    ...headed.filter(([first = ""]) => /\bmm|\bdb\b/.test(words(first))).map((pair) => pair.toReversed()),
    ...texts.map((text) => ENDS_IN_FADE.exec(text)?.slice(1) ?? []),
    [listed(columns[0]) || "percent", listed(columns[1])],
  ].filter(([percent = "", rate = ""]) => rate !== "" && arePlainHeadings(percent, rate));
  const inMmPerHour = pairs.filter(([, rate = ""]) => MM_PER_HOUR.test(words(rate)));
  const joined = (i: number): string => (inMmPerHour[0] ? inMmPerHour : pairs).map((pair) => pair[i]).join(" ");
  return [joined(0), joined(1)];
}
