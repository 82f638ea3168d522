import { fallingDbPerS, rainDb, risingDbPerS, sampleCount } from "../columns";
import { minus, most, read, splat, times, write } from "../lanes";
import { addTo, countValues } from "./histogram";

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

/** Counts a column of slopes in `samples`, and the steepest in `peaks`. */
export function tallySlopes(column: usize, count: i32, samples: usize, peaks: usize): void {
  addTo(peaks, countValues(column, 0, count, 1, 0, samples), 1);
  // Bin 0 took the samples that are not in a fade, or that move the other way.
  store<i32>(samples, 0);
}
