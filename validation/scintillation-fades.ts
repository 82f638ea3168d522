// The depth of scintillation's fades against ITU-R P.618-14's a(p) σ, at Tampa, 10° and 20 GHz.

import { at } from "../src/base/numerics/arrays.js";
import { createSimulator, runCampaign, type ScenarioInput } from "../src/index.js";
import { fadeFactor } from "../test/reference/deepening.js";
import { type Check, floats, noted, within } from "./check.js";

const PERCENTS = [1, 0.1, 0.01];

/** The fades at those percentages, from a separate program of the same model. */
const CASES = [
  { name: "deepened", deepenFades: true, expectedDbs: [1.79, 2.87, 4.06] },
  { name: "symmetric", deepenFades: false, expectedDbs: [1.63, 2.43, 3.22] },
];

/** With no vapour column and no cloud, the attenuation is scintillation plus a constant loss to oxygen. */
const CLEAR_PATH = {
  station: { site: "tampa" },
  orbit: { type: "fixed", elevationDeg: 10 },
  links: [{ frequencyGhz: 20 }],
  atmosphere: { vapourKgPerM2: 0, cloudKgPerM2: 0 },
  campaign: { weather: "clear", passes: 200_000, sampleRateHz: 0.1, runSeconds: 1000 },
} satisfies ScenarioInput;

export async function* scintillationFades(): AsyncGenerator<Check> {
  const steady = (await createSimulator({ ...CLEAR_PATH, turbulence: { varyIntensity: false } })).pass(0);
  const [sigmaDb, gasDb] = [at(floats(steady, "scintillation_sigma_db"), 0), at(floats(steady, "gas_db"), 0)];
  for (const { name, deepenFades, expectedDbs } of CASES) {
    const { summary } = await runCampaign({ ...CLEAR_PATH, turbulence: { deepenFades } });
    for (const [i, percent] of PERCENTS.entries()) {
      const row = at(summary.links, 0).exceedance.find((entry) => entry.percent === percent);
      const [fadeDb, p618Db] = [(row?.attenuationDb ?? Number.NaN) - gasDb, fadeFactor(percent) * sigmaDb];
      const figure = `${percent} %, ${name} scintillation`;
      yield within(`${figure}: fade, dB`, fadeDb, at(expectedDbs, i), 2);
      yield noted(`${figure}: ours / P.618`, fadeDb / p618Db, `P.618 gives ${p618Db.toFixed(2)} dB`);
      // The deepening and the gamma factor exist to give P.618's distribution.
      if (deepenFades) yield within(`${figure}: fade against P.618's, dB`, fadeDb, p618Db, 10);
    }
  }
}
