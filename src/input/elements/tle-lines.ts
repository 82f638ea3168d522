// Parses the two lines of a TLE. Fields are matched by pattern and not by column, so spaces lost in copying do no harm.
// The checksum does not count spaces either.

import { InputError } from "../../base/errors.js";
import { MS_PER_DAY } from "../../base/numerics/time.js";
import { describe } from "../../base/suggest.js";
import { epochText } from "./element-set.js";

const NUMBER = /(?<NORAD_CAT_ID>[A-Z]\d{4}|\d{1,5})/.source;
const EXPONENTIAL = /[+-]?\d{1,6}(?:[+-]\d\d?| \d)/.source;

const LINE_1 = new RegExp(
  [
    `^1 ${NUMBER}(?: ?[A-Z](?= ))?(?: [\\w -]{1,9}?)??`,
    / (?<year>\d\d)(?<day>\d{3}| \d\d?)(?<fraction>\.\d{1,9})/.source,
    / [+-]?\d?\.\d{1,9}/.source,
    ` ${EXPONENTIAL} (?<drag>${EXPONENTIAL})`,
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

/** Matches a line 1 whose columns are intact, and captures the epoch's date and the two exponential fields. */
const COLUMNS_1 = /^(1.{17})(.{5})(\..{10}\..{8}) (.{8}) (.{8})( . .{5})$/;

/** Restores the zeros that old sets leave blank in line 1. Only the columns show which field is blank. */
function withZeros(line: string): string {
  const [, head, date = "", middle, rate = "", drag = "", tail] = COLUMNS_1.exec(line) ?? [];
  if (head === undefined) return line;
  const filled = (field: string): string => (/^ *0* *$/.test(field) ? "00000+0" : field);
  return `${head}${date.replaceAll(" ", "0")}${middle} ${filled(rate)} ${filled(drag)}${tail}`;
}

function checksum(line: string): number {
  let total = 0;
  for (const character of line.slice(0, -1)) total += character === "-" ? 1 : Number(character) || 0;
  return total % 10;
}

function match(line: string, kind: 1 | 2, place: string): Partial<Record<string, string>> {
  const fields = (kind === 1 ? LINE_1 : LINE_2).exec(withZeros(line).replace(/\s+/g, " "))?.groups;
  if (!fields) {
    const causes = "It may be cut short, wrapped or mistyped, or have lost its spacing.";
    throw new InputError(`${place}: ${describe(line)} is not a whole line ${kind} of a TLE. ${causes}`);
  }
  if (String(checksum(line)) !== line.at(-1)) {
    const found = `the checksum is ${line.at(-1)}, but the line's digits give ${checksum(line)}`;
    throw new InputError(`${place}: ${found}. The line was changed or cut short.`);
  }
  return fields;
}

/** The fields of a TLE's line 1, by OMM keyword. */
export function readLine1(line: string, place: string): Map<string, string> {
  const { NORAD_CAT_ID = "", year, day, fraction, drag = "", type = "" } = match(line, 1, place);
  if (Number(day) > 366) throw new InputError(`${place}: the epoch is on day ${day}, which no year has.`);
  const yearStartMs = Date.UTC(Number(year) + (Number(year) < 57 ? 2000 : 1900), 0);
  const [, sign, digits = "", power = ""] = /^([+-]?)(\d+)(.*)/.exec(drag) ?? [];
  return new Map([
    ["NORAD_CAT_ID", NORAD_CAT_ID],
    ["EPOCH", epochText(yearStartMs + (Number(`${day}${fraction}`) - 1) * MS_PER_DAY)],
    // BSTAR's mantissa is five columns after an implied decimal point. Its leading zeros may be written as spaces.
    ["BSTAR", `${sign}.${digits.replace(/^0(?=\d{5})/, "").padStart(5, "0")}e${power.trim()}`],
    ["EPHEMERIS_TYPE", type],
  ]);
}

/** The fields of a TLE's line 2, by OMM keyword. */
export function readLine2(line: string, place: string): Map<string, string> {
  const fields = new Map(Object.entries(match(line, 2, place)) as [string, string][]);
  return fields.set("ECCENTRICITY", `.${fields.get("ECCENTRICITY")?.padStart(7, "0")}`);
}
