// Writes the columns of time, angle and range. The physics needs none of them, so they are made only for output.

import {
  azimuthDeg,
  eastPerUp,
  elevationDeg,
  northPerUp,
  rangeKm,
  rangeRateKmPerS,
  sampleCount,
  timeS,
} from "../columns";
import { counting, least, minus, most, mulAdd, over, read, root, splat, squares, times, write } from "../lanes";
import { Vector } from "../maths";
import { Arc, arcAt, arcCount, EAST, NORTH, UP } from "./arcs";

/** The least northward part of a path. It gives an exactly vertical path an azimuth, toward north. */
const LEAST_NORTH: f32 = 1e-30;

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
    write(elevationDeg, i, Vector.atanDeg(splat(1), root(squares(read(eastPerUp, i), read(northPerUp, i)))));
    i += 4;
  } while (i < sampleCount);
}

/** Azimuths run from north through east, from 0 up to but not including 360°. */
export function writeAzimuths(): void {
  let i = 0;
  do {
    const east = read(eastPerUp, i);
    const north = read(northPerUp, i);
    const quarter = Vector.atanDeg(f32x4.abs(east), most(f32x4.abs(north), splat(LEAST_NORTH)));
    const half = v128.bitselect(minus(splat(180), quarter), quarter, f32x4.lt(north, splat(0)));
    const whole = v128.bitselect(minus(splat(360), half), half, f32x4.lt(east, splat(0)));
    write(azimuthDeg, i, v128.and(whole, f32x4.lt(whole, splat(360))));
    i += 4;
  } while (i < sampleCount);
}

/** With the satellite at p and moving at v, the range is |p|, and its rate of change is p · v / |p|. */
function writeArcRanges(arc: Arc, sampleRateHz: f32): void {
  let i = arc.first;
  do {
    const t = least(counting(i - arc.first), arc.lastTime());
    const east = arc.km(EAST, t);
    const north = arc.km(NORTH, t);
    const up = arc.km(UP, t);
    const range = root(mulAdd(up, up, squares(east, north)));
    const level = mulAdd(east, arc.kmPerSample(EAST, t), times(north, arc.kmPerSample(NORTH, t)));
    write(rangeKm, i, range);
    write(rangeRateKmPerS, i, over(times(mulAdd(up, arc.kmPerSample(UP, t), level), splat(sampleRateHz)), range));
    i += 4;
  } while (i < arc.end);
}

/** Writes both the range and its rate of change. */
export function writeRanges(sampleRateHz: f32): void {
  for (let i = 0; i < arcCount; i++) writeArcRanges(arcAt(i), sampleRateHz);
}
