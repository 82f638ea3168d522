// Parses the two lines of a TLE. Fields are matched by pattern and not by column, so spaces lost in copying do no harm.
// The checksum does not count spaces either. A line that no checksum vouches for must keep its columns, though, since
// only they would show a lost or added digit.

import { InputError } from "../../base/errors.js";
import { at } from "../../base/numerics/arrays.js";
import { MS_PER_DAY } from "../../base/numerics/time.js";
import { describe } from "../../base/suggest.js";
import { epochText, type Fields, readCatalogNumber, tidyName } from "./element-set.js";

export const LINE_LENGTH = 69;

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
  for (let i = 0; i < line.length - 1; i++) {
    const digit = line.charCodeAt(i) - "0".charCodeAt(0);
    total += digit >= 0 && digit <= 9 ? digit : Number(line[i] === "-");
  }
  return total % 10;
}

/** Matches a line whose fields all stand in the standard's columns, whatever is in the checksum's, if it has one. */
const IN_COLUMNS = [
  /^1 [\w ]{4}\d[A-Z ] .{8} [\d ]{5}\.\d{8} .{10} .{8} .{8} [\d ] [\d ]{4}\S?$/i,
  /^2 [\w ]{4}\d( [\d ]{3}\.\d{4}){2} [\d ]{6}\d( [\d ]{3}\.\d{4}){2} [\d ]{2}\.\d{8}[\d ]{5}\S?$/i,
];

const isInColumns = (line: string): boolean => IN_COLUMNS.some((columns) => columns.test(line));
const lacksChecksum = (line: string): boolean => line.length === LINE_LENGTH - 1 && isInColumns(line);

type Groups = Partial<Record<string, string>>;

function match(line: string, kind: number, place: string): Groups {
  const groups = (text: string): Groups | undefined =>
    (kind === 1 ? LINE_1 : LINE_2).exec(withZeros(text).replace(/\s+/g, " "))?.groups;
  // The patterns expect a digit in the checksum's column.
  const needsDigit = (line.length < LINE_LENGTH || /\D$/.test(line)) && isInColumns(line);
  const fields = groups(needsDigit ? `${line.slice(0, LINE_LENGTH - 1)}0` : line);
  if (fields) return fields;
  const causes = "It may be cut short, wrapped or mistyped, or have lost its spacing.";
  throw new InputError(`${place}: ${describe(line)} is not a whole line ${kind} of a TLE. ${causes}`);
}

const hasRightChecksum = (line: string): boolean => String(checksum(line)) === line.at(-1);

function checksumProblem(line: string): string {
  const found = lacksChecksum(line)
    ? "the line has no checksum, but the other line of its set is longer"
    : `the checksum is ${tidyName(line.slice(-1))}, but the line's digits give ${checksum(line)}`;
  const remedy = "If the elements are right, as when a script wrote them, set orbit.ignoreChecksums to true.";
  return `${found}. The line was changed or cut short.${isInColumns(line) ? ` ${remedy}` : ""}`;
}

const OUT_OF_COLUMNS =
  `the fields are not in the standard's ${LINE_LENGTH} columns, so the line may have lost or gained a character. ` +
  "Such a line is read only if both checksums of its set are right, whatever orbit.ignoreChecksums says.";
const NO_CHECKSUMS = "the TLE lines have no checksums, so a mistyped digit would go unnoticed.";
const ONE_SHORT = "one TLE line is a character short. Check it, since a checksum does not show a lost zero.";

type Two<T> = readonly [T, T];

/** Throws unless checksums or columns vouch for both lines. Returns what doubt remains, if any. */
function vouch(lines: Two<string>, places: Two<string>, ignoreChecksums: boolean): string | undefined {
  // If only one of the two lacks its checksum, that line has more likely lost a character.
  if (lines.every(lacksChecksum)) return ignoreChecksums ? undefined : NO_CHECKSUMS;
  const wrong = lines.findIndex((line) => !hasRightChecksum(line));
  if (wrong < 0) {
    const isOneShort = lines[0].length + lines[1].length === 2 * LINE_LENGTH - 1 && lines.some(isInColumns);
    return isOneShort ? ONE_SHORT : undefined;
  }
  const shifted = lines.findIndex((line) => !isInColumns(line));
  if (shifted >= 0 && (ignoreChecksums || lines.some(lacksChecksum))) {
    throw new InputError(`${places[shifted]}: ${OUT_OF_COLUMNS}`);
  }
  if (!ignoreChecksums) throw new InputError(`${places[wrong]}: ${checksumProblem(at(lines, wrong))}`);
  return undefined;
}

/** The fields of a TLE's line 1, by OMM keyword. */
function fieldsOfLine1(
  { NORAD_CAT_ID = "", year, day, fraction, drag = "", type = "" }: Groups,
  place: string,
): Fields {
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
function fieldsOfLine2(groups: Groups): Fields {
  const fields = new Map(Object.entries(groups) as [string, string][]);
  return fields.set("ECCENTRICITY", `.${fields.get("ECCENTRICITY")?.padStart(7, "0")}`);
}

/** Throws an InputError if the text is not a whole line 1, whatever its checksum. */
export function checkLine1(line: string, place: string): void {
  match(line, 1, place);
}

/** Reads the fields of both lines of a set, or throws an InputError that begins with the place of the line at fault. */
export function readPair(
  lines: Two<string>,
  places: Two<string>,
  ignoreChecksums: boolean,
): { fields: Two<Fields>; doubt: string | undefined } {
  const groups = [match(lines[0], 1, places[0]), match(lines[1], 2, places[1])] as const;
  const doubt = vouch(lines, places, ignoreChecksums);
  const [first, second] = [fieldsOfLine1(groups[0], places[0]), fieldsOfLine2(groups[1])];
  const [number = "", other = ""] = [second, first].map((fields) => fields.get("NORAD_CAT_ID"));
  if (number !== other && readCatalogNumber(number) !== readCatalogNumber(other)) {
    throw new InputError(
      `${places[1]}: line 2 is of object ${number}, but the line 1 before it is of object ${other}.`,
    );
  }
  return { fields: [first, second], doubt };
}
