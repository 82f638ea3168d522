// Finds two-line element sets, and their names, wherever they stand in a text.

import { InputError } from "../../base/errors.js";
import { numberedLines } from "../text/text-file.js";
import { type AddSet, readCatalogNumber } from "./element-set.js";
import { readLine1, readLine2 } from "./tle-lines.js";

const LINE_LENGTH = 69;
const MAX_NAME_LINE_LENGTH = 100;

/**
 * Matches a TLE line loosely, so that a damaged one is refused and not skipped as other text. The last alternative
 * matches a line that has lost all its spaces.
 */
const LOOKS_LIKE =
  /^([12])(?:\s+(?:[A-Z]?\d{4,5}[A-Z]\b|.{1,30}\d\.\d{4}.{1,40}\.\d{4}|\w{1,6}.{0,20}\d{5}\.\d{8})|[\w.+-]{50,68}$)/i;
const LINE_1_INSIDE = /\b1 {1,5}\w{1,6} .{0,12}\d{5}\.\d{8} /;

/** The tags of a saved web page. Only these are removed, since other text in angle brackets may belong to a name. */
const BREAKING_TAG = /<\/?(?:html|body|pre|br|p|div|li|tr|td)\b[^<>]{0,200}>/i;
const STYLING_TAG = /<\/?(?:span|code|tt|font)\b[^<>]{0,200}>/gi;

/** Yields each non-empty line, without the markup or quoting that a web page, an email or a spreadsheet added. */
function* bareLines(text: string): Generator<[line: number, content: string]> {
  for (const [line, raw] of numberedLines(text)) {
    for (const piece of raw
      .replace(STYLING_TAG, "")
      .replace(/&nbsp;|&#160;/gi, " ")
      .split(BREAKING_TAG)) {
      const content = piece
        .trim()
        .replace(/^(> {0,9}){1,9}/, "")
        .replace(/[,;]{1,99}$/, "")
        .replace(/^"(.*)"$/, "$1")
        .trim();
      if (content !== "") yield [line, content];
    }
  }
}

/** Removes the numbers that some programs add after a TLE's last column. */
function withoutTail(line: string): string {
  const hasTail = /^(1.{22}\..{10}\..{34}|2.{10}\..{42}\..{14})(\s+[-\d.]+){1,3}$/.test(line);
  return (hasTail ? line.slice(0, LINE_LENGTH) : line.slice(0, 1000)).replaceAll("−", "-");
}

/** The satellite's name from the line before its set, or "" if that line is plainly not a name. */
function nameIn(line: string): string {
  const isProse = line.length > MAX_NAME_LINE_LENGTH || /^#|^```|:$|^[-=*_ ]+$/.test(line);
  return isProse ? "" : line.replace(/^0\s/, "");
}

export function readTle(text: string, file: string, add: AddSet): void {
  const alone = (place: string, kind: number): InputError =>
    new InputError(`${place}: line ${kind} of a TLE has no line ${3 - kind} ${kind === 1 ? "after" : "before"} it.`);
  let before = "";
  let open: { place: string; fields: Map<string, string> } | undefined;

  for (const [line, content] of bareLines(text)) {
    const place = `${file}, line ${line}`;
    const kind = open && content.startsWith("2") ? "2" : LOOKS_LIKE.exec(content)?.[1];
    if (!open) {
      if (kind === "2") throw alone(place, 2);
      if (kind === "1") open = { place, fields: readLine1(withoutTail(content), place) };
      else if (LINE_1_INSIDE.test(content) && !content.startsWith("#")) {
        throw new InputError(`${place}: has a TLE among other text. Put each of its two lines on a line of its own.`);
      } else before = content;
      continue;
    }
    if (kind !== "2") throw alone(open.place, 1);

    const [first, second] = [open, readLine2(withoutTail(content), place)];
    const [number = "", other = ""] = [second, first.fields].map((fields) => fields.get("NORAD_CAT_ID"));
    if (readCatalogNumber(number) !== readCatalogNumber(other)) {
      throw new InputError(`${place}: line 2 is of object ${number}, but the line 1 before it is of object ${other}.`);
    }
    add(new Map([["OBJECT_NAME", nameIn(before)], ...first.fields, ...second]), (key) =>
      second.has(key) ? place : first.place,
    );
    [open, before] = [undefined, ""];
  }
  if (open) throw alone(open.place, 1);
}
