// Which midpoints between knots must be integrated, because interpolation could miss something there.

import { least, read, splat, write } from "../lanes";
import { Scratch } from "../memory";
import { coarseKnotsOf, cutsOf, interleave, knotsOf, missesOf } from "./series";

/** For each four midpoints, a bit for each link that doubts any of them. */
const doubts = new Scratch();

function doubtsAddress(firstMidpoint: i32): usize {
  return doubts.start + <usize>firstMidpoint;
}

export function doubtsAt(firstMidpoint: i32): i32 {
  return load<i32>(doubtsAddress(firstMidpoint));
}

export function clearDoubts(knotCount: i32): void {
  doubts.reserve(<usize>knotCount + 4);
  memory.fill(doubts.start, 0, <usize>knotCount + 4);
}

/** If any lane of `lanes` is set. */
export function addDoubt(link: i32, firstMidpoint: i32, lanes: v128): void {
  store<i32>(doubtsAddress(firstMidpoint), doubtsAt(firstMidpoint) | ((<i32>v128.any_true(lanes)) << link));
}

function withoutLowestBit(bits: v128): v128 {
  return v128.and(bits, i32x4.add(bits, i32x4.splat(-1)));
}

/**
 * Doubts a midpoint beside a near miss below `leastKm2`, or where the cells that are cut change by two or
 * more, as one cell may then hide the loss of another.
 */
export function doubtHiddenFeatures(link: i32, knotCount: i32, leastKm2: f32): void {
  const coarseMisses = coarseKnotsOf(missesOf(link));
  const fineMisses = knotsOf(missesOf(link));
  const coarseCuts = coarseKnotsOf(cutsOf(link));
  const fineCuts = knotsOf(cutsOf(link));
  let i = 0;
  write(coarseMisses, knotCount, splat(Infinity));
  do {
    const misses = read(coarseMisses, i);
    const cuts = read(coarseCuts, i);
    const isNear = f32x4.lt(least(misses, read(coarseMisses, i + 1)), splat(leastKm2));
    const furtherChanges = withoutLowestBit(v128.xor(cuts, read(coarseCuts, i + 1)));
    inline.always(addDoubt(link, i, v128.or(isNear, furtherChanges)));
    interleave(fineMisses, i, misses, splat(Infinity));
    interleave(fineCuts, i, cuts, cuts);
    i += 4;
  } while (i < knotCount);
}
