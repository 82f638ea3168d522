// Times, angles and peaks. The physics needs none of them, so they are made only for output.

import {
  azimuthDeg,
  cosElevation,
  elevationDeg,
  headingEast,
  headingNorth,
  sampleCount,
  sinElevation,
  timeS,
} from "./columns";
import { counting, least, leastLane, minus, most, mostLane, read, splat, write } from "./lanes";
import { Vector } from "./maths";

export function writeTimes(sampleRateHz: f64): void {
  let samples = f64x2(0, 1);
  let i = 0;
  do {
    v128.store(timeS + ((<usize>i) << 3), f64x2.div(samples, f64x2.splat(sampleRateHz)));
    samples = f64x2.add(samples, f64x2.splat(2));
    i += 2;
  } while (i < sampleCount);
}

export function writeElevations(): void {
  let i = 0;
  do {
    write(elevationDeg, i, Vector.atanDeg(read(sinElevation, i), read(cosElevation, i)));
    i += 4;
  } while (i < sampleCount);
}

/** From north through east, from 0 up to but not including 360°. */
export function writeAzimuths(): void {
  let i = 0;
  do {
    const east = read(headingEast, i);
    const north = read(headingNorth, i);
    const quarter = Vector.atanDeg(f32x4.abs(east), f32x4.abs(north));
    const half = v128.bitselect(minus(splat(180), quarter), quarter, f32x4.lt(north, splat(0)));
    const whole = v128.bitselect(minus(splat(360), half), half, f32x4.lt(east, splat(0)));
    write(azimuthDeg, i, v128.and(whole, f32x4.lt(whole, splat(360))));
    i += 4;
  } while (i < sampleCount);
}

export function maxElevationDeg(): f32 {
  let sine = splat(0);
  let cosine = splat(1);
  let i = 0;
  do {
    sine = most(sine, read(sinElevation, i));
    cosine = least(cosine, read(cosElevation, i));
    i += 4;
  } while (i < sampleCount);
  return f32x4.extract_lane(Vector.atanDeg(splat(mostLane(sine)), splat(leastLane(cosine))), 0);
}

/** The first sample at which a column is largest. */
export function peakSample(column: usize): i32 {
  let peaks = splat(-Infinity);
  for (let i = 0; i < sampleCount; i += 4) {
    const inPass = f32x4.lt(counting(0), splat(<f32>(sampleCount - i)));
    peaks = most(peaks, v128.bitselect(read(column, i), peaks, inPass));
  }
  const peak = splat(mostLane(peaks));
  for (let i = 0; i < sampleCount; i += 4) {
    const found = i32x4.bitmask(f32x4.eq(read(column, i), peak));
    if (found) return i + ctz(found);
  }
  return 0;
}
