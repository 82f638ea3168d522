// Counts fade slopes: (A(t + Δ/2) - A(t - Δ/2)) / Δ of the rain attenuation A, where A(t) is above the threshold.

import { CHECKED } from "../checked/flag";
import { rainDb, sampleCount } from "../columns";
import { addressField, realField, wholeField } from "../descriptor";
import { firstLanes, least, leastLane, minus, most, mostLane, read, splat, times } from "../lanes";
import { addTo, binOf, countLanes, originOf } from "./histogram";

export enum SlopeFields {
  link,
  /** Δ/2, in samples. */
  halfSamples,
  intervalS,
  thresholdDb,
  /** The histograms of the absolute values of rising and falling slopes. */
  rising,
  falling,
  /** The histograms of each pass's steepest slope. */
  risingPeaks,
  fallingPeaks,
}

export function tallySlopes(descriptor: usize): void {
  const halfSamples = wholeField(descriptor, SlopeFields.halfSamples);
  if (CHECKED) assert(halfSamples >= 1, "A slope needs an interval of two samples or more");
  const thresholdDb = <f32>realField(descriptor, SlopeFields.thresholdDb);
  const rising = addressField(descriptor, SlopeFields.rising);
  const falling = addressField(descriptor, SlopeFields.falling);
  const count = sampleCount - 2 * halfSamples;
  if (count <= 0) return;
  const before = rainDb(wholeField(descriptor, SlopeFields.link));
  const middle = before + ((<usize>halfSamples) << 2);
  const after = middle + ((<usize>halfSamples) << 2);
  const toFalling = i32x4.splat(<i32>(falling - rising));
  const perInterval = splat(1 / <f32>realField(descriptor, SlopeFields.intervalS));
  let highest = splat(0);
  let lowest = splat(0);
  let i = 0;
  do {
    const inFade = v128.and(f32x4.gt(read(middle, i), splat(thresholdDb)), firstLanes(count - i));
    const slope = v128.and(times(minus(read(after, i), read(before, i)), perInterval), inFade);
    highest = most(highest, slope);
    lowest = least(lowest, slope);
    if (v128.any_true(slope)) {
      const origins = i32x4.add(originOf(rising), v128.and(i32x4.shr_s(slope, 31), toFalling));
      inline.always(countLanes(origins, f32x4.abs(slope)));
    }
    i += 4;
  } while (i < count);
  // Empties bin 0, where the lanes that are not in a fade were counted as slopes of zero.
  store<i32>(rising, 0);
  store<i32>(falling, 0);
  addTo(addressField(descriptor, SlopeFields.risingPeaks), binOf(mostLane(highest)), 1);
  addTo(addressField(descriptor, SlopeFields.fallingPeaks), binOf(-leastLane(lowest)), 1);
}
