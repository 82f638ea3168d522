// Compares diversity gain against distance with a closed form, ITU-R P.618's prediction, and one storm's radar. All the
// figures are for rain alone, on a fixed path.

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { at } from "../src/base/numerics/arrays.js";
import { runCampaign, type ScenarioInput } from "../src/index.js";
import { siteClimate } from "../src/input/sites.js";
import { hasReferenceData } from "../test/support/reference-data.js";
import { atMost, between, type Check, noted, within } from "./check.js";
import { writeRadarFrames } from "./radar.js";
import { predictTwoSites } from "./two-sites.js";

const SITES = ["singapore", "tampa", "louvain-la-neuve"];
const LINK = { frequencyGhz: 20, tiltDeg: 45 };
const ELEVATION_DEG = 30;
const DISTANCES_KM = [0.01, 1, 5, 15, 30, 50];
const PERCENTS = [0.1, 0.01];

/** Beyond this distance, two paths seldom meet the same heavy cell, and the gain grows by less than its scatter. */
const LAST_GROWTH_KM = 5;

/** A very high wind and slow sampling cover much rain in few samples. */
const GALE = {
  wind: { medianKmPerHour: 300, sigmaLn: 0 },
  campaign: { passes: 30_000, sampleRateHz: 0.1, runSeconds: 3000 },
};

type Levels = (percent: number) => { singleDb: number; jointDb: number; gainDb: number };

/** The path points south, so the baseline lies across it. */
async function levelsAt(site: string, eastKm: number, sections: Partial<ScenarioInput>): Promise<Levels> {
  const { summary } = await runCampaign({
    station: { site },
    orbit: { type: "fixed", elevationDeg: ELEVATION_DEG },
    links: [LINK],
    diversity: [{ eastKm }],
    ...sections,
  });
  const { exceedance, diversity = [] } = at(summary.links, 0);
  return (percent) => {
    const [singleDb = Number.NaN, jointDb = Number.NaN] = [exceedance, diversity].map(
      (rows) => rows.find((row) => row.percent === percent)?.rainDb ?? undefined,
    );
    return { singleDb, jointDb, gainDb: singleDb - jointDb };
  };
}

async function byDistance(site: string, sections: Partial<ScenarioInput>): Promise<Levels[]> {
  const levels: Levels[] = [];
  for (const km of DISTANCES_KM) levels.push(await levelsAt(site, km, sections));
  return levels;
}

async function* againstP618(site: string): AsyncGenerator<Check> {
  const predicted = predictTwoSites(siteClimate(site), LINK, ELEVATION_DEG);
  const all = await byDistance(site, GALE);
  for (const percent of PERCENTS) {
    const levels = all.map((levelsOf) => levelsOf(percent));
    const [name, { singleDb }] = [`${site}, ${percent} %`, at(levels, 0)];
    yield noted(`${name}: one site, dB`, singleDb, `P.618 ${predicted.singleDb(percent).toFixed(1)}`);
    yield atMost(`${name}: gain at 10 m, % of the fade`, (100 * at(levels, 0).gainDb) / singleDb, 1);
    for (const [i, km] of DISTANCES_KM.entries()) {
      const { gainDb } = at(levels, i);
      const theirsDb = predicted.singleDb(percent) - predicted.jointDb(percent, km);
      yield noted(`${name}: gain at ${km} km, dB`, gainDb, `P.618 ${theirsDb.toFixed(2)}`);
      if (i === 0 || km > LAST_GROWTH_KM) continue;
      yield between(`${name}: growth to ${km} km, dB`, gainDb - at(levels, i - 1).gainDb, 0, Number.POSITIVE_INFINITY);
    }
  }
}

/**
 * In wet passes, paths that share no cell are independent. So if one exceeds a level for a share p of the time, both
 * exceed it for p².
 */
async function* farApart(site: string): AsyncGenerator<Check> {
  const levels = await levelsAt(site, 50, { ...GALE, campaign: { ...GALE.campaign, weather: "rain" } });
  for (const percent of [10, 1]) {
    const name = `${site}, 50 km: both at ${percent ** 2 / 100} % against one at ${percent} %, dB`;
    yield within(name, levels(percent ** 2 / 100).jointDb, levels(percent).singleDb, 2);
  }
}

/** The storm is wetter than the model's field, so only the gain's growth with distance can be compared. */
async function* againstRadar(): AsyncGenerator<Check> {
  if (!hasReferenceData) return console.log("Skipped the radar: it needs LEOFADE_REFERENCE_DIR.");
  const folder = mkdtempSync(join(tmpdir(), "leofade-radar-"));
  try {
    const campaign = { passes: 400_000, weather: "rain", sampleRateHz: 0.1, runSeconds: 100 } as const;
    const rains = {
      radar: { model: "radar", files: await writeRadarFrames(folder) },
      excell: {},
      "cellScale 2": { cellScale: 2 },
    };
    for (const [name, rain] of Object.entries(rains)) {
      const levels = (await byDistance("tampa", { rain, campaign } as Partial<ScenarioInput>)).map((levelsOf) =>
        levelsOf(1),
      );
      for (const [i, { gainDb, singleDb }] of levels.entries()) {
        const figure = `${name}, 1 % of wet time: gain at ${DISTANCES_KM[i]} km, % of the fade`;
        yield noted(figure, (100 * gainDb) / singleDb, `of ${singleDb.toFixed(1)} dB`);
      }
    }
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export async function* diversityGains(): AsyncGenerator<Check> {
  for (const site of SITES) {
    yield* againstP618(site);
    yield* farApart(site);
  }
  yield* againstRadar();
}
