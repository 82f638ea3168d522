// The kernels' rain attenuation against the float64 reference, sample by sample. Misses are rare, so this takes many.

import { makePlan } from "../src/campaign/plan.js";
import { createSimulator, type ScenarioInput } from "../src/index.js";
import { at } from "../src/numerics/arrays.js";
import { referencePath, shareOfRainTolerance } from "../test/reference/path.js";
import { DEFAULT_SLOPES, slopeAt } from "../test/reference/statistics.js";
import { atMost, type Check, exceeded, floats, polar, within } from "./check.js";

const SAMPLES_PER_CASE = 1e6;
const FREQUENCY_GHZ = 27.5;

const tampa = { site: "tampa" };
const goldhirsh = { model: "goldhirsh" } as const;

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
  "Svalbard, 800 km": { station: { site: "svalbard" }, orbit: polar(800) },
  "Louvain-la-Neuve, 800 km": { station: { site: "louvain-la-neuve" }, orbit: polar(800) },
  "goldhirsh, Tampa, 800 km": { station: tampa, orbit: polar(800), rain: goldhirsh },
  "goldhirsh, Tampa, fixed at 52°": { station: tampa, orbit: { type: "fixed", elevationDeg: 52 }, rain: goldhirsh },
  "goldhirsh, White Sands, 400 km": { station: { site: "white-sands" }, orbit: polar(400), rain: goldhirsh },
};

function addSlopes(slopes: number[], rainDb: ArrayLike<number>): void {
  for (let sample = 0; sample < rainDb.length; sample++) {
    const slope = slopeAt({ rainDb }, sample, DEFAULT_SLOPES);
    if (slope !== undefined) slopes.push(Math.abs(slope));
  }
}

export async function* pathIntegral(): AsyncGenerator<Check> {
  for (const [name, settings] of Object.entries(CASES)) {
    const scenario: ScenarioInput = {
      ...settings,
      links: [{ frequencyGhz: FREQUENCY_GHZ }],
      campaign: { weather: "rain", seed: name },
      output: { columns: ["rain_db"] },
    };
    const [plan, simulator] = [await makePlan(scenario), await createSimulator(scenario)];
    const slopes: number[] = [];
    const exactSlopes: number[] = [];
    let worst = 0;
    for (let pass = 0, samples = 0; samples < SAMPLES_PER_CASE; pass++) {
      const rainDb = floats(simulator.pass(pass), "rain_db");
      const exactDb = referencePath(plan, pass).rainDb(FREQUENCY_GHZ, 45);
      worst = exactDb.reduce((most, exact, i) => Math.max(most, shareOfRainTolerance(at(rainDb, i), exact)), worst);
      addSlopes(slopes, rainDb);
      addSlopes(exactSlopes, exactDb);
      samples += exactDb.length;
    }
    yield atMost(`${name}: worst share of 0.02 dB + 0.5 %`, worst, 1);
    const [sorted, exactSorted] = [Float64Array.from(slopes).sort(), Float64Array.from(exactSlopes).sort()];
    for (const percent of [10, 1, 0.1]) {
      yield within(
        `${name}: slope at ${percent} %`,
        exceeded(sorted, percent / 100),
        exceeded(exactSorted, percent / 100),
        2,
      );
    }
  }
}
