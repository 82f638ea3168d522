// One satellite's mean elements at one epoch. satellite.js checks nothing, so every format's values are checked here.

import { InputError } from "../../base/errors.js";
import { describe } from "../../base/suggest.js";
import { isSpaceAge, readNumber, readTimeMs } from "../../base/values.js";
import type { ElementSet } from "../../physics/orbit/element-set.js";

export const MAX_CATALOG_NUMBER = 999_999_999;
const MAX_NAME_LENGTH = 100;

/** The least and greatest value of each, and its unit. */
const RANGES = {
  MEAN_MOTION: [0.01, 18, " revolutions a day"],
  ECCENTRICITY: [0, 0.9999999, ""],
  INCLINATION: [0, 180, "°"],
  RA_OF_ASC_NODE: [-360, 360, "°"],
  ARG_OF_PERICENTER: [-360, 360, "°"],
  MEAN_ANOMALY: [-360, 360, "°"],
  BSTAR: [-1000, 1000, " per Earth radius"],
} as const;

/** What SGP4 takes for granted. A file need not say so, but must not say otherwise. */
const ASSUMED = {
  CENTER_NAME: [/^earth$/i, "EARTH"],
  REF_FRAME: [/^teme/i, "TEME"],
  TIME_SYSTEM: [/^utc$/i, "UTC"],
  MEAN_ELEMENT_THEORY: [/^(sgp\/)?s[gd]p4(\/sdp4)?$|^tle$/i, "SGP4"],
  EPHEMERIS_TYPE: [/^([0-3]([.,]0+)?|s[gd]p4?)$/i, "0"],
} as const;

/** A set as a file spells it, by OMM keyword in capitals. */
export type Fields = ReadonlyMap<string, string>;

/** Takes each set of a file. `placeOf` words where a field, or else the set, stands. */
export type AddSet = (fields: Fields, placeOf: (key: string) => string) => void;

export const KEYWORDS: ReadonlySet<string> = new Set([
  "OBJECT_NAME",
  "NORAD_CAT_ID",
  "EPOCH",
  ...Object.keys(RANGES),
  ...Object.keys(ASSUMED),
]);

export function epochText(timeMs: number): string {
  const microseconds = Math.round(1000 * timeMs);
  const beyondMs = ((microseconds % 1000) + 1000) % 1000;
  return new Date((microseconds - beyondMs) / 1000).toISOString().replace("Z", `${String(beyondMs).padStart(3, "0")}Z`);
}

/** Digits, or Alpha-5: a letter other than I and O for the ten-thousands from 10 on, and four digits. */
export function readCatalogNumber(text: string): number | undefined {
  const [, letter, digits] = /^([A-HJ-NP-Z](?=\d{4}$))?\+?(\d{1,9})(?:[.,]0)?$/.exec(text.trim().toUpperCase()) ?? [];
  if (digits === undefined) return undefined;
  return Number(digits) + (letter ? 10_000 * (10 + "ABCDEFGHJKLMNPQRSTUVWXYZ".indexOf(letter)) : 0);
}

/** One line, with single spaces. */
export function tidyName(name: string): string {
  return name.replace(/[\s\p{Cc}]+/gu, " ").trim();
}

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

  // A minute is 450 km of a low orbit, so the seconds must be there.
  const timeMs = /\d:\d\d:\d\d/.test(given("EPOCH")) ? readTimeMs(given("EPOCH")) : undefined;
  if (timeMs === undefined || !isSpaceAge(timeMs)) {
    return refuse("EPOCH", "a time such as 2026-05-30T12:00:00.123456. A spreadsheet may have changed it");
  }
  const numbers = Object.entries(RANGES).map(([key, [min, max, unit]]) => {
    const value = readNumber(given(key)) ?? Number.NaN;
    return [key, value >= min && value <= max ? value + 0 : refuse(key, `a number from ${min} to ${max}${unit}`)];
  });
  const name = tidyName(given("OBJECT_NAME").slice(0, MAX_NAME_LENGTH));
  return {
    // Through a buffer, so that the name does not keep the whole file's text in memory.
    OBJECT_NAME: Buffer.from(name || String(catalogNumber)).toString(),
    NORAD_CAT_ID: catalogNumber,
    EPOCH: epochText(timeMs),
    ...(Object.fromEntries(numbers) as Record<keyof typeof RANGES, number>),
  };
}
