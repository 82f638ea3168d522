// The built-in sites. `npm run data` makes their file from the ITU-R maps.

import { readFileSync } from "node:fs";
import { at } from "../base/numerics/arrays.js";
import { packageFile } from "../package.js";
import { type Climate, RAIN_PERCENTS, type RainEdition } from "../physics/climate/climate.js";
import { MOISTURE_PERCENTS } from "./maps/catalogue.js";

/** A site as data/sites.json stores it: a climate with its tables as bare columns, and rain for both P.837 editions. */
export interface SiteFigures extends Omit<Climate, "rainPercent" | "rainRates" | "cloudLiquid" | "waterVapour"> {
  readonly country: string;
  readonly rain: Readonly<Record<RainEdition, { readonly percent: number; readonly mmPerHour: readonly number[] }>>;
  readonly cloudKgPerM2: readonly number[];
  readonly vapourGPerM3: readonly number[];
  readonly vapourKgPerM2: readonly number[];
}

export const SITES: readonly SiteFigures[] = JSON.parse(readFileSync(packageFile("data/sites.json"), "utf8")).sites;

export const SITE_NAMES: readonly string[] = SITES.map((site) => site.name);

/** " White Sands " and "white_sands" both mean white-sands, and "Malargüe" means malargue. */
export function normaliseSiteName(name: string): string {
  return name
    .normalize("NFD")
    .replace(/\p{M}/gu, "")
    .trim()
    .toLowerCase()
    .replace(/[\s_]+/g, "-");
}

/** The climate of one of SITE_NAMES. */
export function siteClimate(name: string, edition: RainEdition = 7): Climate {
  const { country, rain, cloudKgPerM2, vapourGPerM3, vapourKgPerM2, ...place } = at(SITES, SITE_NAMES.indexOf(name));
  return {
    ...place,
    rainPercent: rain[edition].percent,
    rainRates: rain[edition].mmPerHour.map((mmPerHour, i) => ({ percent: at(RAIN_PERCENTS, i), mmPerHour })),
    cloudLiquid: MOISTURE_PERCENTS.map((percent, i) => ({ percent, kgPerM2: at(cloudKgPerM2, i) })),
    waterVapour: MOISTURE_PERCENTS.map((percent, i) => ({
      percent,
      gPerM3: at(vapourGPerM3, i),
      kgPerM2: at(vapourKgPerM2, i),
    })),
  };
}
