// Histograms of whole counts, which add up to the same total in any order.
//
// A value's bin is the top half of its float32 bits: 128 bins to a doubling, from 2^-18 to 2^14.
// Bin 0 takes all that is smaller, negative values too, and the last bin all that is larger.

import { fallingDbPerS, rainDb, risingDbPerS, sampleCount } from "./columns";
import { counting, minus, most, mostLane, mulAdd, read, splat, times, write } from "./lanes";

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

function addTo(histogram: usize, bin: i32, count: i32): void {
  const address = histogram + ((<usize>bin) << 2);
  store<i32>(address, load<i32>(address) + count);
}

/** Counts scale × value + offset in `samples`, for a column's first `count` values, and the largest of them in `peaks`. */
export function tally(column: usize, count: i32, scale: f32, offset: f32, samples: usize, peaks: usize): void {
  let peakBins = i32x4.splat(0);
  let uncounted = count;
  for (let i = 0; i < count; i += 4) {
    const inPass = f32x4.lt(counting(0), splat(<f32>(count - i)));
    const bins = v128.and(binsOf(mulAdd(read(column, i), splat(scale), splat(offset))), inPass);
    if (!v128.any_true(bins)) continue;
    peakBins = i32x4.max_s(peakBins, bins);
    uncounted -= 4;
    addTo(samples, i32x4.extract_lane(bins, 0), 1);
    addTo(samples, i32x4.extract_lane(bins, 1), 1);
    addTo(samples, i32x4.extract_lane(bins, 2), 1);
    addTo(samples, i32x4.extract_lane(bins, 3), 1);
  }
  // Adds the vectors that were skipped, and takes back the lanes past the end.
  addTo(samples, 0, uncounted);
  addTo(peaks, <i32>mostLane(f32x4.convert_i32x4_s(peakBins)), 1);
}

/**
 * (A(t + Δ/2) - A(t - Δ/2)) / Δ of the rain attenuation A, where A(t) is above the threshold, and 0 elsewhere.
 * Rising and falling slopes go to a column each, both positive. Returns how many there are.
 */
export function findFadeSlopes(link: i32, halfSamples: i32, intervalS: f32, thresholdDb: f32): i32 {
  const rain = rainDb(link);
  const count = max(sampleCount - 2 * halfSamples, 0);
  for (let i = 0; i < count; i += 4) {
    const inFade = f32x4.gt(read(rain, i + halfSamples), splat(thresholdDb));
    const change = minus(read(rain, i + 2 * halfSamples), read(rain, i));
    const slope = v128.and(times(change, splat(1 / intervalS)), inFade);
    write(risingDbPerS, i, most(splat(0), slope));
    write(fallingDbPerS, i, most(splat(0), f32x4.neg(slope)));
  }
  return count;
}
