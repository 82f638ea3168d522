// Halves the spacing of the knots. Each midpoint is interpolated from six knots a to f, and lies between c and d:
//
//   midpoint = (150 (c + d) - 25 (b + e) + 3 (a + f)) / 256
//
// The series has kinks, as where a track's tip enters a cell. A kink between c and d causes an error of at most 3/8 of
// the larger fourth difference of the six, so where that is large the midpoint is marked as in doubt, to be integrated.

import { CHECKED } from "../checked/flag";
import { firstLanes, least, minus, most, mulAdd, plus, read, splat, times } from "../lanes";
import { addDoubt } from "./doubts";
import { coarseKnotsOf, cutsOf, interleave, knotsOf, rainOf } from "./series";

/** The model's tolerance, 0.02 dB + 0.5 %, is the largest fourth difference that is trusted. */
const TRUSTED_DB: f32 = 0.02;
const TRUSTED_RATIO: f32 = 0.005;

/**
 * Only this share of the tolerance is trusted where a track enters or leaves a cell, because its chord then grows as
 * the square root of time.
 */
const SHARE_AT_EDGE: f32 = 0.2;

/**
 * Extrapolates a knot at `address` from the six that follow it, `step` bytes apart. The new knot's fourth difference
 * equals the next but one. So a midpoint near an end is judged by two true fourth differences, like any other: one
 * alone may be zero by chance.
 */
function extrapolate(address: usize, step: isize): void {
  const outer = load<f32>(address + step) - load<f32>(address + 5 * step);
  const inner = load<f32>(address + 2 * step) - load<f32>(address + 4 * step);
  store<f32>(address, 4 * outer - 5 * inner + load<f32>(address + 6 * step));
}

/** Twice the larger of |a - 4b + 6c - 4d + e| and |b - 4c + 6d - 4e + f|, as the sizes of their sum and difference. */
function roughness(a: v128, b: v128, c: v128, d: v128, e: v128, f: v128): v128 {
  const sum = mulAdd(plus(c, d), splat(2), mulAdd(plus(b, e), splat(-3), plus(a, f)));
  const difference = mulAdd(minus(c, d), splat(10), mulAdd(minus(b, e), splat(-5), minus(a, f)));
  return plus(f32x4.abs(sum), f32x4.abs(difference));
}

/**
 * Interpolates a link's midpoints, and marks those in doubt. There must be six knots or more. A midpoint between two
 * dry knots is dry, and one between a dry and a wet knot is always in doubt.
 */
export function interpolate(link: i32, knotCount: i32): void {
  if (CHECKED) assert(knotCount >= 6, "There are too few knots to interpolate");
  const coarse = coarseKnotsOf(rainOf(link));
  const fine = knotsOf(rainOf(link));
  const cuts = coarseKnotsOf(cutsOf(link));
  const beyond = coarse + ((<usize>knotCount) << 2);
  for (let bytes: usize = 0; bytes < 8; bytes += 4) {
    inline.always(extrapolate(coarse - 4 - bytes, 4));
    inline.always(extrapolate(beyond + bytes, -4));
  }
  let i = 0;
  do {
    const a = read(coarse, i - 2);
    const b = read(coarse, i - 1);
    const c = read(coarse, i);
    const d = read(coarse, i + 1);
    const e = read(coarse, i + 2);
    const f = read(coarse, i + 3);
    const outer = mulAdd(plus(b, e), splat(-25.0 / 256), times(plus(a, f), splat(3.0 / 256)));
    const lower = least(c, d);
    const isWet = f32x4.gt(plus(c, d), splat(0));
    interleave(fine, i, c, v128.and(most(mulAdd(plus(c, d), splat(150.0 / 256), outer), splat(0)), isWet));

    const share = v128.bitselect(splat(2), splat(2 * SHARE_AT_EDGE), i32x4.eq(read(cuts, i), read(cuts, i + 1)));
    const trusted = times(share, mulAdd(lower, splat(TRUSTED_RATIO), splat(TRUSTED_DB)));
    const isRough = f32x4.ge(inline.always(roughness(a, b, c, d, e, f)), v128.and(trusted, f32x4.gt(lower, splat(0))));
    inline.always(addDoubt(link, i, v128.and(v128.and(isRough, isWet), firstLanes(knotCount - 1 - i))));
    i += 4;
  } while (i < knotCount);
}
