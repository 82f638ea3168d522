// Four discrete Fourier transforms at once, one in each lane: radix 2, by decimation in frequency, in place.

import { minus, mulAdd, plus, squares, times } from "../lanes";
import { allocate } from "../memory";

/** A point is a vector of real parts, then one of imaginary parts. */
export const POINT_BYTES: usize = 32;

export let pointCount: i32 = 0;
export let points: usize = 0;

/** The cosine and sine of -2πk/N, for k up to N/2. */
let twiddles: usize = 0;
/** The transform leaves frequency k at the point whose number has k's bits reversed. */
let placeOf = new StaticArray<i32>(0);

/** Prepares for transforms of `count` points, which must be a power of two. */
export function planTransform(count: i32): void {
  pointCount = count;
  points = allocate(<usize>count * POINT_BYTES);
  twiddles = allocate(<usize>count * 4);
  placeOf = new StaticArray<i32>(count);
  for (let k = 0; k < count >> 1; k++) {
    const angle = (-2 * Math.PI * k) / count;
    store<f32>(twiddles + <usize>k * 8, <f32>Math.cos(angle));
    store<f32>(twiddles + <usize>k * 8, <f32>Math.sin(angle), 4);
  }
  for (let k = 1; k < count; k++) placeOf[k] = (placeOf[k >> 1] >> 1) | (k & 1 ? count >> 1 : 0);
}

/** (a, b) becomes (a + b, (a - b) × twiddle). */
function butterfly(a: usize, b: usize, cosine: v128, sine: v128): void {
  const real = minus(v128.load(a), v128.load(b));
  const imaginary = minus(v128.load(a, 16), v128.load(b, 16));
  v128.store(a, plus(v128.load(a), v128.load(b)));
  v128.store(a, plus(v128.load(a, 16), v128.load(b, 16)), 16);
  v128.store(b, minus(times(real, cosine), times(imaginary, sine)));
  v128.store(b, mulAdd(real, sine, times(imaginary, cosine)), 16);
}

export function transform(): void {
  const stop = points + <usize>pointCount * POINT_BYTES;
  for (let half = pointCount >> 1, step: usize = 8; half > 0; half >>= 1, step <<= 1) {
    const halfBytes = <usize>half * POINT_BYTES;
    for (let block = points; block < stop; block += 2 * halfBytes) {
      let point = block;
      let twiddle = twiddles;
      do {
        inline.always(
          butterfly(point, point + halfBytes, v128.load_splat<f32>(twiddle), v128.load_splat<f32>(twiddle, 4)),
        );
        twiddle += step;
        point += POINT_BYTES;
      } while (point < block + halfBytes);
    }
  }
}

/** |Z(k)|², after `transform`. */
export function powerAt(k: i32): v128 {
  const point = points + <usize>placeOf[k] * POINT_BYTES;
  return squares(v128.load(point), v128.load(point, 16));
}
