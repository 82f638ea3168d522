// A satellite's clearance above the elevation mask, a smooth and cheap stand-in for its elevation.

import { outwardKm2PerSOf, rangeKmOf, type State, type Track } from "./track.js";

/** range × (sin elevation - sin mask), which is positive above the mask. */
export const clearanceKm = (sinMask: number, state: State): number => state.upKm - sinMask * rangeKmOf(state);

/** The clearance's rate of change. */
export function climbKmPerS(sinMask: number, state: State): number {
  return state.upKmPerS - (sinMask * outwardKm2PerSOf(state)) / rangeKmOf(state);
}

/** Finds when the satellite crosses the mask, by Newton's method. It bisects where a step would leave the bracket. */
export function maskCrossingS(
  sinMask: number,
  stateAt: Track["stateAt"],
  aboveS: number,
  belowS: number,
  guessS = (aboveS + belowS) / 2,
): number {
  let timeS = guessS;
  for (let i = 0; i < 60; i++) {
    const state = stateAt(timeS);
    const clearance = clearanceKm(sinMask, state);
    if (clearance > 0) aboveS = timeS;
    else belowS = timeS;
    const stepS = -clearance / climbKmPerS(sinMask, state);
    if (Math.abs(stepS) < 1e-3) return timeS + stepS;
    timeS = (timeS + stepS - aboveS) * (timeS + stepS - belowS) < 0 ? timeS + stepS : (aboveS + belowS) / 2;
  }
  return timeS;
}
