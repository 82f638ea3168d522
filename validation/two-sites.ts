// ITU-R P.618's prediction for two like sites (section 2.2.4.1), to set beside ours.

import jStat from "jstat";
import { sum } from "../src/base/numerics/arrays.js";
import { bisect } from "../src/base/numerics/search.js";
import type { Climate } from "../src/physics/climate/climate.js";
import { predictRain } from "../src/physics/climate/p618-prediction.js";

const FITTED_PERCENTS = [0.01, 0.02, 0.03, 0.05, 0.1, 0.2, 0.3, 0.5, 1, 2, 3, 5, 10];
const STEPS = 2000;

const tail = (z: number): number => jStat.normal.cdf(-z, 0, 1);
const scoreOf = (share: number): number => -jStat.normal.inv(share, 0, 1);

/**
 * The probability that two unit normals with correlation ρ both exceed z:
 * Q(z)² + (1/2π) ∫ exp(-z² / (1 + sin t)) dt, from 0 to asin ρ.
 */
export function bothAbove(z: number, correlation: number): number {
  const step = Math.asin(correlation) / STEPS;
  const terms = Array.from({ length: STEPS }, (_, i) => Math.exp((-z * z) / (1 + Math.sin((i + 0.5) * step))));
  return tail(z) ** 2 + (sum(terms) * step) / (2 * Math.PI);
}

export interface TwoSites {
  /** One site's attenuation, from the lognormal that the method fits to P.618's attenuation given rain. */
  singleDb(percent: number): number;
  /** The attenuation that is exceeded at both sites at once. */
  jointDb(percent: number, distanceKm: number): number;
}

export function predictTwoSites(
  climate: Climate,
  link: Parameters<typeof predictRain>[1],
  elevationDeg: number,
): TwoSites {
  const { rainPercent } = climate;
  const dbAt = predictRain(climate, link, [{ elevationDeg, share: 1 }]);
  if (!dbAt) throw new Error(`P.618 predicts no rain at ${climate.name}.`);
  const points = FITTED_PERCENTS.filter((percent) => percent < rainPercent).map((percent) => ({
    z: scoreOf(percent / rainPercent),
    lnDb: Math.log(dbAt(percent)),
  }));
  const meanOf = (pick: (point: (typeof points)[number]) => number): number => sum(points.map(pick)) / points.length;
  const [meanZ, meanLnDb] = [meanOf(({ z }) => z), meanOf(({ lnDb }) => lnDb)];
  const sigma = meanOf(({ z, lnDb }) => (z - meanZ) * lnDb) / meanOf(({ z }) => (z - meanZ) ** 2);
  const dbOf = (z: number): number => Math.exp(meanLnDb + sigma * (z - meanZ));
  return {
    singleDb: (percent) => dbOf(scoreOf(percent / rainPercent)),
    jointDb(percent, km) {
      const ofRain = 0.7 * Math.exp(-km / 60) + 0.3 * Math.exp(-((km / 700) ** 2));
      const ofFades = 0.94 * Math.exp(-km / 30) + 0.06 * Math.exp(-((km / 500) ** 2));
      const bothWetPercent = 100 * bothAbove(scoreOf(rainPercent / 100), ofRain);
      return dbOf(bisect((z) => percent - bothWetPercent * bothAbove(z, ofFades), -6, 6, 40));
    },
  };
}
