// Measures the cost of a budget, ACM and site diversity, in whole runs of the built command.

import { compare, ROUNDS, runCommand } from "./command.js";

export const BUDGET = { eirpDbw: 35, gainOverTemperatureDbPerK: 25, symbolRateMbaud: 100, receiverTemperatureK: 250 };

const PATHS = {
  "800 km": { orbit: { type: "circular", altitudeKm: 800 } },
  "800 km, no rain": { "campaign.weather": "clear" },
  // The range is like the low orbit's, so that Es/N0 falls among the modes' thresholds.
  "fixed at 52°": { orbit: { type: "fixed", elevationDeg: 52, rangeKm: 1500 } },
};

/** Diversity stations on a circle of radius 15 km. */
const stations = (count: number): object[] =>
  Array.from({ length: count }, (_, i) => ({ eastKm: 15 * Math.sin(i), northKm: 15 * Math.cos(i) }));

const FEATURES = {
  "a budget": { "links.0.budget": { ...BUDGET, requiredEsn0Db: 5 } },
  "a budget with ACM": { "links.0.budget": { ...BUDGET, acm: {} } },
  "1 further station": { diversity: stations(1) },
  "8 further stations": { diversity: stations(8) },
};

const asFlags = (settings: object): string[] =>
  Object.entries(settings).flatMap(([key, value]) => ["--set", `${key}=${JSON.stringify(value)}`]);

export function benchFeatures(scratch: string): void {
  console.log(`\nTime with a feature against none, one thread, 7e7 s: median of ${ROUNDS} rounds`);
  for (const [path, base] of Object.entries(PATHS)) {
    const secondsWith = (settings: object): number =>
      runCommand(scratch, 7e7, 1, "--no-samples", ...asFlags({ ...base, ...settings })).seconds;
    for (const [name, settings] of Object.entries(FEATURES)) {
      compare(`${name}, ${path}`, "s", 1, () => [secondsWith(settings), secondsWith({})]);
    }
  }
}
