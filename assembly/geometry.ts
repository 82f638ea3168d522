// The path at every sample, from the satellite's position and velocity at knots. Vectors are east, north and up from
// the station. Between two knots each coordinate is the cubic that matches both positions and both velocities.

import {
  climbRadPerS,
  cosElevation,
  headingEast,
  headingNorth,
  rangeDb,
  rangeKm,
  rangeRateKmPerS,
  sampleCount,
  sinElevation,
  turnRadPerS,
} from "./columns";
import { counting, least, minus, mulAdd, over, plus, read, root, splat, squares, times, write } from "./lanes";
import { Vector } from "./maths";

const DB_PER_DOUBLING: f32 = 6.0205999;

/** Gives a path that is exactly vertical a heading, toward north. */
const NUDGE_KM: f32 = 1e-18;

/** One coordinate between the last two knots: c0 + c1 t + c2 t² + c3 t³. */
class Cubic {
  private c0: v128 = splat(0);
  private c1: v128 = splat(0);
  private c2: v128 = splat(0);
  private c3: v128 = splat(0);
  private lastKm: f64 = 0;
  private lastKmPerS: f64 = 0;

  extendTo(km: f64, kmPerS: f64, spanS: f64): void {
    const meanKmPerS = (km - this.lastKm) / spanS;
    this.c0 = splat(<f32>this.lastKm);
    this.c1 = splat(<f32>this.lastKmPerS);
    this.c2 = splat(<f32>((3 * meanKmPerS - 2 * this.lastKmPerS - kmPerS) / spanS));
    this.c3 = splat(<f32>((this.lastKmPerS + kmPerS - 2 * meanKmPerS) / (spanS * spanS)));
    this.lastKm = km;
    this.lastKmPerS = kmPerS;
  }

  @inline km(t: v128): v128 {
    return mulAdd(t, mulAdd(t, mulAdd(t, this.c3, this.c2), this.c1), this.c0);
  }

  @inline kmPerS(t: v128): v128 {
    return mulAdd(t, mulAdd(times(t, splat(3)), this.c3, plus(this.c2, this.c2)), this.c1);
  }
}

const east = new Cubic();
const north = new Cubic();
const up = new Cubic();
let lastKnotSample: i32 = 0;

function traceBetweenKnots(first: i32, end: i32, stepS: f32): void {
  // Lanes past the pass's end repeat its last sample, so that later kernels find a valid path in every lane.
  const lastOffset = splat(<f32>(sampleCount - 1 - first));
  let i = first;
  do {
    const t = times(least(counting(i - first), lastOffset), splat(stepS));
    const eastKm = east.km(t);
    const northKm = plus(north.km(t), splat(NUDGE_KM));
    const upKm = up.km(t);
    const levelKm2 = squares(eastKm, northKm);
    const levelKm = root(levelKm2);
    const range = root(mulAdd(upKm, upKm, levelKm2));
    const perLevel = over(splat(1), levelKm);
    const perRange = over(splat(1), range);
    const towardEast = times(eastKm, perLevel);
    const towardNorth = times(northKm, perLevel);
    const sine = times(upKm, perRange);
    const cosine = times(levelKm, perRange);
    write(headingEast, i, towardEast);
    write(headingNorth, i, towardNorth);
    write(sinElevation, i, sine);
    write(cosElevation, i, cosine);
    write(rangeKm, i, range);

    const eastward = east.kmPerS(t);
    const northward = north.kmPerS(t);
    const upward = up.kmPerS(t);
    const outward = mulAdd(eastward, towardEast, times(northward, towardNorth));
    write(rangeRateKmPerS, i, mulAdd(outward, cosine, times(upward, sine)));
    write(climbRadPerS, i, times(minus(times(upward, cosine), times(outward, sine)), perRange));
    write(turnRadPerS, i, times(minus(times(eastward, towardNorth), times(northward, towardEast)), perRange));
    i += 4;
  } while (i < end);
  for (let i = first; i < end; i += 4) write(rangeDb, i, times(Vector.log2(read(rangeKm, i)), splat(DB_PER_DOUBLING)));
}

/** Knots come in order, from sample 0, at multiples of four. Each after the first fills the samples before it. */
export function addKnot(
  sample: i32,
  stepS: f64,
  eastKm: f64,
  northKm: f64,
  upKm: f64,
  eastKmPerS: f64,
  northKmPerS: f64,
  upKmPerS: f64,
): void {
  const spanS = <f64>(sample - lastKnotSample) * stepS;
  east.extendTo(eastKm, eastKmPerS, spanS);
  north.extendTo(northKm, northKmPerS, spanS);
  up.extendTo(upKm, upKmPerS, spanS);
  if (sample > 0) traceBetweenKnots(lastKnotSample, min(sample, sampleCount), <f32>stepS);
  lastKnotSample = sample;
}
