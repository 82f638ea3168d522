// Records which midpoints between knots are in doubt: interpolation could miss something there, so the rain must be
// integrated instead.

import { least, read, splat, write } from "../lanes";
import { Scratch } from "../memory";
import { coarseKnotsOf, cutsOf, interleave, knotsOf, missesOf } from "./series";

/** An int32 for each group of four midpoints, with a bit for each link for which any of the four is in doubt. */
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

/** Marks a group of four midpoints as in doubt for a link, if any lane of `lanes` is set. */
export function addDoubt(link: i32, firstMidpoint: i32, lanes: v128): void {
  store<i32>(doubtsAddress(firstMidpoint), doubtsAt(firstMidpoint) | ((<i32>v128.any_true(lanes)) << link));
}

function withoutLowestBit(bits: v128): v128 {
  return v128.and(bits, i32x4.add(bits, i32x4.splat(-1)));
}

/**
 * Marks a midpoint as in doubt if a knot beside it has a near miss below `leastKm2`. It is also in doubt if the sets of
 * cells that those two knots' tracks cut differ by two or more, as entering one cell may then hide leaving another.
 * Also carries the series of misses and cuts over to the finer spacing.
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
