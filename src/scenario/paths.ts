import { resolve } from "node:path";
import type { Scenario } from "./schema.js";

/** Makes the path of each file that a scenario names absolute, from a folder. */
export function anchorPaths(scenario: Scenario, folder: string): Scenario {
  const { station, orbit, rain } = scenario;
  const rainRates = station.climate?.rainRates;
  return {
    ...scenario,
    station:
      typeof rainRates === "string"
        ? { ...station, climate: { ...station.climate, rainRates: resolve(folder, rainRates) } }
        : station,
    orbit: orbit.type === "elements" ? { ...orbit, file: resolve(folder, orbit.file) } : orbit,
    rain: "files" in rain ? { ...rain, files: rain.files.map((file) => resolve(folder, file)) } : rain,
  };
}

/** The scenario on a run's own copy of its element sets, which holds just the satellites that were chosen. */
export function withStoredElements<S extends Scenario>(scenario: S, file: string): S {
  if (scenario?.orbit?.type !== "elements") return scenario;
  const { satellites, ...orbit } = scenario.orbit;
  return { ...scenario, orbit: { ...orbit, file } };
}
