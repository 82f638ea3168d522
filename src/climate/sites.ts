import { at } from "../numerics/arrays.js";
import type { Climate } from "./climate.js";
import { MOISTURE_PERCENTS, RAIN_PERCENTS, SITE_FIGURES } from "./site-figures.js";

export const SITE_NAMES: readonly string[] = SITE_FIGURES.map((site) => site.name);

/** " White Sands " and "white_sands" both mean white-sands. */
export function normaliseSiteName(name: string): string {
  return name
    .trim()
    .toLowerCase()
    .replace(/[\s_]+/g, "-");
}

/** The climate of one of SITE_NAMES. */
export function siteClimate(name: string): Climate {
  const { rainMmPerHour, cloudKgPerM2, vapourGPerM3, vapourKgPerM2, ...place } = at(
    SITE_FIGURES,
    SITE_NAMES.indexOf(name),
  );
  return {
    ...place,
    rainRates: rainMmPerHour.map((mmPerHour, i) => ({ percent: at(RAIN_PERCENTS, i), mmPerHour })),
    cloudLiquid: MOISTURE_PERCENTS.map((percent, i) => ({ percent, kgPerM2: at(cloudKgPerM2, i) })),
    waterVapour: MOISTURE_PERCENTS.map((percent, i) => ({
      percent,
      gPerM3: at(vapourGPerM3, i),
      kgPerM2: at(vapourKgPerM2, i),
    })),
  };
}
