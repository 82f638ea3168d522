// The fit of EXCELL cells takes longer than a short campaign does, so the build makes those of the built-in sites.

import { readFileSync, writeFileSync } from "node:fs";
import { packageFile } from "../package.js";
import type { Climate } from "../physics/climate/climate.js";
import type { CellField, FittedRain, Profile } from "../physics/rain/field.js";

const FILE = packageFile("build/excell-fits.json");

type Fit = FittedRain<CellField>;

let fits: Readonly<Record<string, Fit>> | undefined;

/** All that a fit depends on. A site's name would not do, as a scenario may change any of its figures. */
export function fitKey({ rainPercent, rainRates }: Climate, profile: Profile): string {
  return [profile, rainPercent, ...rainRates.flatMap(({ percent, mmPerHour }) => [percent, mmPerHour])].join();
}

export function writeReadyFits(entries: readonly (readonly [key: string, fit: Fit])[]): void {
  writeFileSync(FILE, JSON.stringify(Object.fromEntries(entries)));
}

/** Just what `fitExcell` would give, if the build has made it. */
export function readyFit(key: string): Fit | undefined {
  fits ??= JSON.parse(readFileSync(FILE, "utf8"));
  return fits?.[key];
}
