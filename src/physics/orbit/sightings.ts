// The times during which one satellite is above the mask.
//
// The search leaps ahead while the satellite is certain to be out of sight. Otherwise it takes steps so short that the
// satellite's clearance above the mask has at most one turning point in each. It finds that point, so a pass or a dip
// between two steps is not missed, however brief.

import { findRoot } from "../../base/numerics/search.js";
import { lastGoodS } from "./lifetime.js";
import { clearanceKm, climbKmPerS, maskCrossingS } from "./mask.js";
import { outOfSightS } from "./out-of-sight.js";
import { type Satellite, SIDEREAL_RAD_PER_S } from "./satellite.js";
import type { State } from "./track.js";

/** The step, as the angle that the satellite and the Earth turn through together. Turning points are about π apart. */
const STEP_RAD = 0.2;
const LEAST_STEP_S = 20;
const TURNING_TOLERANCE_S = 0.05;

export interface Sightings {
  /** Rise and set times, alternating, in seconds from the window's start. A pass is truncated at the window's ends. */
  readonly edgesS: readonly number[];
  /** The approximate minimum range while the satellite is above the mask. */
  readonly nearestRangeKm: number;
  /** The time at which SGP4 first fails, going outward from the epoch. It may be outside the window. */
  readonly failsAtS?: number;
}

interface Look {
  readonly timeS: number;
  readonly state: State;
  /** Positive above the mask. */
  readonly clearanceKm: number;
  readonly climbKmPerS: number;
}

class Failure extends Error {
  constructor(readonly timeS: number) {
    super("SGP4 fails.");
  }
}

/** The least range along the chord between two states. A chord runs below the orbit, and so nearer the station. */
function chordRangeKm(a: State, b: State): number {
  const [east, north, up] = [b.eastKm - a.eastKm, b.northKm - a.northKm, b.upKm - a.upKm];
  const along = -(a.eastKm * east + a.northKm * north + a.upKm * up) / (east * east + north * north + up * up);
  const share = along > 0 ? Math.min(along, 1) : 0;
  return Math.sqrt((a.eastKm + share * east) ** 2 + (a.northKm + share * north) ** 2 + (a.upKm + share * up) ** 2);
}

class Search {
  readonly edgesS: number[] = [];
  nearestRangeKm = Number.POSITIVE_INFINITY;
  /** The search is complete up to this time. */
  doneS = 0;
  private readonly sinMask: number;

  constructor(
    private readonly satellite: Satellite,
    private readonly maskRad: number,
  ) {
    this.sinMask = Math.sin(maskRad);
  }

  run(fromS: number, toS: number): void {
    const { satellite, maskRad } = this;
    const stepS = Math.max(STEP_RAD / (satellite.fastestRadPerS + SIDEREAL_RAD_PER_S), LEAST_STEP_S);
    let last: Look | undefined;
    for (let timeS = fromS; ; ) {
      const now = satellite.propagate(timeS);
      if (!now) throw new Failure(timeS);
      const isUp = last !== undefined && last.clearanceKm > 0;
      const leapS = isUp ? 0 : outOfSightS(satellite, maskRad, timeS, now);
      const leaps = leapS > stepS / 4;
      if (last || !leaps) {
        const look = this.lookOf(timeS, satellite.seen(timeS, now));
        if (last) this.examine(last, look);
        else if (look.clearanceKm > 0) this.edgesS.push(timeS);
        last = leaps ? undefined : look;
      }
      this.doneS = timeS;
      if (timeS === toS) return;
      timeS = Math.min(timeS + (leaps ? leapS : stepS), toS);
    }
  }

  private lookOf(timeS: number, state: State): Look {
    return {
      timeS,
      state,
      clearanceKm: clearanceKm(this.sinMask, state),
      climbKmPerS: climbKmPerS(this.sinMask, state),
    };
  }

  private readonly stateAt = (timeS: number): State => {
    const state = this.satellite.stateAt(timeS);
    if (!state) throw new Failure(timeS);
    return state;
  };

  private crossingS(a: Look, b: Look): number {
    const [above, below] = a.clearanceKm > 0 ? [a, b] : [b, a];
    const guessS = a.timeS + ((b.timeS - a.timeS) * a.clearanceKm) / (a.clearanceKm - b.clearanceKm);
    return maskCrossingS(this.sinMask, this.stateAt, above.timeS, below.timeS, guessS);
  }

  private turningPoint(a: Look, b: Look): Look {
    const climbAt = (timeS: number): number => climbKmPerS(this.sinMask, this.stateAt(timeS));
    const timeS = findRoot(climbAt, a.timeS, a.climbKmPerS, b.timeS, b.climbKmPerS, TURNING_TOLERANCE_S);
    return this.lookOf(timeS, this.stateAt(timeS));
  }

  private examine(a: Look, b: Look): void {
    const isUp = a.clearanceKm > 0;
    const edges = this.edgesS.length;
    if (isUp !== b.clearanceKm > 0) {
      this.edgesS.push(this.crossingS(a, b));
    } else if (isUp !== a.climbKmPerS > 0 && isUp === b.climbKmPerS > 0) {
      const turn = this.turningPoint(a, b);
      if (isUp !== turn.clearanceKm > 0) this.edgesS.push(this.crossingS(a, turn), this.crossingS(turn, b));
    }
    if (isUp || this.edgesS.length > edges) {
      this.nearestRangeKm = Math.min(this.nearestRangeKm, chordRangeKm(a.state, b.state));
    }
  }
}

export function findSightings(satellite: Satellite, maskRad: number, windowS: number): Sightings {
  const { epochS } = satellite;
  const bornS = epochS > 0 ? lastGoodS(satellite, windowS, 0) : undefined;
  let failsAtS = epochS < windowS ? lastGoodS(satellite, 0, windowS) : undefined;
  const [fromS, search] = [bornS ?? 0, new Search(satellite, maskRad)];
  try {
    if (fromS < (failsAtS ?? windowS)) search.run(fromS, failsAtS ?? windowS);
  } catch (error) {
    // Only an orbit perturbed by the Sun and the Moon can fail where `lastGoodS` did not foresee it.
    if (!(error instanceof Failure)) throw error;
    failsAtS = error.timeS;
  }
  const { edgesS, nearestRangeKm, doneS } = search;
  if (edgesS.length % 2 === 1) edgesS.push(doneS);
  return { edgesS, nearestRangeKm, failsAtS: failsAtS ?? bornS };
}
