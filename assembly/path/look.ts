// The direction and length of the path at every sample, in the forms that the other kernels need.

import { CHECKED } from "../checked/flag";
import { cosecant, eastPerUp, northPerUp, rangeDb, sampleCount, workspace } from "../columns";
import { counting, least, leastLane, over, plus, read, root, splat, squares, times, write } from "../lanes";
import { Vector } from "../maths";
import { Arc, arcAt, arcCount, EAST, NORTH, UP } from "./arcs";

const DB_PER_DOUBLING: f32 = 6.0205999;

/** Writes the path's direction along one arc, and its range in km to the workspace. Returns each lane's least cot²θ. */
function traceArc(arc: Arc): v128 {
  const lastTime = arc.lastTime();
  const end = arc.end;
  let steepest = splat(Infinity);
  let time = counting(0);
  let i = arc.first;
  do {
    const t = least(time, lastTime);
    const upKm = arc.km(UP, t);
    const perUp = over(splat(1), upKm);
    const east = times(arc.km(EAST, t), perUp);
    const north = times(arc.km(NORTH, t), perUp);
    const cot2 = squares(east, north);
    const slant = root(plus(cot2, splat(1)));
    write(eastPerUp, i, east);
    write(northPerUp, i, north);
    write(cosecant, i, slant);
    write(workspace, i, times(slant, upKm));
    steepest = least(steepest, cot2);
    time = plus(time, splat(4));
    i += 4;
  } while (i < end);
  return steepest;
}

/** Converts the ranges to dB. This is apart from `traceArc` because two short loops run faster than one long one. */
function convertRanges(): void {
  const rangesKm = workspace;
  const rangesDb = rangeDb;
  let i = 0;
  do {
    write(rangesDb, i, times(Vector.log2(read(rangesKm, i)), splat(DB_PER_DOUBLING)));
    i += 4;
  } while (i < sampleCount);
}

/** Writes the path's columns. Call this after the last waypoint. Returns the pass's highest elevation, in degrees. */
export function tracePath(): f32 {
  if (CHECKED) assert(arcCount > 0 && arcAt(arcCount - 1).end === sampleCount, "The waypoints do not cover the pass");
  let steepest = splat(Infinity);
  for (let i = 0; i < arcCount; i++) steepest = least(steepest, inline.always(traceArc(arcAt(i))));
  const leastCot2 = leastLane(steepest);
  convertRanges();
  return f32x4.extract_lane(Vector.atanDeg(splat(1), root(splat(leastCot2))), 0);
}
