// Finds how far from its epoch SGP4 can follow a satellite. The first failure is final: after it, SGP4 may again give
// positions, with no error and no meaning. Failures begin as brief moments at perigee, which a pass search would skip.

import type { PositionAndVelocity } from "satellite.js";
import { clamp } from "../../base/numerics/arrays.js";
import { EARTH_RADIUS_KM } from "../../base/numerics/earth.js";
import { SECONDS_PER_DAY, SECONDS_PER_HOUR } from "../../base/numerics/time.js";
import type { Satellite } from "./satellite.js";

/**
 * An orbit strays from its mean elements by less than this, so with a higher mean perigee it cannot touch the ground.
 */
const SAFE_PERIGEE_KM = 40;
/** In a high orbit the Sun and the Moon also vary the eccentricity, by less than this fraction of its value. */
const DEEP_SPACE_SWING = 0.01;
const ESCAPE_KM_PER_S = 11.2;
/** SGP4 fails where drag takes the mean eccentricity below this. */
const LEAST_ECCENTRICITY = -0.001;

const LONG_STRIDE_S = SECONDS_PER_DAY;
const SHORT_STRIDE_S = SECONDS_PER_HOUR;
/** An orbit that has been close to failing for this long is treated as ended, even if SGP4 has not failed. */
const MOST_DOUBTFUL_S = 3650 * SECONDS_PER_DAY;

/** Whether SGP4 is certain not to fail during the revolution around this time. */
function isSafe(satellite: Satellite, timeS: number): boolean {
  const mean = satellite.propagate(timeS)?.meanElements;
  if (!mean) return false;
  const { ecco, bstar, cc4, cc5, sinmao, t, isimp, method } = satellite.record;
  const swing = isimp === 1 ? 0 : Math.abs(bstar * cc5) - bstar * cc5 * sinmao;
  const leastEccentricity = method === "d" ? mean.em : ecco - bstar * cc4 * t - swing;
  const mostEccentricity = mean.em * (method === "d" ? 1 + DEEP_SPACE_SWING : 1);
  const perigeeKm = (mean.am * (1 - mostEccentricity) - 1) * EARTH_RADIUS_KM;
  return perigeeKm > SAFE_PERIGEE_KM && leastEccentricity > LEAST_ECCENTRICITY;
}

/** A step too short for the satellite to reach the ground, or for a low orbit's eccentricity to dip and recover. */
function safeStepS({ record }: Satellite, { position, meanElements }: PositionAndVelocity): number {
  const heightKm = Math.hypot(position.x, position.y, position.z) - EARTH_RADIUS_KM;
  const mostSinkKmPerS = ESCAPE_KM_PER_S * (meanElements.em + 0.003);
  return clamp(heightKm / mostSinkKmPerS, 1, record.method === "d" ? SHORT_STRIDE_S : 60);
}

/** Scans from `fromS` to `toS` for a failure. Returns the last good time, to a second, or undefined if none fails. */
function scan(satellite: Satellite, fromS: number, toS: number, direction: number): number | undefined {
  let [goodS, stepS] = [fromS, 0];
  while (goodS !== toS) {
    const timeS = stepS < Math.abs(toS - goodS) ? goodS + direction * stepS : toS;
    const result = satellite.propagate(timeS);
    if (!result && stepS <= 1) return goodS;
    [goodS, stepS] = result ? [timeS, safeStepS(satellite, result)] : [goodS, stepS / 2];
  }
  return undefined;
}

/**
 * Follows the satellite from its epoch to `toS`, forward or backward. Returns the last time at which SGP4 works, or
 * undefined if it never fails. If it fails before reaching `preciseFromS`, the result is only a bound.
 */
export function lastGoodS(satellite: Satellite, preciseFromS: number, toS: number): number | undefined {
  const { epochS } = satellite;
  const direction = Math.sign(toS - epochS);
  let [timeS, strideS, doubtfulS] = [epochS, LONG_STRIDE_S, 0];
  if (!satellite.propagate(epochS)) return epochS;
  while (timeS !== toS) {
    const nextS = strideS < Math.abs(toS - timeS) ? timeS + direction * strideS : toS;
    if (isSafe(satellite, nextS)) {
      strideS = Math.max(LONG_STRIDE_S, Math.abs(nextS - epochS) / 10);
    } else if (direction * (preciseFromS - nextS) > 0 && !satellite.propagate(nextS)) {
      return nextS;
    } else if (strideS > SHORT_STRIDE_S) {
      strideS /= 2;
      continue;
    } else {
      const endS = scan(satellite, timeS, nextS, direction);
      doubtfulS += strideS;
      if (endS !== undefined || doubtfulS > MOST_DOUBTFUL_S) return endS ?? nextS;
    }
    timeS = nextS;
  }
  return undefined;
}
