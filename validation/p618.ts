// Rain attenuation on fixed paths against ITU-R P.618-14's prediction, at 27.5 GHz. Scintillation follows it.

import { at, sum } from "../src/base/numerics/arrays.js";
import { runCampaign } from "../src/index.js";
import { siteClimate } from "../src/input/sites.js";
import type { Climate } from "../src/physics/climate/climate.js";
import { predictRain } from "../src/physics/climate/p618-prediction.js";
import { hasReferenceData, validationRows } from "../test/support/reference-data.js";
import { type Check, noted, within } from "./check.js";
import { scintillationFades } from "./scintillation-fades.js";

const SITES = ["tampa", "svalbard", "singapore", "white-sands", "louvain-la-neuve"];

const LINK = { frequencyGhz: 27.5, tiltDeg: 45 };
const ELEVATIONS_DEG = [10, 30, 50, 80];
const PERCENTS = [0.1, 0.01];

/** The places of ITU-R's validation examples. Only their rain matters here, so the rest of the climate is Tampa's. */
function validationSites(): Climate[] {
  const rows = validationRows("618-14_A_rain");
  return validationRows("839-4_rain_height").flatMap(({ lat = 0, lon = 0, hr = 0 }) => {
    const isHere = (row: Record<string, number>): boolean => row.lat === lat && row.lon === lon;
    const rainRates = validationRows("837-7_rainfall_rate")
      .filter(isHere)
      .map(({ p = 0, Rp = 0 }) => ({ percent: p, mmPerHour: Rp }));
    const rainPercent = validationRows("837-7_rainfall_rate_probability").find(isHere)?.p;
    const altitudeKm = rows.find(isHere)?.hs;
    if (rainPercent === undefined || altitudeKm === undefined || !rainRates.some((row) => row.mmPerHour > 0)) return [];
    const place = { name: `${lat}°, ${lon}°`, latitudeDeg: lat, longitudeDeg: lon, altitudeM: 1000 * altitudeKm };
    return { ...siteClimate("tampa"), ...place, rainHeightKm: hr, rainPercent, rainRates };
  });
}

/**
 * ln(ours / P.618's) at each percentage. A very high wind and slow sampling cover more rain without changing its
 * distribution.
 */
async function logRatios(climate: Climate, elevationDeg: number): Promise<number[]> {
  const { summary } = await runCampaign({
    station: { climate },
    orbit: { type: "fixed", elevationDeg },
    links: [LINK],
    wind: { medianKmPerHour: 300, sigmaLn: 0 },
    campaign: { passes: 10_000, sampleRateHz: 0.1, runSeconds: 3000, seed: climate.name },
  });
  const predicted = predictRain(climate, LINK, [{ elevationDeg, share: 1 }]);
  return PERCENTS.map((percent) => {
    const oursDb = at(summary.links, 0).exceedance.find((row) => row.percent === percent)?.rainDb;
    return Math.log((oursDb ?? Number.NaN) / (predicted?.(percent) ?? Number.NaN));
  });
}

const mean = (values: readonly number[]): number => sum(values) / values.length;

export async function* againstP618(): AsyncGenerator<Check> {
  if (!hasReferenceData) console.log("Skipped ITU-R's example sites: they need LEOFADE_REFERENCE_DIR.");
  const sites = [...SITES.map((name) => siteClimate(name)), ...(hasReferenceData ? validationSites() : [])];
  const results: { site: string; elevationDeg: number; ratios: number[] }[] = [];
  for (const climate of sites) {
    for (const elevationDeg of ELEVATIONS_DEG) {
      results.push({ site: climate.name, elevationDeg, ratios: await logRatios(climate, elevationDeg) });
    }
  }
  for (const [i, percent] of PERCENTS.entries()) {
    const logs = (some: typeof results): number[] => some.map(({ ratios }) => at(ratios, i));
    for (const elevationDeg of ELEVATIONS_DEG) {
      const atElevation = logs(results.filter((result) => result.elevationDeg === elevationDeg));
      const range = [Math.min, Math.max].map((pick) => Math.exp(pick(...atElevation)).toFixed(2)).join(" to ");
      const [name, ratio] = [
        `${percent} %, ${elevationDeg}°: geometric mean of ours / P.618`,
        Math.exp(mean(atElevation)),
      ];
      yield noted(name, ratio, range);
      // A separate program of the same model found no bias at 30°.
      if (elevationDeg === 30) yield within(name, ratio, 1, 10);
    }
    const rms = Math.sqrt(mean(logs(results).map((value) => value ** 2)));
    yield noted(`${percent} %: root-mean-square of ln(ours / P.618)`, rms, `over ${sites.length} sites`);
  }
  yield* scintillationFades();
}
