// The satellite's flight, from its position and velocity at waypoints. Vectors are east, north and up from the station.
// Between two waypoints each coordinate is the cubic that matches both positions and both velocities.

import { CHECKED } from "../checked/flag";
import { sampleCount } from "../columns";
import { realField, wholeField } from "../descriptor";
import { mulAdd, plus, splat, times } from "../lanes";
import { Scratch } from "../memory";

export const EAST: usize = 0;
export const NORTH: usize = 16;
export const UP: usize = 32;

/** The flight from one waypoint to the next, over samples `first` up to `end`. Time t is in samples from `first`. */
@unmanaged
export class Arc {
  /** The coefficients of c0 + c1 t + c2 t² + c3 t³, in km. */
  east: v128;
  north: v128;
  up: v128;
  first: i32;
  end: i32;

  @inline private term(axis: usize, power: usize): v128 {
    return v128.load_splat<f32>(changetype<usize>(this) + (axis + 4 * power));
  }

  @inline km(axis: usize, t: v128): v128 {
    const low = mulAdd(t, this.term(axis, 1), this.term(axis, 0));
    return mulAdd(times(t, t), mulAdd(t, this.term(axis, 3), this.term(axis, 2)), low);
  }

  @inline kmPerSample(axis: usize, t: v128): v128 {
    const low = mulAdd(plus(t, t), this.term(axis, 2), this.term(axis, 1));
    return mulAdd(times(times(t, t), splat(3)), this.term(axis, 3), low);
  }

  /**
   * The time of the arc's last sample. Lanes past the end of the pass are clamped to it, so that later kernels find a
   * valid path in every lane.
   */
  @inline lastTime(): v128 {
    return splat(<f32>(this.end - 1 - this.first));
  }
}

const ARC_BYTES: usize = (offsetof<Arc>() + 15) & ~15;

const arcs = new Scratch();
export let arcCount: i32 = 0;

export function arcAt(index: i32): Arc {
  return changetype<Arc>(arcs.start + <usize>index * ARC_BYTES);
}

/** One coordinate of the satellite's position and velocity, at the latest waypoint. */
class Axis {
  private lastKm: f64 = 0;
  private lastSpeed: f64 = 0;

  /** Moves on to the next waypoint, and returns the cubic that leads there. Speeds are in km a sample. */
  @inline extendTo(km: f64, speed: f64, perSample: f64): v128 {
    const meanSpeed = (km - this.lastKm) * perSample;
    const cubic = f32x4(
      <f32>this.lastKm,
      <f32>this.lastSpeed,
      <f32>((3 * meanSpeed - 2 * this.lastSpeed - speed) * perSample),
      <f32>((this.lastSpeed + speed - 2 * meanSpeed) * perSample * perSample),
    );
    this.lastKm = km;
    this.lastSpeed = speed;
    return cubic;
  }
}

const east = new Axis();
const north = new Axis();
const up = new Axis();
let lastWaypointSample: i32 = 0;

/** The satellite's state at one sample. `stepS` is the time from one sample to the next. */
export enum WaypointFields {
  sample,
  stepS,
  eastKm,
  northKm,
  upKm,
  eastKmPerS,
  northKmPerS,
  upKmPerS,
}

/**
 * Adds the arc that leads to a waypoint. Waypoints must come in order, from sample 0, at multiples of four samples.
 * They must stop at the first one that lies beyond the pass's last sample.
 */
export function addWaypoint(descriptor: usize): void {
  const sample = wholeField(descriptor, WaypointFields.sample);
  const stepS = realField(descriptor, WaypointFields.stepS);
  const eastKm = realField(descriptor, WaypointFields.eastKm);
  const northKm = realField(descriptor, WaypointFields.northKm);
  const upKm = realField(descriptor, WaypointFields.upKm);
  const eastKmPerS = realField(descriptor, WaypointFields.eastKmPerS);
  const northKmPerS = realField(descriptor, WaypointFields.northKmPerS);
  const upKmPerS = realField(descriptor, WaypointFields.upKmPerS);
  if (CHECKED) {
    assert(sampleCount > 0, "No columns are reserved");
    assert((sample & 3) === 0, "A waypoint must be at a multiple of four samples");
    assert(sample === 0 || sample > lastWaypointSample, "The waypoints are out of order");
    assert(sample === 0 || lastWaypointSample < sampleCount, "An earlier waypoint already ended the pass");
  }
  arcs.reserve(<usize>(arcCount + 1) * ARC_BYTES);
  const arc = arcAt(arcCount);
  const perSample = 1 / <f64>(sample - lastWaypointSample);
  arc.east = east.extendTo(eastKm, eastKmPerS * stepS, perSample);
  arc.north = north.extendTo(northKm, northKmPerS * stepS, perSample);
  arc.up = up.extendTo(upKm, upKmPerS * stepS, perSample);
  arc.first = lastWaypointSample;
  arc.end = min(sample, sampleCount);
  arcCount = sample > 0 ? arcCount + 1 : 0;
  lastWaypointSample = sample;
}
