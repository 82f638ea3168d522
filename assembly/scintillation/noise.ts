// White Gaussian noise: four xoshiro128++ generators side by side, through the Box-Muller transform.

import { sampleCount, whiteNoise, workspace } from "../columns";
import { minus, mulAdd, read, root, splat, times, write } from "../lanes";
import { Vector } from "../maths";
import { openNoiseStream, randomBits } from "../random";
import { station } from "../stations";

/** The filter's starting states come before the first sample's noise. */
export const STARTING_STATES: i32 = 4;

const SIGN_BIT: i32 = 1 << 31;
const TWO_TO_MINUS_32: f32 = 2.3283064e-10;

function rotateLeft(bits: v128, by: i32): v128 {
  return v128.or(i32x4.shl(bits, by), i32x4.shr_u(bits, 32 - by));
}

function seedLanes(): v128 {
  return i64x2(randomBits(), randomBits());
}

/** Fills the workspace with 32 random bits for each value of noise. */
function writeRandomBits(count: i32): void {
  openNoiseStream(station);
  let s0 = seedLanes();
  let s1 = seedLanes();
  let s2 = seedLanes();
  let s3 = seedLanes();
  let i = 0;
  do {
    write(workspace, i, i32x4.add(rotateLeft(i32x4.add(s0, s3), 7), s0));
    const shifted = i32x4.shl(s1, 9);
    s2 = v128.xor(s2, s0);
    s3 = v128.xor(s3, s1);
    s1 = v128.xor(s1, s2);
    s0 = v128.xor(s0, s3);
    s2 = v128.xor(s2, shifted);
    s3 = rotateLeft(s3, 11);
    i += 4;
  } while (i < count);
}

/**
 * Fills `whiteNoise` for the selected station. Two random words make a pair of values, √(-2 ln u) (sin φ, cos φ). One
 * word gives φ within ±90°. The other gives u from 31 bits, and the cosine's sign from the bit that is left.
 */
export function drawNoise(): void {
  const count = (STARTING_STATES + sampleCount + 7) & ~7;
  writeRandomBits(count);
  const words = workspace;
  const noises = whiteNoise;
  let i = 0;
  do {
    const bits = read(words, i);
    const steps = f32x4.convert_i32x4_s(v128.andnot(bits, i32x4.splat(SIGN_BIT)));
    const u = mulAdd(steps, splat(2 * TWO_TO_MINUS_32), splat(TWO_TO_MINUS_32));
    const radius = root(times(Vector.log2(u), splat(-2 * Mathf.LN2)));
    const halfTurns = times(f32x4.convert_i32x4_s(read(words, i + 4)), splat(TWO_TO_MINUS_32));
    const cosine = v128.xor(
      Vector.sinPi(minus(splat(0.5), f32x4.abs(halfTurns))),
      v128.and(bits, i32x4.splat(SIGN_BIT)),
    );
    write(noises, i, times(radius, Vector.sinPi(halfTurns)));
    write(noises, i + 4, times(radius, cosine));
    i += 8;
  } while (i < count);
}
