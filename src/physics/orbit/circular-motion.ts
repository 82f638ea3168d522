// A circular orbit over a turning Earth, in axes fixed to the Earth with the station at longitude 0.
// Two angles place the satellite: the ascending node's longitude Ω, and the satellite's angle u from the node.

import { type Direction, directionOf, RAD_PER_DEG, turned } from "../../base/numerics/angles.js";
import { EARTH_GM_KM3_PER_S2, EARTH_RADIUS_KM } from "../../base/numerics/earth.js";
import { clearanceKm, maskCrossingS } from "./mask.js";
import type { Meridian, State, Track } from "./track.js";

const EARTH_RAD_PER_S = 7.292115e-5;

/** With waypoints this far apart, cubic interpolation is within 1 m even for the lowest orbit. */
const WAYPOINT_SPACING_S = 60;

/** Passes begin this far above the mask, so that rounding to float32 puts no sample below it. */
const MASK_CLEARANCE_DEG = 1e-4;

export interface CircularMotion {
  readonly radiusKm: number;
  readonly radPerS: number;
  readonly sinInclination: number;
  readonly cosInclination: number;
  readonly station: Meridian;
  readonly sinLatitude: number;
  readonly cosLatitude: number;
  readonly sinMask: number;
  /** The station sees a cap of the orbit's sphere. These give the geocentric latitude of the cap's centre. */
  readonly sinCapLatitude: number;
  readonly cosCapLatitude: number;
  readonly capRadiusRad: number;
}

/** The geocentric latitude at which a ray from the station, in its meridian plane, meets the orbit's sphere. */
function rayLatitudeRad(station: Meridian, radiusKm: number, directionRad: number): number {
  const [x, z] = [Math.cos(directionRad), Math.sin(directionRad)];
  const alongKm = station.fromAxisKm * x + station.fromEquatorKm * z;
  const rangeKm =
    Math.sqrt(alongKm ** 2 + radiusKm ** 2 - station.fromAxisKm ** 2 - station.fromEquatorKm ** 2) - alongKm;
  return Math.atan2(station.fromEquatorKm + rangeKm * z, station.fromAxisKm + rangeKm * x);
}

export function circularMotion(
  station: Meridian,
  maskDeg: number,
  altitudeKm: number,
  inclinationDeg: number,
): CircularMotion {
  const radiusKm = EARTH_RADIUS_KM + altitudeKm;
  const maskRad = (maskDeg + MASK_CLEARANCE_DEG) * RAD_PER_DEG;
  const northRad = rayLatitudeRad(station, radiusKm, station.latitudeRad + Math.PI / 2 - maskRad);
  const southRad = rayLatitudeRad(station, radiusKm, station.latitudeRad - Math.PI / 2 + maskRad);
  return {
    radiusKm,
    radPerS: Math.sqrt(EARTH_GM_KM3_PER_S2 / radiusKm) / radiusKm,
    sinInclination: Math.sin(inclinationDeg * RAD_PER_DEG),
    cosInclination: Math.cos(inclinationDeg * RAD_PER_DEG),
    station,
    sinLatitude: Math.sin(station.latitudeRad),
    cosLatitude: Math.cos(station.latitudeRad),
    sinMask: Math.sin(maskRad),
    sinCapLatitude: Math.sin((northRad + southRad) / 2),
    cosCapLatitude: Math.cos((northRad + southRad) / 2),
    capRadiusRad: (northRad - southRad) / 2,
  };
}

function stateOf(motion: CircularMotion, node: Direction, anomaly: Direction): State {
  const { radiusKm, radPerS, sinInclination, cosInclination, sinLatitude, cosLatitude, station } = motion;
  const { sin: sinNode, cos: cosNode } = node;
  const towardNode = radiusKm * anomaly.cos;
  const acrossNode = radiusKm * anomaly.sin;
  const x = towardNode * cosNode - acrossNode * cosInclination * sinNode;
  const y = towardNode * sinNode + acrossNode * cosInclination * cosNode;
  const dx = x - station.fromAxisKm;
  const dz = acrossNode * sinInclination - station.fromEquatorKm;
  const vx = -radPerS * (acrossNode * cosNode + towardNode * cosInclination * sinNode) + EARTH_RAD_PER_S * y;
  const vy = radPerS * (towardNode * cosInclination * cosNode - acrossNode * sinNode) - EARTH_RAD_PER_S * x;
  const vz = radPerS * towardNode * sinInclination;
  return {
    eastKm: y,
    northKm: dz * cosLatitude - dx * sinLatitude,
    upKm: dx * cosLatitude + dz * sinLatitude,
    eastKmPerS: vy,
    northKmPerS: vz * cosLatitude - vx * sinLatitude,
    upKmPerS: vx * cosLatitude + vz * sinLatitude,
  };
}

/**
 * The angle u at which the satellite is closest to the cap's centre, given Ω at that moment. The cosine of its angle
 * from the centre is a cos u + b sin u, and this solves for a zero rate of change.
 */
function closestAnomalyRad(motion: CircularMotion, nodeRad: number): number {
  const { radPerS, sinInclination, cosInclination, sinCapLatitude, cosCapLatitude } = motion;
  const a = cosCapLatitude * Math.cos(nodeRad);
  const aside = cosCapLatitude * Math.sin(nodeRad);
  const b = sinCapLatitude * sinInclination - aside * cosInclination;
  const y = radPerS * b + EARTH_RAD_PER_S * aside;
  const x = radPerS * a - EARTH_RAD_PER_S * a * cosInclination;
  // Of the two solutions, the one on the station's side of the Earth.
  return a * x + b * y >= 0 ? Math.atan2(y, x) : Math.atan2(-y, -x);
}

/**
 * The change in Ω + u ω / n between two closest approaches, for the Earth's rate ω and the mean motion n. That sum is
 * constant as the satellite flies, so its change measures the share of revolutions between the two.
 */
export function nodeShiftRad(motion: CircularMotion, fromNodeRad: number, toNodeRad: number): number {
  const turnRad = closestAnomalyRad(motion, toNodeRad) - closestAnomalyRad(motion, fromNodeRad);
  const leastTurnRad = turnRad - Math.PI * Math.round(turnRad / Math.PI);
  return Math.abs(toNodeRad - fromNodeRad + (leastTurnRad * EARTH_RAD_PER_S) / motion.radPerS);
}

/** A measure that grows as the satellite nears the cap's centre: its position along the direction of that centre. */
function nearnessKm(
  { sinLatitude, cosLatitude, sinCapLatitude, cosCapLatitude }: CircularMotion,
  state: State,
): number {
  return (
    state.northKm * (sinCapLatitude * cosLatitude - cosCapLatitude * sinLatitude) +
    state.upKm * (cosCapLatitude * cosLatitude + sinCapLatitude * sinLatitude)
  );
}

/**
 * The pass, from rise to set, whose closest approach comes with the node at this longitude. undefined if that approach
 * is below the mask, or if the same pass comes closer at another time, as it may in a high orbit.
 */
export function passAt(motion: CircularMotion, nodeRad: number): Track | undefined {
  const node = directionOf(nodeRad);
  const anomaly = directionOf(closestAnomalyRad(motion, nodeRad));
  const stateAt = (timeS: number): State =>
    stateOf(motion, turned(node, -EARTH_RAD_PER_S * timeS), turned(anomaly, motion.radPerS * timeS));
  const closest = stateAt(0);
  const highestKm = clearanceKm(motion.sinMask, closest);
  if (highestKm <= 0) return undefined;

  const endS = (strideS: number): number | undefined => {
    for (let lastS = 0, lastKm = highestKm; ; lastS += strideS) {
      const timeS = lastS + strideS;
      const state = stateAt(timeS);
      const km = clearanceKm(motion.sinMask, state);
      if (km <= 0) {
        // The clearance falls nearly as the square of the time.
        const guessS = Math.sqrt((lastKm * timeS * timeS - km * lastS * lastS) / (lastKm - km));
        return maskCrossingS(motion.sinMask, stateAt, lastS, timeS, Math.sign(strideS) * guessS);
      }
      if (nearnessKm(motion, state) > nearnessKm(motion, closest)) return undefined;
      lastKm = km;
    }
  };
  const strideS = 0.1 / motion.radPerS;
  const riseS = endS(-strideS);
  const setS = endS(strideS);
  if (riseS === undefined || setS === undefined) return undefined;
  return { durationS: setS - riseS, waypointSpacingS: WAYPOINT_SPACING_S, stateAt: (timeS) => stateAt(riseS + timeS) };
}
