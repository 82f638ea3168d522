// Checks the kernels' rain attenuation against the float64 reference, sample by sample. Errors beyond the tolerance are
// rare, so each case takes many samples.

import { join } from "node:path";
import { at } from "../src/base/numerics/arrays.js";
import type { Plan } from "../src/engine/plan/plan.js";
import { createSimulator, type ScenarioInput } from "../src/index.js";
import { slopeInterval } from "../src/measures/slopes.js";
import { makePlan } from "../src/run/make-plan.js";
import { referencePath, shareOfRainTolerance } from "../test/reference/path.js";
import { slopeAt } from "../test/reference/statistics.js";
import { hasReferenceData, REFERENCE_FOLDER } from "../test/support/reference-data.js";
import { atMost, type Check, exceeded, floats, polar, within } from "./check.js";

const SAMPLES_PER_CASE = 1e6;
const FEWEST_SLOPES = 1e4;

/** Every case has a link at this frequency, for which the tolerance is stated, and the next of `OTHER_LINKS`. */
const STATED_GHZ = 27.5;
const OTHER_LINKS = [20, 55, 7, 40, 12, 4, 50].map((frequencyGhz, i) => ({ frequencyGhz, tiltDeg: 90 * (i % 2) }));

const tampa = { site: "tampa" };
const goldhirsh = { model: "goldhirsh" } as const;
const radar = (name: string): ScenarioInput["rain"] => ({
  model: "radar",
  files: [join(REFERENCE_FOLDER, "radar", name)],
});

const CASES: Record<string, Omit<ScenarioInput, "links">> = {
  "Tampa, 200 km": { station: tampa, orbit: polar(200) },
  "Tampa, 800 km": { station: tampa, orbit: polar(800) },
  "Tampa, 1500 km": { station: tampa, orbit: polar(1500) },
  "Tampa, fixed at 52°": { station: tampa, orbit: { type: "fixed", elevationDeg: 52 } },
  "Singapore, 550 km, 5° mask": { station: { site: "singapore", minElevationDeg: 5 }, orbit: polar(550) },
  "Singapore, 800 km, 60° mask": { station: { site: "singapore", minElevationDeg: 60 }, orbit: polar(800) },
  "Singapore's rain, exactly overhead": {
    station: { site: "singapore", climate: { latitudeDeg: 0 } },
    orbit: { type: "circular", altitudeKm: 800, inclinationDeg: 0 },
  },
  "Tampa, 8000 km": { station: tampa, orbit: polar(8000) },
  "Tampa, fixed at 10°": { station: tampa, orbit: { type: "fixed", elevationDeg: 10 } },
  "Tampa, fixed at 85°": { station: tampa, orbit: { type: "fixed", elevationDeg: 85 } },
  "Tampa, 550 km, 20 Hz": { station: tampa, orbit: polar(550), campaign: { sampleRateHz: 20 } },
  "Tampa, 1500 km, 0.2 Hz": { station: tampa, orbit: polar(1500), campaign: { sampleRateHz: 0.2 } },
  "Tampa, a real satellite": { station: tampa, orbit: { type: "elements", file: "examples/real-satellite.tle" } },
  "Svalbard, 800 km": { station: { site: "svalbard" }, orbit: polar(800) },
  "Louvain-la-Neuve, 800 km": { station: { site: "louvain-la-neuve" }, orbit: polar(800) },
  "goldhirsh, Tampa, 800 km": { station: tampa, orbit: polar(800), rain: goldhirsh },
  "goldhirsh, Tampa, fixed at 52°": { station: tampa, orbit: { type: "fixed", elevationDeg: 52 }, rain: goldhirsh },
  "goldhirsh, White Sands, 400 km": { station: { site: "white-sands" }, orbit: polar(400), rain: goldhirsh },
  "cellScale 0.5, Tampa, 800 km": { station: tampa, orbit: polar(800), rain: { cellScale: 0.5 } },
  "cellScale 0.1, Tampa, 1500 km": { station: tampa, orbit: polar(1500), rain: { cellScale: 0.1 } },
  "cellScale 2, Tampa, 800 km": { station: tampa, orbit: polar(800), rain: { cellScale: 2 } },
  "cellScale 10, Tampa, fixed at 52°": {
    station: tampa,
    orbit: { type: "fixed", elevationDeg: 52 },
    rain: { cellScale: 10 },
  },
  "gaussianCore, Tampa, 800 km": { station: tampa, orbit: polar(800), rain: { profile: "gaussianCore" } },
  "gaussianCore, Tampa, fixed at 52°": {
    station: tampa,
    orbit: { type: "fixed", elevationDeg: 52 },
    rain: { profile: "gaussianCore" },
  },
  ...(hasReferenceData && {
    "Tampa's radar, 800 km": { station: tampa, orbit: polar(800), rain: radar("mrms_tampa_20190610-002400.asc") },
    "RADOLAN, 550 km": {
      station: { site: "louvain-la-neuve" },
      orbit: polar(550),
      rain: radar("radolan_ry_20140810-2050.asc"),
    },
  }),
};

function addSlopes(slopes: number[], rainDb: ArrayLike<number>, { scenario }: Plan): void {
  const rule = { ...slopeInterval(scenario), thresholdDb: scenario.statistics.fadeThresholdDb };
  for (let sample = 0; sample < rainDb.length; sample++) {
    const slope = slopeAt({ rainDb }, sample, rule);
    if (slope !== undefined) slopes.push(Math.abs(slope));
  }
}

function compareSlopes(name: string, slopes: readonly number[], exactSlopes: readonly number[]): Check[] {
  const [sorted, exactSorted] = [Float64Array.from(slopes).sort(), Float64Array.from(exactSlopes).sort()];
  return [10, 1, 0.1].map((percent) =>
    within(`${name}: slope at ${percent} %`, exceeded(sorted, percent / 100), exceeded(exactSorted, percent / 100), 2),
  );
}

export async function* pathIntegral(): AsyncGenerator<Check> {
  for (const [number, [name, settings]] of Object.entries(CASES).entries()) {
    const links = [{ frequencyGhz: STATED_GHZ, tiltDeg: 45 }, at(OTHER_LINKS, number % OTHER_LINKS.length)];
    const scenario: ScenarioInput = {
      ...settings,
      links,
      campaign: { ...settings.campaign, weather: "rain", seed: name },
      output: { columns: ["rain_db"] },
    };
    const [plan, simulator] = [await makePlan(scenario), await createSimulator(scenario)];
    const found = links.map((link) => ({ ...link, worst: 0, slopes: [] as number[], exactSlopes: [] as number[] }));
    for (let pass = 0, samples = 0; samples < SAMPLES_PER_CASE; pass++) {
      const [column, path] = [floats(simulator.pass(pass), "rain_db"), referencePath(plan, pass)];
      const { length } = path.samples;
      for (const [number, link] of found.entries()) {
        const rainDb = column.subarray(number * length, (number + 1) * length);
        const exactDb = path.rainDb(link.frequencyGhz, link.tiltDeg);
        for (const [i, exact] of exactDb.entries()) {
          link.worst = Math.max(link.worst, shareOfRainTolerance(at(rainDb, i), exact));
        }
        addSlopes(link.slopes, rainDb, plan);
        addSlopes(link.exactSlopes, exactDb, plan);
      }
      samples += length;
    }
    for (const { frequencyGhz, worst, slopes, exactSlopes } of found) {
      yield atMost(`${name}, ${frequencyGhz} GHz: share of 0.02 dB + 0.5 %`, worst, 1);
      // At the lowest frequencies, too few fades pass the threshold.
      if (exactSlopes.length >= FEWEST_SLOPES)
        yield* compareSlopes(`${name}, ${frequencyGhz} GHz`, slopes, exactSlopes);
    }
  }
}
