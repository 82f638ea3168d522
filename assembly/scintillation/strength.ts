// Scintillation's σ: a function of the elevation, times the pass's own factor, times rain^(5/12) above 1 dB of rain.
//
// The function of elevation is a table that the caller fills, with 128 steps to a doubling of sin θ from 1/16 to 1.
// A sine's row is then the top half of its float32 bits, and the bottom half is its place within the row.
// Linear interpolation is within 3e-5 of P.618's σ, except where a large dish averages nearly all of it away.

import { rainDb, sampleCount, scintillationSigmaDb, sinElevation } from "../columns";
import { minus, most, mulAdd, read, splat, times, write } from "../lanes";
import { links } from "../links";
import { Vector } from "../maths";
import { allocate } from "../memory";

export const SIGMA_ROWS: i32 = 4 * 128 + 2;
const FIRST_ROW_BITS: i32 = (127 - 4) << 7;

export function sigmaRowSine(row: i32): f32 {
  return reinterpret<f32>((row + FIRST_ROW_BITS) << 16);
}

/** Returns the address of the link's table, to be filled with SIGMA_ROWS float32 values in dB. */
export function addSigmaTable(link: i32): usize {
  links[link].sigmaTable = allocate((<usize>SIGMA_ROWS) << 2);
  return links[link].sigmaTable;
}

function lookUp(table: usize, sine: v128): v128 {
  const rows = i32x4.sub(i32x4.shr_u(sine, 16), i32x4.splat(FIRST_ROW_BITS));
  const addresses = i32x4.add(i32x4.shl(rows, 2), i32x4.splat(<i32>table));
  // Each load brings a row and the next.
  const front = i64x2(load<i64>(i32x4.extract_lane(addresses, 0)), load<i64>(i32x4.extract_lane(addresses, 1)));
  const back = i64x2(load<i64>(i32x4.extract_lane(addresses, 2)), load<i64>(i32x4.extract_lane(addresses, 3)));
  const below = v128.shuffle<f32>(front, back, 0, 2, 4, 6);
  const above = v128.shuffle<f32>(front, back, 1, 3, 5, 7);
  const place = times(f32x4.convert_i32x4_s(v128.and(sine, i32x4.splat(0xffff))), splat(1.0 / 65536));
  return mulAdd(place, minus(above, below), below);
}

export function findSigmas(link: i32, factor: f32): void {
  const table = links[link].sigmaTable;
  let i = 0;
  do {
    write(scintillationSigmaDb, i, times(inline.always(lookUp(table, read(sinElevation, i))), splat(factor)));
    i += 4;
  } while (i < sampleCount);
}

export function growSigmasInRain(link: i32): void {
  const rain = rainDb(link);
  for (let i = 0; i < sampleCount; i += 4) {
    const db = read(rain, i);
    if (!v128.any_true(f32x4.gt(db, splat(1)))) continue;
    const growth = Vector.exp2(times(Vector.log2(most(db, splat(1))), splat(5.0 / 12)));
    write(scintillationSigmaDb, i, times(read(scintillationSigmaDb, i), growth));
  }
}
