import { sampleCount } from "./columns";
import { firstLanes, most, mostLane, read, splat } from "./lanes";

/** The first sample at which a column is largest. */
export function peakSample(column: usize): i32 {
  let peaks = splat(-Infinity);
  for (let i = 0; i < sampleCount; i += 4) {
    peaks = most(peaks, v128.bitselect(read(column, i), peaks, firstLanes(sampleCount - i)));
  }
  const peak = splat(mostLane(peaks));
  for (let i = 0; i < sampleCount; i += 4) {
    const found = i32x4.bitmask(f32x4.eq(read(column, i), peak));
    if (found) return i + ctz(found);
  }
  return 0;
}
