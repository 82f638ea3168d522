// Pairs the lines of a text into two-line element sets, and gives each set its name.

import { InputError } from "../../base/errors.js";
import { describe } from "../../base/suggest.js";
import { numberedLines } from "../text/text-file.js";
import { type FoundSets, identity } from "./found-sets.js";
import { checkLine1, LINE_LENGTH, readPair } from "./tle-lines.js";
import { nameIn, rivalsIn, withLineBefore } from "./tle-names.js";
import { type Naming, settleNames } from "./tle-rival-names.js";

/** A line of text, or a TLE line that was taken from a record. */
export interface TextLine {
  readonly line: number;
  /** For a record with no TLE, its catalogue number if it gives one. */
  readonly content: string;
  /** Set if it is already known: "1" or "2", "inside" for a TLE among other text, or "none" for a record with no TLE. */
  readonly kind?: string | undefined;
  /** The name that the line's record gives, or "" if it gives none. If undefined, the line before gives it. */
  readonly name?: string | undefined;
  /** Other texts that may be the name. undefined in a plain list of sets, where there can be none. */
  readonly rivals?: readonly string[] | undefined;
  /** What is doubtful about the line's record, and what is wrong with it. */
  readonly doubt?: string | undefined;
  readonly problem?: string;
}

/**
 * Matches a TLE line loosely, so that a damaged one is refused and not skipped as other text. The last alternative
 * matches a line that has lost all its spaces.
 */
const LOOKS_LIKE =
  /^([12])(?:\s+(?:[A-Z]?\d{4,5}[A-Z]\b|.{1,30}\d\.\d{4}.{1,40}\.\d{4}|\w{1,6}.{0,20}\d{5}\.\d{8})|[\w.+-]{50,68}$)/i;
export const LINE_1_INSIDE = /\b1 {1,5}\w{1,6} .{0,12}\d{5}\.\d{8} /;

export function kindOf(content: string): string | undefined {
  return LOOKS_LIKE.exec(content)?.[1] ?? (LINE_1_INSIDE.test(content) && content[0] !== "#" ? "inside" : undefined);
}

/** Every catalogue number that follows a line number. Lines that ran together have more than one. */
export function numbersIn(content: string): string[] {
  const numbers = content.slice(0, 1000).matchAll(/(?:^[12]\s+|[12] (?=\w{5}[A-Z] ))([A-Z]\d{4}|\d{1,5})[A-Z]?\s/gi);
  return Array.from(numbers, ([, number = ""]) => number);
}

/** Removes the quoting that an email or a spreadsheet added to a line. */
export function bare(line: string): string {
  return line
    .replace(/&nbsp;|&#160;/gi, " ")
    .trim()
    .replace(/^(> {0,9}){1,9}/, "")
    .replace(/[,;]{1,99}$/, "")
    .replace(/^"(.*)"$/, "$1")
    .trim();
}

/** Yields each non-empty line of a text that begins on `firstLine` of its file. */
export function* plainLines(text: string, firstLine = 1): Generator<TextLine> {
  for (const [line, raw] of numberedLines(text)) {
    const content = bare(raw);
    if (content !== "") yield { line: firstLine + line - 1, content };
  }
}

/** Removes the numbers that some programs add after a TLE's last column. */
function withoutTail(line: string): string {
  const hasTail = /^(1.{22}\..{10}\..{34}|2.{10}\..{42}\..{14})(\s+[-\d.]+){1,3}$/.test(line);
  return (hasTail ? line.slice(0, LINE_LENGTH) : line.slice(0, 1000)).replaceAll("−", "-");
}

const AMONG_TEXT = "has a TLE among other text. Put each of its two lines on a line or in a cell of its own.";

export function readTle(lines: Iterable<TextLine>, file: string, found: FoundSets, ignoreChecksums: boolean): void {
  // A whole file of records may be on one line, so their places also give the name.
  const placeOf = ({ line }: TextLine, name?: string): string =>
    `${file}, line ${line}${name ? ` (${describe(name)})` : ""}`;
  /** The last few lines of other text, the nearest first. */
  let before: readonly string[] = [];
  const namings: Naming[] = [];
  let open: TextLine | undefined;

  const addDamaged = (problem: string, parts: TextLine[], names: string[]): void => {
    // Where files were joined, the next set's name may have stuck to the end of a line.
    const stuck = parts.map(({ content }) => nameIn(content.slice(LINE_LENGTH)).replace(/^\d+$/, ""));
    const numbers = parts.flatMap(({ content }) => numbersIn(content));
    found.addDamaged(problem, identity([...names, ...stuck], numbers));
  };
  const addAlone = (line: TextLine, kind: number): void => {
    const problem = `line ${kind} of a TLE has no line ${3 - kind} ${kind === 1 ? "after" : "before"} it.`;
    const place = placeOf(line, line.name);
    // What stands before a lone line 2 may be the remains of line 1, with the name above that.
    const names = line.name === undefined ? before.slice(0, kind).map(nameIn) : [line.name];
    const ownProblem = kind === 1 ? problemOf(() => checkLine1(withoutTail(line.content), place)) : undefined;
    addDamaged(ownProblem ?? `${place}: ${problem}`, [line], names);
    [open, before] = [undefined, []];
  };
  const addPair = (first: TextLine, second: TextLine): void => {
    const name = first.name ?? nameIn(before[0] ?? "");
    const rivals = first.name === undefined ? rivalsIn(before) : first.rivals;
    const setCount = found.sets.length;
    const places = [placeOf(first, first.name), placeOf(second, first.name)] as const;
    const problem = problemOf(() => {
      if (first.problem) throw new InputError(`${places[0]}: ${first.problem}`);
      const texts = [withoutTail(first.content), withoutTail(second.content)] as const;
      const { fields, doubt } = readPair(texts, places, ignoreChecksums);
      const doubts = [doubt, first.doubt].filter((one) => one !== undefined);
      const all = new Map([["OBJECT_NAME", name], ...fields[0], ...fields[1]]);
      found.add(all, (key) => places[fields[1].has(key) ? 1 : 0], { doubts });
    });
    if (problem) addDamaged(problem, [first, second], [name, ...(rivals ?? []).map(nameIn)]);
    const set = found.sets[setCount];
    if (set && rivals) namings.push({ set, name, rivals });
    [open, before] = [undefined, []];
  };

  for (const line of lines) {
    const { content } = line;
    // After a line 1, little is asked of a line 2, but a name such as 2019-032C must not pass for one.
    const kind = line.kind ?? (open && /^2(\s|$|.{30})/.test(content) ? "2" : kindOf(content));
    if (open && kind === "2") {
      addPair(open, line);
      continue;
    }
    if (open) addAlone(open, 1);
    if (kind === "1") open = line;
    else if (kind === "2") addAlone(line, 2);
    else if (kind === "none") found.emptyRecords.push({ line: line.line, ...identity([line.name], [content]) });
    else if (kind === "inside") found.addDamaged(`${placeOf(line)}: ${AMONG_TEXT}`, identity([], []));
    else before = withLineBefore(before, content);
  }
  if (open) addAlone(open, 1);
  settleNames(namings, found);
}

/** The message of the InputError that `read` throws, if it throws one. */
function problemOf(read: () => unknown): string | undefined {
  try {
    read();
    return undefined;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return error.message;
  }
}
