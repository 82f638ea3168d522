// Against a measured geostationary link: Alphasat's 19.7 GHz beacon at Louvain-la-Neuve, 2018 to 2020. The figures are
// from the data of Razavian, Oestges and Vanhoenacker-Janvier, github.com/mrazavian/Alphasat-Data-UCLouvain.

import { at } from "../src/base/numerics/arrays.js";
import { runCampaign, type ScenarioInput } from "../src/index.js";
import { type Check, compared, within } from "./check.js";

/** The relative spread between single years. The measured attenuation is the excess over gas, so it includes cloud. */
const YEARLY_SPREAD = 0.25;

/** `modelRainDb` is what a separate program gives for the same model. */
const FIGURES = [
  { percent: 1, measuredDb: 1.36, modelRainDb: 0.94 },
  { percent: 0.1, measuredDb: 4.26, modelRainDb: 4.05 },
  { percent: 0.01, measuredDb: 12.56, modelRainDb: 11.1 },
];

// The polarisation is assumed. A very high wind and slow sampling cover more rain without changing its distribution.
const SCENARIO: ScenarioInput = {
  station: { site: "louvain-la-neuve" },
  orbit: { type: "fixed", elevationDeg: 30 },
  links: [{ frequencyGhz: 19.7, tiltDeg: 90 }],
  wind: { medianKmPerHour: 300, sigmaLn: 0 },
  campaign: { passes: 200_000, sampleRateHz: 0.1, runSeconds: 3000 },
};

export async function* againstAlphasat(): AsyncGenerator<Check> {
  const { exceedance } = at((await runCampaign(SCENARIO)).summary.links, 0);
  for (const { percent, measuredDb, modelRainDb } of FIGURES) {
    const rainDb = exceedance.find((row) => row.percent === percent)?.rainDb ?? Number.NaN;
    yield within(`rain dB at ${percent} %, against a separate program`, rainDb, modelRainDb, 5);
    const name = `rain at ${percent} %, over the measured ${measuredDb} dB of rain and cloud`;
    yield compared(name, rainDb / measuredDb, 1 - YEARLY_SPREAD, 1 + YEARLY_SPREAD);
  }
}
