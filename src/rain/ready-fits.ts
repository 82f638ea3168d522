// The fit of EXCELL cells takes longer than a short campaign does, so the build makes those of the built-in sites.

import { readFileSync, writeFileSync } from "node:fs";
import type { Climate } from "../climate/climate.js";
import { rainDistribution } from "../climate/rain-distribution.js";
import { packageFile } from "../package.js";
import { fitExcell } from "./excell.js";
import type { FittedRain } from "./field.js";

const FILE = packageFile("build/excell-fits.json");

let fits: Readonly<Record<string, FittedRain>> | undefined;

/** All that a fit depends on. A site's name would not do, as a scenario may change any of its figures. */
function keyOf({ rainPercent, rainRates }: Climate): string {
  return [rainPercent, ...rainRates.flatMap(({ percent, mmPerHour }) => [percent, mmPerHour])].join();
}

export function writeReadyFits(climates: readonly Climate[]): void {
  const entries = climates.map((climate) => [keyOf(climate), fitExcell(rainDistribution(climate))]);
  writeFileSync(FILE, JSON.stringify(Object.fromEntries(entries)));
}

/** Just what `fitExcell` would give, if the build has made it. */
export function readyFit(climate: Climate): FittedRain | undefined {
  fits ??= JSON.parse(readFileSync(FILE, "utf8"));
  return fits?.[keyOf(climate)];
}
