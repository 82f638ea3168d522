// Short names for arithmetic on four float32 lanes. Unless a kernel says otherwise, the lanes are four samples in a
// row.
//
// Hot loops are do-while, because V8 moves constants out of no other kind of loop. They therefore need a count of one
// or more. V8 never moves a load out of a loop, so hot loops read fields and globals into locals first.

export function splat(value: f32): v128 {
  return f32x4.splat(value);
}

export function plus(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}

export function minus(a: v128, b: v128): v128 {
  return f32x4.sub(a, b);
}

export function times(a: v128, b: v128): v128 {
  return f32x4.mul(a, b);
}

export function over(a: v128, b: v128): v128 {
  return f32x4.div(a, b);
}

/** a b + c, rounded twice: a fused form would need relaxed SIMD, whose results differ between processors. */
export function mulAdd(a: v128, b: v128, c: v128): v128 {
  return plus(times(a, b), c);
}

export function root(a: v128): v128 {
  return f32x4.sqrt(a);
}

/** a² + b² */
export function squares(a: v128, b: v128): v128 {
  return plus(times(a, a), times(b, b));
}

// `least` and `most` use pmin and pmax, which are one instruction each. min and max take several, to handle NaN.
export function least(a: v128, b: v128): v128 {
  return f32x4.pmin(a, b);
}

export function most(a: v128, b: v128): v128 {
  return f32x4.pmax(a, b);
}

export function leastLane(a: v128): f32 {
  const pairs = least(a, v128.shuffle<f32>(a, a, 2, 3, 0, 1));
  return f32x4.extract_lane(least(pairs, v128.shuffle<f32>(pairs, pairs, 1, 0, 3, 2)), 0);
}

export function mostLane(a: v128): f32 {
  const pairs = most(a, v128.shuffle<f32>(a, a, 2, 3, 0, 1));
  return f32x4.extract_lane(most(pairs, v128.shuffle<f32>(pairs, pairs, 1, 0, 3, 2)), 0);
}

export function sumOfLanes(a: v128): f32 {
  const pairs = plus(a, v128.shuffle<f32>(a, a, 2, 3, 0, 1));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}

/** (a0, b0, a1, b1) */
export function zipLow(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 0, 4, 1, 5);
}

/** (a2, b2, a3, b3) */
export function zipHigh(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 2, 6, 3, 7);
}

/** first, first + 1, first + 2, first + 3 */
export function counting(first: i32): v128 {
  return plus(splat(<f32>first), f32x4(0, 1, 2, 3));
}

/** A mask of the first `count` lanes. */
export function firstLanes(count: i32): v128 {
  return i32x4.gt_s(i32x4.splat(count), i32x4(0, 1, 2, 3));
}

/** Packs four masks of four samples each into one mask, with a byte for each of the sixteen samples. */
export function byteMask(a: v128, b: v128, c: v128, d: v128): v128 {
  return i8x16.narrow_i16x8_s(i16x8.narrow_i32x4_s(a, b), i16x8.narrow_i32x4_s(c, d));
}

/** The four samples of a float32 column that begin at `sample`. */
export function read(column: usize, sample: i32): v128 {
  return v128.load(column + ((<usize>sample) << 2));
}

/** One sample of a float32 column, in every lane. */
export function readOne(column: usize, sample: i32): v128 {
  return v128.load_splat<f32>(column + ((<usize>sample) << 2));
}

export function write(column: usize, sample: i32, values: v128): void {
  v128.store(column + ((<usize>sample) << 2), values);
}
