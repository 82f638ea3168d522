// Diversity gain against distance, beside ITU-R P.618's prediction. Rain alone, on a fixed path.

import { siteClimate } from "../src/climate/sites.js";
import { runCampaign } from "../src/index.js";
import { at } from "../src/numerics/arrays.js";
import { atMost, between, type Check, noted } from "./check.js";
import { predictTwoSites } from "./two-sites.js";

const SITES = ["singapore", "tampa", "louvain-la-neuve"];
const LINK = { frequencyGhz: 20, tiltDeg: 45 };
const ELEVATION_DEG = 30;
const DISTANCES_KM = [0.01, 1, 5, 15, 30, 50];
const PERCENTS = [0.1, 0.01];

/** Beyond this, two paths meet no cell in common, and the gain is level. */
const LAST_GROWTH_KM = 15;

/** The path points south, so the baseline lies across it. A gale and slow sampling show much rain. */
async function levelsAt(site: string, eastKm: number): Promise<{ singleDb: number; gainDb: number }[]> {
  const { summary } = await runCampaign({
    station: { site },
    orbit: { type: "fixed", elevationDeg: ELEVATION_DEG },
    links: [LINK],
    diversity: [{ eastKm }],
    wind: { medianKmPerHour: 300, sigmaLn: 0 },
    campaign: { passes: 30_000, sampleRateHz: 0.1, runSeconds: 3000, seed: site },
  });
  const { exceedance, diversity = [] } = at(summary.links, 0);
  return PERCENTS.map((percent) => {
    const [singleDb = Number.NaN, jointDb = Number.NaN] = [exceedance, diversity].map(
      (rows) => rows.find((row) => row.percent === percent)?.rainDb ?? undefined,
    );
    return { singleDb, gainDb: singleDb - jointDb };
  });
}

export async function* diversityGains(): AsyncGenerator<Check> {
  for (const site of SITES) {
    const predicted = predictTwoSites(siteClimate(site), LINK, ELEVATION_DEG);
    const byDistance = [];
    for (const km of DISTANCES_KM) byDistance.push(await levelsAt(site, km));
    for (const [i, percent] of PERCENTS.entries()) {
      const levels = byDistance.map((rows) => at(rows, i));
      const [name, { singleDb }] = [`${site}, ${percent} %`, at(levels, 0)];
      yield noted(`${name}: one site, dB`, singleDb, `P.618 ${predicted.singleDb(percent).toFixed(1)}`);
      yield atMost(`${name}: gain at 10 m, % of the fade`, (100 * at(levels, 0).gainDb) / singleDb, 1);
      for (const [j, km] of DISTANCES_KM.entries()) {
        const { gainDb } = at(levels, j);
        const theirsDb = predicted.singleDb(percent) - predicted.jointDb(percent, km);
        yield noted(`${name}: gain at ${km} km, dB`, gainDb, `P.618 ${theirsDb.toFixed(2)}`);
        if (j === 0 || km > LAST_GROWTH_KM) continue;
        yield between(
          `${name}: growth to ${km} km, dB`,
          gainDb - at(levels, j - 1).gainDb,
          0,
          Number.POSITIVE_INFINITY,
        );
      }
    }
  }
}
