// Finds the TLE lines in one record of JSON or one row of a table, and gives them the record's name.

import { describe } from "../../base/suggest.js";
import { bare, kindOf, numbersIn, type TextLine } from "./tle.js";
import { LINE_LENGTH } from "./tle-lines.js";
import { keyedName, mayBeName, nameIn, plainKey, rivalNames, rivalsIn, withLineBefore } from "./tle-names.js";

/** The length of "1 25544U", which is the least that shows a TLE line. */
const MIN_LINE_LENGTH = 8;

export interface Field {
  /** The key or heading, or "" if there is none. */
  readonly key: string;
  readonly text: string;
  /** The line of the file on which the text begins. */
  readonly line: number;
}

/** Stands in a field's text for a break that is not a new line of the file. Decoded text has no other such character. */
export const INNER_BREAK = "\r";

/** That break, what some exports leave in place of one, or the space between two whole lines. */
const BREAK = /\r|(?:\\r)?\\n|<br ?\/?>|(?<=\b1 .{66,67}) {1,9}(?=2 .{66})/;

/** The non-empty lines of a field, as plain text. */
export function textOf({ text, line }: Field): TextLine[] {
  return text.split("\n").flatMap((part, i) => {
    const contents = (part.length > LINE_LENGTH || /[\r\\<]/.test(part) ? part.split(BREAK) : [part]).map(bare);
    return contents.filter(Boolean).map((content) => ({ line: line + i, content }));
  });
}

/** Whether a key names a TLE or one of its lines. */
export const isTleKey = (key: string): boolean =>
  /^((tle|elset)s?(line|l)?|line|l|row|zeile|ligne|linea)[12]$|^(tle|3le|elset|twolineelement(set)?)s?$/.test(
    plainKey(key),
  );

/** Keeps only the TLE lines. Each that has no name yet takes the one that stands before it, or else "". */
export function onlyTleLines(all: readonly TextLine[], key = ""): TextLine[] {
  const lines: TextLine[] = [];
  let before: readonly string[] = [];
  for (const line of all) {
    // Under a key such as "line1", even a line that is damaged past recognition must be reported.
    const isExpected = (): boolean => /\d{4}/.test(line.content) && isTleKey(key);
    const kind = line.kind ?? kindOf(line.content) ?? (isExpected() ? /[12]/.exec(key)?.[0] : undefined);
    const naming = line.name === undefined && kind && { name: nameIn(before[0] ?? ""), rivals: rivalsIn(before) };
    if (kind) lines.push({ ...line, kind, ...naming });
    before = kind ? [] : withLineBefore(before, line.content);
  }
  return lines;
}

export const linesIn = (field: Field): TextLine[] =>
  field.text.length < MIN_LINE_LENGTH ? [] : onlyTleLines(textOf(field), field.key);

/** Puts line 1 first if the lines are one set's, since keys and columns come in any order. */
export const inOrder = (lines: TextLine[]): TextLine[] =>
  lines.length === 2 && lines[0]?.kind === "2" && lines[1]?.kind === "1" ? lines.toReversed() : lines;

/** Whether the lines are one set, or several of one satellite. */
export function areOfOneSatellite(lines: readonly TextLine[]): boolean {
  return lines.length <= 2 || new Set(lines.map(({ content }) => numbersIn(content)[0])).size === 1;
}

/** Gives a record's name to its lines. A record of several satellites has the name of a group, and not of any one. */
export function named(lines: TextLine[], name: string, rivals: readonly string[] = []): TextLine[] {
  if (name === "" || !areOfOneSatellite(lines)) return lines;
  return lines.map((line) => ({ ...line, name, rivals, doubt: undefined }));
}

/** The TLE lines among a record's fields, with the name that its keys give. */
export const linesOfFields = (fields: readonly Field[]): TextLine[] =>
  named(inOrder(fields.flatMap(linesIn)), keyedName(fields), rivalNames(fields));

/** Stands for a record that has no TLE, so that a user who chooses its satellite can be told so. */
export function emptyRecord(line: number, fields: readonly Field[], name = keyedName(fields)): TextLine {
  const number = fields.find(({ key }) => /norad|catalog|^(sat(ellite)?)?(id|no|num|number)$/.test(plainKey(key)));
  return { line, content: number?.text ?? "", kind: "none", name };
}

const KNOWN_FIELD = new RegExp(
  "source|origin|provider|author|comment|note|remark|descr|status|state|type|kind|class|categ|country|owner|operator|" +
    "agency|group|constell|orbit|regime|site|station|date|time|epoch|creat|url|file|format|version|message|result|error",
);

/**
 * Names nameless lines by the one field that may hold a name, under a key that does not say so. They carry a doubt, as
 * they do if there are several such fields and none is taken.
 */
export function withGuessedName(lines: TextLine[], fields: readonly Field[]): TextLine[] {
  if (lines.some(({ name }) => name) || !areOfOneSatellite(lines)) return lines;
  const [first, second] = fields.filter(({ key, text }) => mayBeName(text) && !KNOWN_FIELD.test(plainKey(key)));
  if (!first) return lines;
  const taken = second ? "the number stands for it" : `${describe(first.key)} is taken for it`;
  const doubt = `no key or heading is known to hold the name, so ${taken}. Call the right one "name".`;
  return lines.map((line) => ({ ...line, doubt, name: second ? "" : first.text }));
}
