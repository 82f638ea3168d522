// Builds one satellite's mean elements from a file's fields, in any format. satellite.js checks no values, so this
// does.

import { InputError } from "../../base/errors.js";
import { describe } from "../../base/suggest.js";
import { isSpaceAge, readNumber, readTimeMs } from "../../base/values.js";
import type { ElementSet } from "../../physics/orbit/element-set.js";

export const MAX_CATALOG_NUMBER = 999_999_999;
const MAX_NAME_LENGTH = 100;

/** The minimum, maximum and unit of each numeric field. */
const RANGES = {
  MEAN_MOTION: [0.01, 18, " revolutions a day"],
  ECCENTRICITY: [0, 0.9999999, ""],
  INCLINATION: [0, 180, "°"],
  RA_OF_ASC_NODE: [-360, 360, "°"],
  ARG_OF_PERICENTER: [-360, 360, "°"],
  MEAN_ANOMALY: [-360, 360, "°"],
  BSTAR: [-1000, 1000, " per Earth radius"],
} as const;

/** What SGP4 assumes, as a pattern and the value to ask for. A file may omit these fields, but not contradict them. */
const ASSUMED = {
  CENTER_NAME: [/^earth$/i, "EARTH"],
  REF_FRAME: [/^teme/i, "TEME"],
  TIME_SYSTEM: [/^utc$/i, "UTC"],
  MEAN_ELEMENT_THEORY: [/^(sgp\/)?s[gd]p4(\/sdp4)?$|^tle$/i, "SGP4"],
  EPHEMERIS_TYPE: [/^([0-3]([.,]0+)?|s[gd]p4?)$/i, "0"],
} as const;

/** The text of one element set's fields, by upper-case OMM keyword. */
export type Fields = ReadonlyMap<string, string>;

/** The keywords that every OMM must have. */
export const NEEDED_KEYWORDS: readonly string[] = ["NORAD_CAT_ID", "EPOCH", ...Object.keys(RANGES)];

export const KEYWORDS: ReadonlySet<string> = new Set(["OBJECT_NAME", ...NEEDED_KEYWORDS, ...Object.keys(ASSUMED)]);

/** Formats a time as ISO 8601 in UTC, to the microsecond. */
export function epochText(timeMs: number): string {
  const microseconds = Math.round(1000 * timeMs);
  const beyondMs = ((microseconds % 1000) + 1000) % 1000;
  return new Date((microseconds - beyondMs) / 1000).toISOString().replace("Z", `${String(beyondMs).padStart(3, "0")}Z`);
}

/** Parses a catalogue number: digits, or Alpha-5, where a letter (not I or O) gives the ten-thousands from 10 on. */
export function readCatalogNumber(text: string): number | undefined {
  const [, letter, digits] = /^([A-HJ-NP-Z](?=\d{4}$))?\+?(\d{1,9})(?:[.,]0)?$/.exec(text.trim().toUpperCase()) ?? [];
  if (digits === undefined) return undefined;
  return Number(digits) + (letter ? 10_000 * (10 + "ABCDEFGHJKLMNPQRSTUVWXYZ".indexOf(letter)) : 0);
}

/** Puts a name on one line, with single spaces and no control characters. */
export function tidyName(name: string): string {
  return name.replace(/[\s\p{Cc}]+/gu, " ").trim();
}

/** The form in which names are compared. */
export const comparableName = (name: string): string => tidyName(name).toLowerCase();

/** Checks a file's fields and converts them to an element set. Throws an InputError that says where a bad field is. */
export function elementSet(fields: Fields, placeOf: (key: string) => string): ElementSet {
  const given = (key: string): string => fields.get(key)?.trim() ?? "";
  const refuse = (key: string, wanted: string): never => {
    const found = given(key) === "" ? "is missing. It must be" : `is ${describe(given(key))}, but must be`;
    throw new InputError(`${placeOf(key)}: ${key} ${found} ${wanted}.`);
  };
  for (const [key, [pattern, wanted]] of Object.entries(ASSUMED)) {
    if (given(key) !== "" && !pattern.test(given(key))) refuse(key, `${wanted}: only elements for SGP4 can be used`);
  }
  const catalogNumber =
    readCatalogNumber(given("NORAD_CAT_ID")) ?? refuse("NORAD_CAT_ID", "a whole number of up to nine digits");

  // A satellite in low orbit moves 450 km in a minute, so the epoch must give its seconds.
  const timeMs = /\d:\d\d:\d\d/.test(given("EPOCH")) ? readTimeMs(given("EPOCH")) : undefined;
  if (timeMs === undefined || !isSpaceAge(timeMs)) {
    return refuse("EPOCH", "a time such as 2026-05-30T12:00:00.123456. A spreadsheet may have changed it");
  }
  const numbers = Object.entries(RANGES).map(([key, [min, max, unit]]) => {
    const value = readNumber(given(key)) ?? Number.NaN;
    return [key, value >= min && value <= max ? value + 0 : refuse(key, `a number from ${min} to ${max}${unit}`)];
  });
  return {
    OBJECT_NAME: keptName(given("OBJECT_NAME"), catalogNumber),
    NORAD_CAT_ID: catalogNumber,
    EPOCH: epochText(timeMs),
    ...(Object.fromEntries(numbers) as Record<keyof typeof RANGES, number>),
  };
}

/** A set's name, or else its number. It is copied, because a substring would keep the whole file's text in memory. */
export function keptName(name: string, catalogNumber: number): string {
  return Buffer.from(tidyName(name.slice(0, MAX_NAME_LENGTH)) || String(catalogNumber)).toString();
}
