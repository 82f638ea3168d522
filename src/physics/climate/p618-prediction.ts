// ITU-R P.618's predictions of attenuation for a site, for comparison with ours. The simulation does not use them.

import { RAD_PER_DEG } from "../../base/numerics/angles.js";
import { at, logSpaced, sum } from "../../base/numerics/arrays.js";
import { interpolate } from "../../base/numerics/interpolation.js";
import { bisect } from "../../base/numerics/search.js";
import { type Antenna, apertureAveraging, rainAttenuationDb, scintillationSigmaDb } from "../itu/p618.js";
import { rainCoefficients } from "../itu/p838.js";
import { cloudDbPerKgPerM2 } from "../itu/p840.js";
import type { Atmosphere } from "./atmosphere.js";
import type { Climate } from "./climate.js";
import { rainDistribution } from "./rain-distribution.js";

/** P.618 states its formula for 0.001 to 5 %. A mixture of elevations needs some of them a little beyond that range. */
const RAIN_PERCENTS = logSpaced(10, 1e-4, 101);

/** P.618 gives no rain at larger percentages. At smaller ones, the total's gas and cloud stay as they are here. */
export const MOST_RAIN_PERCENT = 5;
const TOTAL_PERCENTS = [
  ...[99, 90, 80, 70, 60],
  ...logSpaced(50, 1.0001 * MOST_RAIN_PERCENT, 11),
  MOST_RAIN_PERCENT,
  ...[0, -1, -2, -3, -4].flatMap((power) => [4, 3, 2, 1.4, 1, 0.7, 0.5].map((digits) => digits * 10 ** power)),
];

const TURBULENCE_HEIGHT_M = 1000;

/** An elevation, and the share of link time spent near it. */
export interface ElevationShare {
  readonly elevationDeg: number;
  readonly share: number;
}

/** An attenuation in dB, as a function of the percentage of the year for which it is exceeded. */
type Curve = (percent: number) => number;

interface Carrier {
  readonly frequencyGhz: number;
  readonly tiltDeg: number;
}

/** The curve of a moving path. As in P.618's section 8, each elevation is weighted by the time spent there. */
function overElevations(
  elevations: readonly ElevationShare[],
  fallingPercents: readonly number[],
  curveAt: (elevationDeg: number) => Curve,
): Curve {
  const lnPercents = fallingPercents.map(Math.log);
  const curves = elevations.map(({ elevationDeg, share }) => {
    const dbAt = curveAt(elevationDeg);
    // In heavy tropical rain the formula falls again at the rarest percentages, so hold it at its maximum from there.
    let lnDb = Number.NEGATIVE_INFINITY;
    const lnDbs = fallingPercents.map((percent) => {
      lnDb = Math.max(Math.log(dbAt(percent)), lnDb + 1e-9);
      return lnDb;
    });
    return { share, lnDbs };
  });
  const percentAbove = (lnDb: number): number =>
    sum(curves.map(({ share, lnDbs }) => share * Math.exp(interpolate(lnDbs, lnPercents, lnDb))));
  const lowest = Math.min(...curves.map(({ lnDbs }) => at(lnDbs, 0)));
  const highest = Math.max(...curves.map(({ lnDbs }) => at(lnDbs, lnDbs.length - 1)));
  return (percent) => Math.exp(bisect((lnDb) => percent - percentAbove(lnDb), lowest, highest, 20));
}

/** Gives the rain's curve at any one elevation. undefined if P.618 predicts no rain attenuation. */
function rainCurves(
  climate: Climate,
  { frequencyGhz, tiltDeg }: Carrier,
): ((elevationDeg: number) => Curve) | undefined {
  const mmPerHour = rainDistribution(climate).mmPerHourAt(0.01);
  const rainDepthKm = climate.rainHeightKm - climate.altitudeM / 1000;
  if (mmPerHour <= 0 || rainDepthKm <= 0) return undefined;
  return (elevationDeg) => {
    const { k, alpha } = rainCoefficients(frequencyGhz, elevationDeg, tiltDeg);
    const { latitudeDeg } = climate;
    const path = { frequencyGhz, elevationDeg, latitudeDeg, rainDepthKm, dbPerKm: k * mmPerHour ** alpha };
    return (percent) => rainAttenuationDb(path, percent);
  };
}

/** The rain attenuation, or undefined if P.618 predicts none. */
export function predictRain(climate: Climate, link: Carrier, elevations: readonly ElevationShare[]): Curve | undefined {
  const curveAt = rainCurves(climate, link);
  return curveAt && overElevations(elevations, RAIN_PERCENTS, curveAt);
}

/** a(p) of section 2.4.1: the scintillation fade that is exceeded for a percentage of the time, over σ. */
function fadeInSigmas(percent: number): number {
  const decades = Math.log10(percent);
  return Math.max(-0.061 * decades ** 3 + 0.072 * decades ** 2 - 1.71 * decades + 3, 0);
}

/**
 * The total attenuation of section 2.5: gas + √((rain + cloud)² + scintillation²). `air` has the link's own table of
 * gas loss.
 */
export function predictTotal(
  { climate, antenna }: { readonly climate: Climate; readonly antenna: Antenna },
  link: Carrier,
  air: Omit<Atmosphere, "zenithGasDb"> & { readonly zenithGasDb: readonly number[] },
  elevations: readonly ElevationShare[],
): Curve {
  const { frequencyGhz } = link;
  const rainAt = rainCurves(climate, link);
  const dbPerKgPerM2 = cloudDbPerKgPerM2(frequencyGhz);
  return overElevations(elevations, TOTAL_PERCENTS, (elevationDeg) => {
    const sine = Math.sin(elevationDeg * RAD_PER_DEG);
    const averaging = apertureAveraging(frequencyGhz, sine, antenna, TURBULENCE_HEIGHT_M);
    const sigmaDb = scintillationSigmaDb(frequencyGhz, sine, air.wetRefractivity, averaging);
    const rainDbAt = rainAt?.(elevationDeg);
    return (percent) => {
      const lnPercent = Math.log(Math.max(percent, MOST_RAIN_PERCENT));
      const gasDb = interpolate(air.lnPercents, air.zenithGasDb, lnPercent) / sine;
      const cloudDb = (dbPerKgPerM2 * interpolate(air.lnPercents, air.cloudKgPerM2, lnPercent)) / sine;
      const rainDb = rainDbAt && percent <= MOST_RAIN_PERCENT ? rainDbAt(percent) : 0;
      return gasDb + Math.hypot(rainDb + cloudDb, sigmaDb * fadeInSigmas(percent));
    };
  });
}
