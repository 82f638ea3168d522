// The two figures that stand beside a link's margin: its loss in a clear sky, and ITU-R P.618's prediction.

import { DEFAULT_AVAILABILITY_PERCENT } from "../../base/availability.js";
import { RAD_PER_DEG } from "../../base/numerics/angles.js";
import { at, sum } from "../../base/numerics/arrays.js";
import { interpolate } from "../../base/numerics/interpolation.js";
import { sixDigits } from "../../base/numerics/rounding.js";
import type { ResolvedScenario } from "../../input/scenario/resolve.js";
import type { Scenario } from "../../input/scenario/schema.js";
import { planAtmosphere } from "../../physics/climate/atmosphere.js";
import { type ElevationShare, predictTotal } from "../../physics/climate/p618-prediction.js";
import { trackAtShare } from "../../physics/orbit/circular.js";
import { drawTrack, type Orbit } from "../../physics/orbit/orbit.js";
import type { Track } from "../../physics/orbit/track.js";
import { elevationShares } from "../elevation-shares.js";

/** Every run finds the yardsticks, so it takes few passes and few elevations. They are then within about 2 %. */
const PASSES: Record<Orbit["kind"], number> = { fixed: 1, circular: 40, elements: 200 };
const ELEVATION_STEP_RATIO = 1.2;

export interface Yardsticks {
  /** The loss to gas alone, at the median vapour and the median elevation. */
  readonly clearSkyDb: number;
  /** P.618's total attenuation at the scenario's availability, in the average year. */
  readonly p618Db: number;
}

/** The availability for which the margin is given. Up to version 1.0 it was always 99.9 %, and was not stored. */
export function availabilityPercentOf({ statistics }: Pick<Scenario, "statistics">): number {
  return statistics.availabilityPercent ?? DEFAULT_AVAILABILITY_PERCENT;
}

/** 100 less a percentage, without the round-off that would make 0.0999… of 100 − 99.9. */
export function restPercent(percent: number): number {
  return Number((100 - percent).toFixed(12));
}

/** How an orbit's link time is spread over a dozen or so elevations, which lie closest where the path is longest. */
export function roughElevations(orbit: Orbit): ElevationShare[] {
  const passes = PASSES[orbit.kind];
  // Only a circular orbit's passes are drawn at random.
  const track = (pass: number): Track =>
    orbit.kind === "circular" ? trackAtShare(orbit, (pass + 0.5) / passes) : drawTrack(orbit, () => 0, pass);
  const fine = elevationShares({ model: { orbit }, track }, passes);
  const stepOf = ({ elevationDeg }: ElevationShare): number =>
    Math.floor(Math.log(elevationDeg) / Math.log(ELEVATION_STEP_RATIO));
  return [...new Set(fine.map(stepOf))].map((step) => {
    const own = fine.filter((one) => stepOf(one) === step);
    const share = sum(own.map((one) => one.share));
    return { elevationDeg: sum(own.map((one) => (one.share / share) * one.elevationDeg)), share };
  });
}

function medianElevationDeg(elevations: readonly ElevationShare[]): number {
  const rising = elevations.toSorted((a, b) => a.elevationDeg - b.elevationDeg);
  let shareBelow = 0;
  const middles = rising.map(({ share }) => {
    shareBelow += share;
    return shareBelow - share / 2;
  });
  const degrees = rising.map(({ elevationDeg }) => elevationDeg);
  return interpolate(middles, degrees, 0.5);
}

/** Each link's yardsticks. */
export function planYardsticks(scenario: ResolvedScenario, elevations: readonly ElevationShare[]): Yardsticks[] {
  const { station, links } = scenario;
  const frequenciesGhz = links.map(({ frequencyGhz }) => frequencyGhz);
  const atmosphere = planAtmosphere(station.climate, scenario.atmosphere ?? {}, frequenciesGhz);
  const sine = Math.sin(medianElevationDeg(elevations) * RAD_PER_DEG);
  const outagePercent = restPercent(availabilityPercentOf(scenario));
  return links.map((link, i) => {
    const air = { ...atmosphere, zenithGasDb: at(atmosphere.zenithGasDb, i) };
    return {
      clearSkyDb: sixDigits(interpolate(air.lnPercents, air.zenithGasDb, Math.log(50)) / sine),
      p618Db: sixDigits(predictTotal(station, link, air, elevations)(outagePercent)),
    };
  });
}
