// Holds a window's values at its knots, which are evenly spaced samples, while sweep.ts halves their spacing. Each link
// has three series of its own (rain, misses and cuts), so that its results do not depend on which knots were integrated
// for another link. Each series has two buffers, which take turns: one holds the coarse knots, and the other the finer
// knots that are made from them.

import { splitGuarded } from "../checked/bounds";
import { CHECKED } from "../checked/flag";
import { write, zipHigh, zipLow } from "../lanes";
import { links } from "../links";
import { Scratch, strideOf } from "../memory";

/** Room on either side of a buffer, for extrapolated knots and for vectors that run past the last knot. */
const MARGIN_BYTES: usize = 64;

const buffers = new Scratch();
let bufferStride: usize = 0;
let turn: i32 = 0;

const SERIES_PER_LINK: i32 = 3;

/** The number of the series that holds a link's rain attenuation. */
export function rainOf(link: i32): i32 {
  return SERIES_PER_LINK * link;
}

/** The series of how near each knot's track comes to a feature that interpolation could miss: see near-misses.ts. */
export function missesOf(link: i32): i32 {
  return SERIES_PER_LINK * link + 1;
}

/** The series of which cells each knot's track cuts, as bits. */
export function cutsOf(link: i32): i32 {
  return SERIES_PER_LINK * link + 2;
}

export function reserveSeries(samples: i32): void {
  const bufferBytes = ((<usize>((samples + 3) & ~3)) << 2) + 2 * MARGIN_BYTES;
  bufferStride = inline.always(strideOf(bufferBytes));
  buffers.reserve(<usize>(2 * SERIES_PER_LINK * links.length) * bufferStride);
  if (CHECKED) splitGuarded(buffers.start, 2 * SERIES_PER_LINK * links.length, bufferBytes);
}

function buffer(series: i32, which: i32): usize {
  return buffers.start + MARGIN_BYTES + <usize>(2 * series + which) * bufferStride;
}

/** The address of a series' knots at the current spacing. */
export function knotsOf(series: i32): usize {
  return buffer(series, turn);
}

/** The address of the knots that were current before `nextKnots` was called, which are twice as far apart. */
export function coarseKnotsOf(series: i32): usize {
  return buffer(series, turn ^ 1);
}

export function nextKnots(): void {
  turn ^= 1;
}

/** Stores the four lanes as every `spacing`th knot of a series, from knot `first`. */
export function setKnots(series: i32, first: i32, spacing: i32, values: v128): void {
  const address = knotsOf(series) + ((<usize>first) << 2);
  const step = (<usize>spacing) << 2;
  v128.store32_lane(address, values, 0);
  v128.store32_lane(address + step, values, 1);
  v128.store32_lane(address + 2 * step, values, 2);
  v128.store32_lane(address + 3 * step, values, 3);
}

/** Writes four coarse knots, from `knot` on, into a finer series, each followed by a midpoint. */
export function interleave(series: usize, knot: i32, knots: v128, midpoints: v128): void {
  write(series, 2 * knot, zipLow(knots, midpoints));
  write(series, 2 * knot + 4, zipHigh(knots, midpoints));
}
