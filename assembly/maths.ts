// Elementary functions on four lanes. `npm run coefficients` fits the polynomials again. The functions are static
// methods because the linter cannot parse @inline on a plain function.
//
// Each states the bound on its error that the tests hold it to. It also records the worst error found by trying every
// float32 in a range, and the input that gave it.

import { CHECKED } from "./checked/flag";
import { least, minus, most, mulAdd, over, plus, splat, times } from "./lanes";

/**
 * c0 + c1 x. Polynomials are built from these by Estrin's scheme, in which fewer steps wait on each other than in
 * Horner's.
 */
export function line(x: v128, c0: f32, c1: f32): v128 {
  return mulAdd(x, splat(c1), splat(c0));
}

/** value × 2^whole. Adding 1.5 × 2^23 leaves a whole number in the low bits, to be shifted into the exponent. */
function scaleByPowerOfTwo(value: v128, whole: v128): v128 {
  return i32x4.add(value, i32x4.shl(plus(whole, splat(12582912)), 23));
}

/** Returns `x`, after asserting that every lane lies from `low` to `high`. NaN does not. */
function within(x: v128, low: f32, high: f32): v128 {
  const isWithin = v128.and(f32x4.ge(x, splat(low)), f32x4.le(x, splat(high)));
  assert(i32x4.all_true(isWithin), "The argument of a function in maths.ts is out of range");
  return x;
}

const SQRT_HALF_BITS: i32 = 0x3f3504f3;

export class Vector {
  /**
   * 2^x for |x| < 126, with a relative error below 9e-5. It is exact at whole numbers.
   * Worst for 1/64 ≤ |x| ≤ 1: 8.57e-5, at x = -0.170723587.
   */
  @inline static exp2Rough(x: v128): v128 {
    const whole = f32x4.floor(CHECKED ? within(x, -126, 126) : x);
    const f = minus(x, whole);
    return scaleByPowerOfTwo(mulAdd(times(f, f), line(f, 0.22764331, 0.077068585), line(f, 1, 0.69511717)), whole);
  }

  /**
   * 2^x for |x| < 126, with a relative error below 3e-7.
   * Worst for 1/64 ≤ |x| ≤ 1: 2.13e-7, at x = -0.277925342.
   */
  @inline static exp2(x: v128): v128 {
    const whole = f32x4.floor(CHECKED ? within(x, -126, 126) : x);
    const f = minus(x, whole);
    const f2 = times(f, f);
    const high = mulAdd(f2, line(f, 0.0090169962, 0.0018671461), line(f, 0.24016444, 0.055799938));
    return scaleByPowerOfTwo(mulAdd(f2, high, line(f, 1, 0.69315131)), whole);
  }

  /**
   * log2 x for x > 0, with an error below 5e-7 before the result is rounded. It splits x into 2^e (1 + m), with 1 + m
   * from √½ to √2, and takes a polynomial in m.
   * Worst for ½ ≤ x ≤ 2: 4.33e-7, at x = 0.691861272.
   */
  @inline static log2(x: v128): v128 {
    const e = i32x4.shr_s(
      i32x4.sub(CHECKED ? within(x, f32.MIN_NORMAL_VALUE, f32.MAX_VALUE) : x, i32x4.splat(SQRT_HALF_BITS)),
      23,
    );
    const m = minus(i32x4.sub(x, i32x4.shl(e, 23)), splat(1));
    const m2 = times(m, m);
    const low = mulAdd(m2, line(m, 0.48046499, -0.35896163), line(m, 1.4426997, -0.72137588));
    const high = mulAdd(m2, splat(0.17063552), line(m, 0.29726307, -0.2727001));
    return mulAdd(m, mulAdd(times(m2, m2), high, low), f32x4.convert_i32x4_s(e));
  }

  /**
   * sin(πx) for |x| ≤ ½, with an error below 1e-6.
   * Worst for 1/64 ≤ x ≤ ½: 7.53e-7, at x = 0.467691123.
   */
  @inline static sinPi(x: v128): v128 {
    const x2 = times(CHECKED ? within(x, -0.5, 0.5) : x, x);
    return times(x, mulAdd(times(x2, x2), line(x2, 2.5418984, -0.55463447), line(x2, 3.141582, -5.1671427)));
  }

  /**
   * atan(y / x) in degrees, for x, y ≥ 0 and not both 0, with an error below 2e-5°.
   * Worst for x = 1 and 1/64 ≤ y ≤ 64: 1.37e-5°, at y = 1.06162441.
   */
  @inline static atanDeg(y: v128, x: v128): v128 {
    const t = over(least(x, y), most(x, y));
    const t2 = times(CHECKED ? within(t, 0, 1) : t, t);
    const t4 = times(t2, t2);
    const low = mulAdd(t4, line(t2, 0.19946564, -0.13908622), line(t2, 0.99999934, -0.33329861));
    const high = mulAdd(t4, line(t2, 0.021862722, -0.0040544982), line(t2, 0.096421755, -0.055912008));
    const degrees = times(times(t, splat(180 / Mathf.PI)), mulAdd(times(t4, t4), high, low));
    return v128.bitselect(minus(splat(90), degrees), degrees, f32x4.gt(y, x));
  }
}
