// Counts a whole pass, with no bands of elevation. Link budgets and the best of several stations are counted so.

import { ladderOf } from "../budget/modes";
import { sampleCount } from "../columns";
import { addressField, realField } from "../descriptor";
import { firstLanes, most, mostLane, mulAdd, read, splat } from "../lanes";
import { links } from "../links";
import { addTo, binOf, countLanes, originOf } from "./histogram";
import { CHUNK_COUNTS } from "./pack";

/** `tallySeries` counts offset + scale × each sample of a column. */
export enum SeriesFields {
  offset,
  scale,
  /** The addresses of the histogram of all those values, and of the histogram of each pass's largest. */
  samples,
  peaks,
}

export function tallySeries(descriptor: usize, column: usize): void {
  const offset = <f32>realField(descriptor, SeriesFields.offset);
  const scale = <f32>realField(descriptor, SeriesFields.scale);
  const samples = addressField(descriptor, SeriesFields.samples);
  const peaks = addressField(descriptor, SeriesFields.peaks);
  const count = sampleCount;
  let peak = splat(0);
  let zeros = 0;
  let i = 0;
  do {
    const values = v128.and(mulAdd(read(column, i), splat(scale), splat(offset)), firstLanes(count - i));
    peak = most(peak, values);
    if (v128.any_true(values)) inline.always(countLanes(originOf(samples), values));
    else zeros += 4;
    i += 4;
  } while (i < count);
  // Takes back the lanes past the end, which were counted as zeros, and adds the vectors of zeros, which were skipped.
  addTo(samples, 0, zeros + count - i);
  addTo(peaks, binOf(mostLane(peak)), 1);
}

/** The rows of a count of modes: one for the samples that carried no data, and then one for each mode. */
export const NO_DATA_ROW: i32 = 0;
export const FIRST_MODE_ROW: i32 = 1;

/** Adds each mode's samples to `samples`, whose rows are a chunk each, and adds 1 to `passes`. Call `adapt` first. */
export function tallyModes(link: i32, samples: usize, passes: usize): void {
  let lost = sampleCount;
  for (let mode = 1; mode <= links[link].modeCount; mode++) {
    const carried = ladderOf(link).above(mode).carried;
    addTo(samples, (FIRST_MODE_ROW + mode - 1) * CHUNK_COUNTS, carried);
    lost -= carried;
  }
  addTo(samples, NO_DATA_ROW * CHUNK_COUNTS, lost);
  addTo(passes, 0, 1);
}
