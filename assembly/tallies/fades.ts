// Counts the outage and the fade durations at one margin. Each sample whose attenuation is above the margin is marked
// with one bit, and the counting is done on those bits.

import { CHECKED } from "../checked/flag";
import { attenuationDb, sampleCount } from "../columns";
import { addressField, realField } from "../descriptor";
import { byteMask, splat } from "../lanes";
import { Scratch } from "../memory";
import { assertStretches, bandCount, stretchAt, stretchCount, wholePassRow } from "./bands";
import { addTo } from "./histogram";
import { CHUNK_COUNTS } from "./pack";

/** A fade's bin is given by the top bits of its length as a float32: 8 bins to a doubling, from 1 sample to 2^24. */
export const LENGTH_BIN_COUNT: i32 = 192;
const FIRST_LENGTH_BITS: i32 = 127 << 3;

/** Complete fades are counted apart from those truncated by the start or end of the pass. */
export const COMPLETE_FADES_ROW: i32 = 0;
export const TRUNCATED_FADES_ROW: i32 = 1;
export const FADE_ROWS: i32 = 2;

/** The least length that falls in a bin. Below 8 samples, some bins hold no whole number, and so stay empty. */
export function lengthBinFloor(bin: i32): f32 {
  return reinterpret<f32>((bin + FIRST_LENGTH_BITS) << 20);
}

function lengthBin(samples: i32): i32 {
  if (CHECKED) assert(samples >= 1 && samples < 1 << 24, "The length of a fade has no bin");
  return (reinterpret<i32>(<f32>samples) >> 20) - FIRST_LENGTH_BITS;
}

/** Sample i is bit i % 64 of word i / 64. */
const marks = new Scratch();

function wordAt(word: i32): u64 {
  return load<u64>(marks.start + ((<usize>word) << 3));
}

/** The marks of the samples that share a word with `sample` and come before it. */
function marksBefore(sample: i32): u64 {
  return wordAt(sample >> 6) & (((<u64>1) << (<u64>(sample & 63))) - 1);
}

/** Marks the samples above a margin. The bits past the end of the pass are cleared, so that every fade has an end. */
function markAbove(marginDb: f32): void {
  marks.reserve(<usize>(sampleCount >> 3) + 16);
  const margin = splat(marginDb);
  const stop = attenuationDb + ((<usize>sampleCount) << 2);
  let address = attenuationDb;
  let mark = marks.start;
  do {
    const above = byteMask(
      f32x4.gt(v128.load(address), margin),
      f32x4.gt(v128.load(address, 16), margin),
      f32x4.gt(v128.load(address, 32), margin),
      f32x4.gt(v128.load(address, 48), margin),
    );
    store<u16>(mark, <u16>i8x16.bitmask(above));
    mark += 2;
    address += 64;
  } while (address < stop);
  store<u64>(marks.start + ((<usize>(sampleCount >> 6)) << 3), marksBefore(sampleCount));
}

/**
 * Marks the samples above a margin, and adds their number to `samples`, which has one chunk of counts for each band of
 * elevation. `passes` counts the passes that had any such sample, with a chunk for each band and then one for the whole
 * pass. Returns whether this pass had any.
 */
function countOutage(marginDb: f32, samples: usize, passes: usize): bool {
  markAbove(marginDb);
  let reachedBands = 0;
  let word = 0;
  let inWords = 0;
  let counted = 0;
  for (let s = 0; s < stretchCount; s++) {
    const stretch = stretchAt(s);
    for (; word < stretch.end >> 6; word++) inWords += <i32>popcnt(wordAt(word));
    const count = inWords + <i32>popcnt(marksBefore(stretch.end)) - counted;
    addTo(samples, stretch.band * CHUNK_COUNTS, count);
    reachedBands |= (<i32>(count > 0)) << stretch.band;
    counted += count;
  }
  for (let band = 0; band < bandCount; band++) addTo(passes, band * CHUNK_COUNTS, (reachedBands >> band) & 1);
  addTo(passes, wholePassRow(bandCount) * CHUNK_COUNTS, <i32>(counted > 0));
  return counted > 0;
}

/**
 * Counts the fades that `countOutage` marked, in bins of length. `fades` gets their number, `samples` the samples in
 * them, and `peaks` the pass's longest. Each has a row for complete fades and a row for truncated ones.
 */
function countFades(fades: usize, samples: usize, peaks: usize): void {
  let longestComplete = 0;
  let longestTruncated = 0;
  let start = -1;
  let carry: u64 = 0;
  for (let word = 0; word <= sampleCount >> 6; word++) {
    const marked = wordAt(word);
    for (let changes = marked ^ ((marked << 1) | carry); changes; changes &= changes - 1) {
      const sample = (word << 6) + <i32>ctz(changes);
      if (start < 0) {
        start = sample;
        continue;
      }
      const length = sample - start;
      const isTruncated = start === 0 || sample === sampleCount;
      const bin =
        lengthBin(length) +
        (isTruncated ? TRUNCATED_FADES_ROW * LENGTH_BIN_COUNT : COMPLETE_FADES_ROW * LENGTH_BIN_COUNT);
      addTo(fades, bin, 1);
      addTo(samples, bin, length);
      if (isTruncated) longestTruncated = max(longestTruncated, length);
      else longestComplete = max(longestComplete, length);
      start = -1;
    }
    carry = marked >> 63;
  }
  if (longestComplete > 0) addTo(peaks, COMPLETE_FADES_ROW * LENGTH_BIN_COUNT + lengthBin(longestComplete), 1);
  if (longestTruncated > 0) addTo(peaks, TRUNCATED_FADES_ROW * LENGTH_BIN_COUNT + lengthBin(longestTruncated), 1);
}

export enum FadeFields {
  marginDb,
  /** The addresses of the counts that `countOutage` adds to. */
  outageSamples,
  outagePasses,
  /** The addresses of the histograms that `countFades` adds to. */
  fades,
  fadeSamples,
  longestFades,
}

/** Counts the outage at one margin, and the fades that make it up. */
export function tallyFades(descriptor: usize): void {
  if (CHECKED) assertStretches();
  const marginDb = <f32>realField(descriptor, FadeFields.marginDb);
  const outageSamples = addressField(descriptor, FadeFields.outageSamples);
  const outagePasses = addressField(descriptor, FadeFields.outagePasses);
  if (!countOutage(marginDb, outageSamples, outagePasses)) return;
  const fades = addressField(descriptor, FadeFields.fades);
  const fadeSamples = addressField(descriptor, FadeFields.fadeSamples);
  const longestFades = addressField(descriptor, FadeFields.longestFades);
  countFades(fades, fadeSamples, longestFades);
}
