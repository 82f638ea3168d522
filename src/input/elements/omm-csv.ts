// Reads OMM as CSV, with one row for each element set.

import { isComment, readNumber, readTimeMs } from "../../base/values.js";
import { DELIMITERS, eachCsvRow } from "../text/csv.js";
import { breaksIn } from "../text/text-file.js";
import { KEYWORDS } from "./element-set.js";
import { type FoundSets, type Identity, identity, identityIn } from "./found-sets.js";
import { keyword, refuseStraySet, splitUnit, withUnit } from "./omm.js";

/** A heading row must have this many OMM keywords, since a line of prose may mention a few. */
const LEAST_KEYWORDS = 5;

interface Column {
  readonly key: string;
  readonly index: number;
  readonly unit: string;
}

/** The OMM columns that a heading row names, or undefined if the cells are not a heading row. */
function columnsOf(cells: readonly string[]): Column[] | undefined {
  if (!cells.some((cell) => /^[#"\s]*mean[_ ]motion/i.test(cell))) return undefined;
  const columns = cells.flatMap((cell, index) => {
    const [name, unit] = splitUnit(cell.replace(/^#/, "").replaceAll('"', ""));
    return KEYWORDS.has(keyword(name)) ? [{ key: keyword(name), index, unit }] : [];
  });
  return columns.length >= LEAST_KEYWORDS ? columns : undefined;
}

/** Finds the offset at which the heading row begins, and its delimiter. undefined if the text has no such row. */
export function findHeading(text: string): { at: number; delimiter: string } | undefined {
  for (let [at, tries] = [0, 0]; tries < 100; tries++) {
    const found = text.slice(at).search(/mean[_ ]motion/i);
    if (found < 0) return undefined;
    const start = text.lastIndexOf("\n", at + found) + 1;
    at = text.indexOf("\n", start) + 1 || text.length;
    const delimiter = DELIMITERS.find((mark) => columnsOf(text.slice(start, at).split(mark, 1000)));
    if (delimiter) return { at: start, delimiter };
  }
  return undefined;
}

export function readCsv(
  text: string,
  file: string,
  found: FoundSets,
  { at, delimiter }: { at: number; delimiter: string },
): void {
  const title = text.slice(0, at).split("\n");
  for (const [i, line] of title.entries()) refuseStraySet(line, `${file}, line ${i + 1}`);
  let [columns, width] = [[] as readonly Column[], 0];
  // The last line, if it has no line ending. Its cells alone would pass, as a number cut before its exponent parses.
  const tail = text.slice(text.lastIndexOf("\n") + 1);
  const tailLine = /\d/.test(tail) ? breaksIn(text) + 1 : 0;
  // Empty lines replace those above the headings, so that line numbers in messages stay right.
  eachCsvRow("\n".repeat(title.length - 1) + text.slice(at), delimiter, file, ({ line, cells }) => {
    const place = `${file}, line ${line}`;
    // The heading row is repeated where files were concatenated.
    const headed = columnsOf(cells);
    const fields = new Map(columns.map(({ key, index, unit }) => [key, withUnit(cells[index] ?? "", unit)]));
    const isSet = columns.some(
      ({ key, index }) => (key === "EPOCH" ? readTimeMs : readNumber)(cells[index] ?? "") !== undefined,
    );
    // A lost or added delimiter moves the name and the number to other columns, so any cell may be either.
    const identify = (): Identity => {
      const own = identityIn(fields);
      if (cells.length === width) return own;
      const names = cells.flatMap((cell, i) => [cell, ...[",", ", "].map((mark) => cell + mark + cells[i + 1])]);
      return identity(own.names.length > 0 ? names : [], own.numbers.length > 0 || cells.length > width ? cells : []);
    };
    const tailCells = line === tailLine && !isComment(tail) ? tail.split(delimiter, width).length : 0;
    if (tailCells > 1 && tailCells < width) {
      // The last cell may be part of a catalogue number, and so look like another's.
      const numberAt = columns.find(({ key }) => key === "NORAD_CAT_ID")?.index ?? 0;
      const who = { ...identify(), ...(numberAt >= tailCells - 1 ? { numbers: [] } : {}) };
      found.addDamaged(`${place}: the file is cut short here, after ${tailCells} of ${width} values.`, who);
    } else if (isSet && !isComment(cells[0] ?? "")) {
      const remedy = "Put a name that has a comma in quotes. With decimal commas, divide the columns by semicolons.";
      if (cells.length <= width) found.add(fields, () => place, { identify });
      else found.addDamaged(`${place}: has ${cells.length} values under ${width} headings. ${remedy}`, identify());
    } else if (headed || !isComment(cells[0] ?? "")) {
      refuseStraySet(cells.join(" "), place);
      if (headed) [columns, width] = [headed, cells.length];
      else if (cells.some((cell) => /^\W?(deg|rad|rev)/i.test(cell))) {
        columns = columns.map((column) => ({ ...column, unit: cells[column.index]?.replace(/[[\]()]/g, "") ?? "" }));
      }
    }
  });
}
