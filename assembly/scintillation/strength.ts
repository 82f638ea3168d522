// Scintillation's standard deviation σ is a function of the elevation θ, times a factor drawn for the pass. Where the
// rain attenuation A is above 1 dB, σ is also multiplied by A^(5/12). The product is held at 4.34 dB or less.
//
// The function of elevation is a table that the caller fills, with 128 steps to a doubling of 1 / sin θ from 1 to 16.
// So the top 16 bits of a float32 cosecant give its row, and the bottom 16 give how far it is toward the next row.
// Linear interpolation is within 3e-5 of P.618's σ, except where a large dish averages nearly all of it away.

import { cosecant, rainDb, sampleCount, scintillationSigmaDb } from "../columns";
import { least, minus, most, mulAdd, read, splat, times, write } from "../lanes";
import { links } from "../links";
import { Vector } from "../maths";
import { allocate } from "../memory";

export const SIGMA_ROWS: i32 = 4 * 128 + 2;
const FIRST_ROW_BITS: i32 = 127 << 7;

/** The theory of weak scattering ends here, at a standard deviation of 1 in ln(power). Beyond it, σ saturates. */
const MOST_SIGMA_DB: f32 = 4.34;

/** The sin θ for which the caller must compute a row of the table. */
export function sigmaRowSine(row: i32): f64 {
  return 1 / <f64>reinterpret<f32>((row + FIRST_ROW_BITS) << 16);
}

/** Returns the address of the link's table, to be filled with SIGMA_ROWS float32 values in dB. */
export function addSigmaTable(link: i32): usize {
  links[link].sigmaTable = allocate((<usize>SIGMA_ROWS) << 2);
  return links[link].sigmaTable;
}

/** `origin` is the address that the table's row would have for a float32 whose top 16 bits were 0. */
function rowAddress(origin: usize, topHalf: u16): usize {
  return origin + ((<usize>topHalf) << 2);
}

function lookUp(origin: usize, cosecants: usize): v128 {
  // Each load fetches a row and the one after it.
  const first = v128.load64_zero(rowAddress(origin, load<u16>(cosecants, 2)));
  const third = v128.load64_zero(rowAddress(origin, load<u16>(cosecants, 10)));
  const front = v128.load64_lane(rowAddress(origin, load<u16>(cosecants, 6)), first, 1);
  const back = v128.load64_lane(rowAddress(origin, load<u16>(cosecants, 14)), third, 1);
  const below = v128.shuffle<f32>(front, back, 0, 2, 4, 6);
  const above = v128.shuffle<f32>(front, back, 1, 3, 5, 7);
  const steps = f32x4.convert_i32x4_s(v128.and(v128.load(cosecants), i32x4.splat(0xffff)));
  return mulAdd(times(steps, splat(1.0 / 65536)), minus(above, below), below);
}

export function findSigmas(link: i32, factor: f32): void {
  const origin = links[link].sigmaTable - ((<usize>FIRST_ROW_BITS) << 2);
  let i = 0;
  do {
    const sigma = inline.always(lookUp(origin, cosecant + ((<usize>i) << 2)));
    write(scintillationSigmaDb, i, least(times(sigma, splat(factor)), splat(MOST_SIGMA_DB)));
    i += 4;
  } while (i < sampleCount);
}

function isInFade(rain: usize, sample: i32): bool {
  return sample < sampleCount && v128.any_true(f32x4.gt(read(rain, sample), splat(1)));
}

/** Multiplies σ by A^(5/12) from sample `first` until the fade ends. Returns the sample at which it stopped. */
function growThroughFade(rain: usize, first: i32): i32 {
  let i = first;
  do {
    const growth = Vector.exp2(times(Vector.log2(most(read(rain, i), splat(1))), splat(5.0 / 12)));
    write(scintillationSigmaDb, i, least(times(read(scintillationSigmaDb, i), growth), splat(MOST_SIGMA_DB)));
    i += 4;
  } while (isInFade(rain, i));
  return i;
}

export function growSigmasInRain(link: i32): void {
  const rain = rainDb(link);
  for (let i = 0; i < sampleCount; i += 4) if (isInFade(rain, i)) i = growThroughFade(rain, i);
}
