// Histograms of whole counts, which add up to the same total in any order.
//
// A value's bin is the top half of its float32 bits: 128 bins to a doubling, from 2^-18 to 2^14.
// Bin 0 takes all that is smaller, negative values too, and the last bin all that is larger.

import { counting, mostLane, mulAdd, read, splat } from "../lanes";

export const BIN_COUNT: i32 = 4096;
const FIRST_BIN_BITS: i32 = (127 - 18) << 7;

/** The least value that falls in a bin. */
export function binFloor(bin: i32): f32 {
  return bin === 0 ? 0 : reinterpret<f32>((bin + FIRST_BIN_BITS) << 16);
}

function binsOf(values: v128): v128 {
  const bins = i32x4.sub(i32x4.shr_s(values, 16), i32x4.splat(FIRST_BIN_BITS));
  return i32x4.min_s(i32x4.max_s(bins, i32x4.splat(0)), i32x4.splat(BIN_COUNT - 1));
}

export function addTo(histogram: usize, bin: i32, count: i32): void {
  const address = histogram + ((<usize>bin) << 2);
  store<i32>(address, load<i32>(address) + count);
}

/** Counts scale × value + offset for a column's samples from `first` up to `end`. Returns the highest bin. */
export function countValues(column: usize, first: i32, end: i32, scale: f32, offset: f32, histogram: usize): i32 {
  let peakBins = i32x4.splat(0);
  let uncounted = end - first;
  let i = first;
  do {
    const inRange = f32x4.lt(counting(0), splat(<f32>(end - i)));
    const bins = v128.and(binsOf(mulAdd(read(column, i), splat(scale), splat(offset))), inRange);
    if (v128.any_true(bins)) {
      peakBins = i32x4.max_s(peakBins, bins);
      uncounted -= 4;
      addTo(histogram, i32x4.extract_lane(bins, 0), 1);
      addTo(histogram, i32x4.extract_lane(bins, 1), 1);
      addTo(histogram, i32x4.extract_lane(bins, 2), 1);
      addTo(histogram, i32x4.extract_lane(bins, 3), 1);
    }
    i += 4;
  } while (i < end);
  // Adds the vectors that were skipped, and takes back the lanes past the end.
  addTo(histogram, 0, uncounted);
  return <i32>mostLane(f32x4.convert_i32x4_s(peakBins));
}
