// Tracks of real satellites, from a table of passes in order of start time. A longer campaign cycles through the table.

import { at } from "../../base/numerics/arrays.js";
import { SECONDS_PER_DAY } from "../../base/numerics/time.js";
import type { ElementSet } from "./element-set.js";
import { Satellite, type Viewpoint } from "./satellite.js";
import { type PassOutlook, rangeKmOf, type State, type Track } from "./track.js";

/** The angle of orbit between waypoints. At this spacing, cubic interpolation is within 1 m of a low orbit. */
const WAYPOINT_RAD = 0.07;

/**
 * SGP4's velocity omits the effect of drag. Where that would bend the cubics by more than this angle, as seen from the
 * station, the velocity is found by differencing positions.
 */
const MOST_BEND_RAD = 1e-5;
/** A velocity error at both waypoints displaces the cubic by up to this factor × the error × the waypoints' spacing. */
const BEND_PER_DRIFT = 0.1;
const DIFFERENCE_S = 0.05;
/** A larger velocity error is not drag, but a jump in SGP4's positions, as in a high orbit inclined near 180°. */
const JUMP_KM_PER_S = 2;
const CLOSE_WAYPOINTS_S = 8;

export interface ElementsOrbit extends PassOutlook {
  readonly kind: "elements";
  readonly cyclePasses: number;
  readonly viewpoint: Viewpoint;
  /** The element set of every requested satellite, whether or not it has passes. */
  readonly sets: readonly ElementSet[];
  /** One entry per pass, in memory that the threads share. `startsMs` is in whole ms from the viewpoint's start. */
  readonly setIndices: Uint32Array;
  readonly startsMs: Float64Array;
  readonly durationsS: Float64Array;
}

const driftKmPerS = (a: State, b: State): number =>
  Math.hypot(a.eastKmPerS - b.eastKmPerS, a.northKmPerS - b.northKmPerS, a.upKmPerS - b.upKmPerS);

function withDifferencedVelocity(satellite: Satellite, timeS: number, state: State): State {
  const [before, after] = [satellite.stateAt(timeS - DIFFERENCE_S), satellite.stateAt(timeS + DIFFERENCE_S)];
  if (!before || !after) return state;
  const rate = (key: keyof State): number => (after[key] - before[key]) / (2 * DIFFERENCE_S);
  const differenced = { ...state, eastKmPerS: rate("eastKm"), northKmPerS: rate("northKm"), upKmPerS: rate("upKm") };
  return driftKmPerS(state, differenced) < JUMP_KM_PER_S ? differenced : state;
}

function bendRad(satellite: Satellite, timeS: number, spacingS: number): number {
  const state = satellite.stateAt(timeS);
  if (!state) return Number.POSITIVE_INFINITY;
  const drift = driftKmPerS(state, withDifferencedVelocity(satellite, timeS, state));
  return (BEND_PER_DRIFT * drift * spacingS) / rangeKmOf(state);
}

/** Extrapolates a waypoint that lies beyond SGP4's failure, from the last good state at constant acceleration. */
function coast(stateAt: (timeS: number) => State | undefined, timeS: number): State {
  let lastS = timeS;
  let [before, last]: (State | undefined)[] = [];
  while (!before || !last) {
    if (--lastS < timeS - SECONDS_PER_DAY) throw new Error("SGP4 fails in a pass that it gave.");
    [before, last] = [stateAt(lastS - 1), stateAt(lastS)];
  }
  const coastS = timeS - lastS;
  const along = (km: number, kmPerS: number, earlierKmPerS: number): [number, number] => {
    const gainKmPerS = (kmPerS - earlierKmPerS) * coastS;
    return [km + (kmPerS + gainKmPerS / 2) * coastS, kmPerS + gainKmPerS];
  };
  const [eastKm, eastKmPerS] = along(last.eastKm, last.eastKmPerS, before.eastKmPerS);
  const [northKm, northKmPerS] = along(last.northKm, last.northKmPerS, before.northKmPerS);
  const [upKm, upKmPerS] = along(last.upKm, last.upKmPerS, before.upKmPerS);
  return { eastKm, northKm, upKm, eastKmPerS, northKmPerS, upKmPerS };
}

export function elementsTrack(orbit: ElementsOrbit, pass: number): Track {
  const row = pass % orbit.cyclePasses;
  const set = at(orbit.sets, at(orbit.setIndices, row));
  const [startMs, durationS] = [at(orbit.startsMs, row), at(orbit.durationsS, row)];
  const satellite = new Satellite(set, orbit.viewpoint);
  const startS = startMs / 1000;
  const usualSpacingS = Math.min(WAYPOINT_RAD / satellite.fastestRadPerS, 1200);
  const isRough = bendRad(satellite, startS + durationS / 2, usualSpacingS) > MOST_BEND_RAD;
  const stateAt = (timeS: number): State | undefined => {
    const state = satellite.stateAt(startS + timeS);
    return isRough && state ? withDifferencedVelocity(satellite, startS + timeS, state) : state;
  };
  return {
    durationS,
    identity: {
      satellite: set.OBJECT_NAME,
      catalogNumber: set.NORAD_CAT_ID,
      startMs: orbit.viewpoint.startMs + startMs,
    },
    waypointSpacingS: isRough ? CLOSE_WAYPOINTS_S : usualSpacingS,
    stateAt: (timeS) => stateAt(timeS) ?? coast(stateAt, timeS),
  };
}
