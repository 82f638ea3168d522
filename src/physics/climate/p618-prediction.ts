// ITU-R P.618's prediction of rain attenuation for a site, for comparison with ours. The simulation does not use it.

import { at, logSpaced, sum } from "../../base/numerics/arrays.js";
import { interpolate } from "../../base/numerics/interpolation.js";
import { bisect } from "../../base/numerics/search.js";
import { rainAttenuationDb } from "../itu/p618.js";
import { rainCoefficients } from "../itu/p838.js";
import type { Climate } from "./climate.js";
import { rainDistribution } from "./rain-distribution.js";

/** P.618 states its formula for 0.001 to 5 %. A mixture of elevations needs some of them a little beyond that range. */
const PERCENTS = logSpaced(10, 1e-4, 101);
const LN_PERCENTS = PERCENTS.map(Math.log);

/** An elevation, and the share of link time spent near it. */
export interface ElevationShare {
  readonly elevationDeg: number;
  readonly share: number;
}

/**
 * Returns the rain attenuation in dB as a function of the percentage of the year for which it is exceeded, or undefined
 * if P.618 predicts none. As in its section 8, each elevation is weighted by the time spent there.
 */
export function predictRain(
  climate: Climate,
  { frequencyGhz, tiltDeg }: { frequencyGhz: number; tiltDeg: number },
  elevations: readonly ElevationShare[],
): ((percent: number) => number) | undefined {
  const mmPerHour = rainDistribution(climate).mmPerHourAt(0.01);
  const rainDepthKm = climate.rainHeightKm - climate.altitudeM / 1000;
  if (mmPerHour <= 0 || rainDepthKm <= 0) return undefined;

  const curves = elevations.map(({ elevationDeg, share }) => {
    const { k, alpha } = rainCoefficients(frequencyGhz, elevationDeg, tiltDeg);
    const { latitudeDeg } = climate;
    const path = { frequencyGhz, elevationDeg, latitudeDeg, rainDepthKm, dbPerKm: k * mmPerHour ** alpha };
    // In heavy tropical rain the formula falls again at the rarest percentages, so hold it at its maximum from there.
    let lnDb = Number.NEGATIVE_INFINITY;
    const lnDbs = PERCENTS.map((percent) => {
      lnDb = Math.max(Math.log(rainAttenuationDb(path, percent)), lnDb + 1e-9);
      return lnDb;
    });
    return { share, lnDbs };
  });
  const percentAbove = (lnDb: number): number =>
    sum(curves.map(({ share, lnDbs }) => share * Math.exp(interpolate(lnDbs, LN_PERCENTS, lnDb))));
  const lowest = Math.min(...curves.map(({ lnDbs }) => at(lnDbs, 0)));
  const highest = Math.max(...curves.map(({ lnDbs }) => at(lnDbs, lnDbs.length - 1)));
  return (percent) => Math.exp(bisect((lnDb) => percent - percentAbove(lnDb), lowest, highest, 20));
}
