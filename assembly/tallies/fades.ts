// Outage and fade durations at one margin. Samples above it are marked, a bit each, and the rest is done on the bits.

import { attenuationDb, sampleCount } from "../columns";
import { read, splat } from "../lanes";
import { Scratch } from "../memory";
import { bandCount, perBand, stretchBands, stretchStarts } from "./bands";
import { addTo } from "./histogram";
import { CHUNK_COUNTS } from "./pack";

/** A fade's bin is the top of its length's float32 bits: 8 bins to a doubling, from 1 sample to 2^24. */
export const LENGTH_BIN_COUNT: i32 = 192;
const FIRST_LENGTH_BITS: i32 = 127 << 3;

/** The least length that falls in a bin. Below 8 samples, some are fractions, and their bins stay empty. */
export function lengthBinFloor(bin: i32): f32 {
  return reinterpret<f32>((bin + FIRST_LENGTH_BITS) << 20);
}

function lengthBin(samples: i32): i32 {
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

/** The bits from the pass's end on are cleared, so the last word always ends the last fade. */
function markAbove(marginDb: f32): void {
  marks.reserve(<usize>(sampleCount >> 3) + 16);
  const margin = splat(marginDb);
  let i = 0;
  do {
    const low = i16x8.narrow_i32x4_s(
      f32x4.gt(read(attenuationDb, i), margin),
      f32x4.gt(read(attenuationDb, i + 4), margin),
    );
    const high = i16x8.narrow_i32x4_s(
      f32x4.gt(read(attenuationDb, i + 8), margin),
      f32x4.gt(read(attenuationDb, i + 12), margin),
    );
    store<u16>(marks.start + <usize>(i >> 3), <u16>i8x16.bitmask(i8x16.narrow_i16x8_s(low, high)));
    i += 16;
  } while (i < sampleCount);
  store<u64>(marks.start + ((<usize>(sampleCount >> 6)) << 3), marksBefore(sampleCount));
}

function countMarks(first: i32, end: i32): i32 {
  let count = popcnt(marksBefore(end)) - popcnt(marksBefore(first));
  for (let word = first >> 6; word < end >> 6; word++) count += popcnt(wordAt(word));
  return <i32>count;
}

/**
 * Marks the samples above a margin, and counts them in `samples`, which has a chunk for each band. `passes` has the
 * same, and then one for the whole pass, and counts the passes that had any. Returns whether this one had.
 */
export function tallyOutage(marginDb: f32, samples: usize, passes: usize): bool {
  markAbove(marginDb);
  for (let band = 0; band < bandCount; band++) perBand[band] = 0;
  for (let s = 0; s < stretchBands.length; s++) {
    perBand[stretchBands[s]] += countMarks(stretchStarts[s], stretchStarts[s + 1]);
  }
  let reached = false;
  for (let band = 0; band < bandCount; band++) {
    addTo(samples, band * CHUNK_COUNTS, perBand[band]);
    addTo(passes, band * CHUNK_COUNTS, <i32>(perBand[band] > 0));
    reached = reached || perBand[band] > 0;
  }
  addTo(passes, bandCount * CHUNK_COUNTS, <i32>reached);
  return reached;
}

/**
 * Counts the fades that `tallyOutage` marked, by length: their number in `fades`, their samples in `samples`, and the
 * pass's longest in `peaks`. Each has a histogram for whole fades, and then one for those that the pass cuts short.
 */
export function tallyFades(fades: usize, samples: usize, peaks: usize): void {
  let longestWhole = 0;
  let longestCut = 0;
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
      const isCut = start === 0 || sample === sampleCount;
      const bin = lengthBin(length) + (isCut ? LENGTH_BIN_COUNT : 0);
      addTo(fades, bin, 1);
      addTo(samples, bin, length);
      if (isCut) longestCut = max(longestCut, length);
      else longestWhole = max(longestWhole, length);
      start = -1;
    }
    carry = marked >> 63;
  }
  if (longestWhole > 0) addTo(peaks, lengthBin(longestWhole), 1);
  if (longestCut > 0) addTo(peaks, LENGTH_BIN_COUNT + lengthBin(longestCut), 1);
}
