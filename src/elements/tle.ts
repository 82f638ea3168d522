// Two-line element sets, wherever they stand in a text. Fields are found by their form and not by their column, so
// spaces that were lost in copying do no harm; the checksum does not count them.

import { InputError } from "../errors.js";
import { describe } from "../input/suggest.js";
import { MS_PER_DAY } from "../input/values.js";
import { type AddSet, epochText, readCatalogNumber } from "./element-set.js";

const LINE_LENGTH = 69;
const MAX_NAME_LINE_LENGTH = 100;

const NUMBER = /(?<number>[A-Z]\d{4}|\d{1,5})/.source;
const exponential = (name: string): string => `(?<${name}>[+-]?\\d{1,6})(?<${name}Power>[ +-]\\d)`;

const LINE_1 = new RegExp(
  [
    `^1 ${NUMBER}(?: ?[A-Z](?= ))?(?: [\\w -]{1,9}?)??`,
    / (?<year>\d\d) ?(?<day>\d{1,3}\.\d{1,9})/.source,
    / [+-]?\d?\.\d{1,9}/.source,
    `(?: ${exponential("rate")})? ${exponential("drag")}`,
    /(?: (?<type>\d))? \d{1,5}$/.source,
  ].join(""),
  "i",
);

const angle = (name: string): string => ` (?<${name}>\\d{0,3}\\.\\d{1,6})`;

const LINE_2 = new RegExp(
  [
    `^2 ${NUMBER}${angle("INCLINATION")}${angle("RA_OF_ASC_NODE")}`,
    / (?<ECCENTRICITY>\d{1,7})/.source,
    `${angle("ARG_OF_PERICENTER")}${angle("MEAN_ANOMALY")}`,
    / (?<MEAN_MOTION>\d{0,2}\.\d{8}) ?\d{0,5} ?\d$/.source,
  ].join(""),
  "i",
);

/** Looser than the two above, so that a damaged line is refused and not passed over as other text. */
const LOOKS_LIKE =
  /^(?<kind>[12]) ?(?:[A-Z]?\d{4,5}[A-Z]\b|\w{1,6}.{0,20}\d\.\d{4}.*\d\.\d{4}|\w{1,6}.{0,20}\d{5}\.\d{8})/i;

/** Without quoting marks from a mail, anything past the last column, and runs of spaces. */
function plain(line: string): string {
  const bare = line.slice(0, 1000).replace(/^[\s>]+(?=[12]\s)/, "");
  const hasTail = /\s/.test(bare[LINE_LENGTH] ?? "") && /^(1.{22}\..{10}\.|2.{10}\..{42}\.)/.test(bare);
  return (hasTail ? bare.slice(0, LINE_LENGTH) : bare).replaceAll("−", "-").replace(/\s+/g, " ").trim();
}

function checksum(line: string): number {
  let total = 0;
  for (const character of line.slice(0, -1)) total += character === "-" ? 1 : Number(character) || 0;
  return total % 10;
}

function fieldsOf(line: string, kind: 1 | 2, place: string): Record<string, string | undefined> {
  const fields = (kind === 1 ? LINE_1 : LINE_2).exec(line)?.groups;
  if (!fields) {
    const causes = "It may be cut short or wrapped, or have lost its spacing. Copy it again.";
    throw new InputError(`${place}: ${describe(line)} is not a whole line ${kind} of a TLE. ${causes}`);
  }
  if (String(checksum(line)) !== line.at(-1)) {
    const found = `the checksum is ${line.at(-1)}, but the line's digits give ${checksum(line)}`;
    throw new InputError(`${place}: ${found}. The line was changed or cut short. Copy it again.`);
  }
  return fields;
}

function epochOf({ year = "", day = "" }: Record<string, string | undefined>, place: string): string {
  const fullYear = Number(year) + (Number(year) < 57 ? 2000 : 1900);
  if (Number(day) >= 367) throw new InputError(`${place}: the epoch is on day ${day}, which no year has.`);
  return epochText(Date.UTC(fullYear, 0) + (Number(day) - 1) * MS_PER_DAY);
}

/** The line before a set is its name, unless it is plainly something else. */
function nameIn(line: string): string {
  const isProse = line.length > MAX_NAME_LINE_LENGTH || /^#|^```|:$|^[-=*_ ]+$|<pre[^>]*>$/i.test(line);
  return isProse ? "" : line.replace(/^(> ?)*(0 )?/, "");
}

export function readTle(text: string, file: string, add: AddSet): void {
  const placeOf = (line: number): string => `${file}, line ${line}`;
  const alone = (line: number, kind: number): InputError =>
    new InputError(
      `${placeOf(line)}: line ${kind} of a TLE has no line ${3 - kind} ${kind === 1 ? "after" : "before"} it.`,
    );
  let before = "";
  let open: { line: number; fields: Record<string, string | undefined> } | undefined;

  let line = 0;
  for (const [raw] of text.matchAll(/[^\n]*\n?/g)) {
    line++;
    const content = raw.length > 1 ? plain(raw) : "";
    if (content === "") continue;
    const kind = open && content.startsWith("2") ? "2" : LOOKS_LIKE.exec(content)?.groups?.kind;
    if (!open) {
      if (kind === "2") throw alone(line, 2);
      if (kind === "1") open = { line, fields: fieldsOf(content, 1, placeOf(line)) };
      else before = content;
      continue;
    }
    if (kind !== "2") throw alone(open.line, 1);

    const [first, firstLine, secondLine] = [open.fields, open.line, line];
    const { number = "", ECCENTRICITY = "", ...angles } = fieldsOf(content, 2, placeOf(line));
    if (readCatalogNumber(number) !== readCatalogNumber(first.number ?? "")) {
      const found = `line 2 is of object ${number}, but the line 1 before it is of object ${first.number}`;
      throw new InputError(`${placeOf(line)}: ${found}.`);
    }
    const [, sign, digits = ""] = /^([+-]?)(.*)/.exec(first.drag ?? "") ?? [];
    const fields = {
      ...angles,
      OBJECT_NAME: nameIn(before),
      NORAD_CAT_ID: number,
      EPOCH: epochOf(first, placeOf(firstLine)),
      // Both have a decimal point before their columns, and may have spaces for their first zeros.
      ECCENTRICITY: `.${ECCENTRICITY.padStart(7, "0")}`,
      BSTAR: `${sign}.${digits.replace(/^0(?=\d{5})/, "").padStart(5, "0")}e${first.dragPower?.trim()}`,
      EPHEMERIS_TYPE: first.type ?? "",
    };
    const isOnLine1 = (key: string): boolean => ["EPOCH", "BSTAR", "EPHEMERIS_TYPE"].includes(key);
    add(new Map(Object.entries(fields)), (key) => placeOf(isOnLine1(key) ? firstLine : secondLine));
    [open, before] = [undefined, ""];
  }
  if (open) throw alone(open.line, 1);
}
