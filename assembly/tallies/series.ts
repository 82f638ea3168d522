// Counts of a whole pass, with no bands of elevation: for a budget, and for the best of several stations.

import { ladderOf } from "../budget/modes";
import { sampleCount } from "../columns";
import { firstLanes, most, mostLane, mulAdd, read, splat } from "../lanes";
import { links } from "../links";
import { addTo, binOf, countLanes, originOf } from "./histogram";
import { CHUNK_COUNTS } from "./pack";

/** Counts offset + sign × a column in `samples`, and the largest of those values in `peaks`. */
export function tallySeries(column: usize, offset: f32, sign: f32, samples: usize, peaks: usize): void {
  const count = sampleCount;
  let peak = splat(0);
  let zeros = 0;
  let i = 0;
  do {
    const values = v128.and(mulAdd(read(column, i), splat(sign), splat(offset)), firstLanes(count - i));
    peak = most(peak, values);
    if (v128.any_true(values)) inline.always(countLanes(originOf(samples), values));
    else zeros += 4;
    i += 4;
  } while (i < count);
  // The lanes past the end were counted as zeros.
  addTo(samples, 0, zeros + count - i);
  addTo(peaks, binOf(mostLane(peak)), 1);
}

/** A chunk for the samples that carried no data, and then one for each mode. */
export function modeRows(modes: i32): i32 {
  return 1 + modes;
}

/** After `adapt`. `samples` has `modeRows` chunks. */
export function tallyModes(link: i32, samples: usize, passes: usize): void {
  let lost = sampleCount;
  for (let mode = 1; mode <= links[link].modeCount; mode++) {
    const carried = ladderOf(link).above(mode).carried;
    addTo(samples, mode * CHUNK_COUNTS, carried);
    lost -= carried;
  }
  addTo(samples, 0, lost);
  addTo(passes, 0, 1);
}
