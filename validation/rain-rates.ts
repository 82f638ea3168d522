// The rain rate at the station, against the site's table.

import { createSimulator, type ScenarioInput } from "../src/index.js";
import { SITE_NAMES, siteClimate } from "../src/input/sites.js";
import { MIN_RAIN_MM_PER_HOUR } from "../src/physics/rain/field.js";
import { makePlan } from "../src/run/make-plan.js";
import { type Check, exceeded, floats, within } from "./check.js";

const PASSES = 2000;

/**
 * Returns a function that gives the rain rate exceeded for a percentage of the year. A very high wind and slow sampling
 * make the samples nearly independent.
 */
async function simulatedRates(site: string, rain: ScenarioInput["rain"]): Promise<(percent: number) => number> {
  const scenario: ScenarioInput = {
    station: { site },
    orbit: { type: "fixed", elevationDeg: 90 },
    links: [{ frequencyGhz: 27.5 }],
    rain,
    wind: { medianKmPerHour: 500, sigmaLn: 0 },
    campaign: { weather: "rain", sampleRateHz: 0.1, runSeconds: 86400 },
    output: { columns: ["rain_rate_mm_h"] },
  };
  const { wetProbability } = (await makePlan(scenario)).model.weather;
  const simulator = await createSimulator(scenario);
  const rates = new Float32Array(PASSES * 8640);
  for (let pass = 0; pass < PASSES; pass++) rates.set(floats(simulator.pass(pass), "rain_rate_mm_h"), pass * 8640);
  rates.sort();
  return (percent) => exceeded(rates, percent / 100 / wetProbability);
}

async function* againstTable(site: string, name: string, rain: ScenarioInput["rain"]): AsyncGenerator<Check> {
  const rateAt = await simulatedRates(site, rain);
  for (const { percent, mmPerHour } of siteClimate(site).rainRates) {
    // Cells are cut off at their least rate, which a polar desert reaches for less than 0.1 % of the year.
    if ([0.2, 0.1, 0.01, 0.001].includes(percent) && mmPerHour > MIN_RAIN_MM_PER_HOUR)
      yield within(`${name}, ${site}: mm/h at ${percent} %`, rateAt(percent), mmPerHour, 3);
  }
}

export async function* rainRates(): AsyncGenerator<Check> {
  for (const site of SITE_NAMES) {
    yield* againstTable(site, "excell", {});
    yield* againstTable(site, "gaussianCore", { profile: "gaussianCore" });
  }
  for (const site of ["tampa", "singapore", "svalbard"]) {
    for (const cellScale of [0.5, 2]) yield* againstTable(site, `cellScale ${cellScale}`, { cellScale });
  }

  // The paper's method misses the table by known amounts.
  const knownBias = new Map([
    [1, 0.94],
    [0.1, 1.09],
    [0.01, 1.17],
  ]);
  for (const cellScale of [1, 2]) {
    const rateAt = await simulatedRates("tampa", { model: "goldhirsh", cellScale });
    for (const { percent, mmPerHour } of siteClimate("tampa").rainRates) {
      const bias = knownBias.get(percent);
      const name = `goldhirsh at scale ${cellScale}, tampa: mm/h at ${percent} %, table × ${bias}`;
      if (bias) yield within(name, rateAt(percent), bias * mmPerHour, 3);
    }
  }
}
