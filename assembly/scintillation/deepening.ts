// Scintillation's fades are deeper than its enhancements. ITU-R P.1853 multiplies a Gaussian loss S of unit variance by
//
//   C = a_fade(p) / a_enh(p),   where S is exceeded for p % of the time
//
// and both a's are cubics in log10 p. C is 1 wherever that ratio is less, or p is over 45, and is held beyond
// p = 0.001. Between those ends, C is taken from a polynomial in S. `npm run coefficients` fits it again.

import { least, minus, most, mulAdd, splat, times } from "../lanes";
import { line } from "../maths";

/** The loss at which the ratio rises above 1, and the one that is exceeded for 0.001 % of the time. */
const ONSET: f32 = 0.8328;
const HELD_FROM: f32 = 4.2648908;

/** The mean of S C. */
export const MEAN_UNIT_LOSS: f32 = 0.014514284;

export let deepensFades = false;

export function setDeepenFades(on: bool): void {
  deepensFades = on;
}

/**
 * S C, with a relative error below 7e-4. It rises with S, and is exactly S up to the onset.
 * Worst for ½ ≤ S ≤ 8: 6.51e-4, at S = 2.83728051.
 */
export function deepen(unitLoss: v128): v128 {
  const t = least(most(minus(unitLoss, splat(ONSET)), splat(0)), splat(HELD_FROM - ONSET));
  const slope = mulAdd(times(t, t), line(t, 0.017976043, -0.0036783441), line(t, 0.048724958, 0.0037503761));
  return mulAdd(times(unitLoss, t), slope, unitLoss);
}
