// Histograms of whole counts, which add up to the same total in any order.
//
// A value's bin is given by the top 16 bits of its float32: 128 bins to a doubling, from 2^-18 to 2^14. Bin 0 also
// takes all smaller values, negative ones too, and the last bin takes all larger ones.

import { checkAccess } from "../checked/bounds";
import { CHECKED } from "../checked/flag";

export const BIN_COUNT: i32 = 4096;
const FIRST_BIN_BITS: i32 = (127 - 18) << 7;

/** The least value that falls in a bin. */
export function binFloor(bin: i32): f32 {
  return bin === 0 ? 0 : reinterpret<f32>((bin + FIRST_BIN_BITS) << 16);
}

function binBits(values: v128): v128 {
  const bits = i32x4.max_s(i32x4.shr_s(values, 16), i32x4.splat(FIRST_BIN_BITS));
  return i32x4.min_s(bits, i32x4.splat(FIRST_BIN_BITS + BIN_COUNT - 1));
}

export function binOf(value: f32): i32 {
  return min(max((reinterpret<i32>(value) >> 16) - FIRST_BIN_BITS, 0), BIN_COUNT - 1);
}

export function addTo(histogram: usize, bin: i32, count: i32): void {
  if (CHECKED) assert(bin >= 0 && bin < BIN_COUNT, "The bin is out of range");
  const address = histogram + ((<usize>bin) << 2);
  store<i32>(address, load<i32>(address) + count);
}

/**
 * Prepares a histogram's address for `countLanes`. Each lane holds the address that the bin would have for a float32
 * whose top 16 bits were 0, so that a value's bits need only be added to it.
 */
export function originOf(histogram: usize): v128 {
  // This finds a histogram that is too small, even if no value falls in the bins that it lacks.
  if (CHECKED) checkAccess(histogram, 0, (<usize>BIN_COUNT) << 2);
  return i32x4.splat(<i32>histogram - (FIRST_BIN_BITS << 2));
}

/** Counts each lane's value in that lane's histogram. */
export function countLanes(origins: v128, values: v128): void {
  const addresses = i32x4.add(i32x4.shl(binBits(values), 2), origins);
  const low = i64x2.extract_lane(addresses, 0);
  const high = i64x2.extract_lane(addresses, 1);
  addTo(<usize>low, 0, 1);
  addTo(<usize>high, 0, 1);
  addTo(<usize>(low >>> 32), 0, 1);
  addTo(<usize>(high >>> 32), 0, 1);
}
