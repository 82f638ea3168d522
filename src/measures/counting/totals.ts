// Adds up the counts of a campaign's tasks, and reads them back as weighted histograms.

import { addScaled, at, sumRowsUpward } from "../../base/numerics/arrays.js";
import { eachChunk } from "../../engine/count-memory.js";
import { BatchSums, batchCount, type Sparse } from "./batches.js";
import type { CountLayout, Histograms, Sums, Tally } from "./layout.js";
import type { NamedSums, StoredTotals } from "./stored-totals.js";
import { matchChunks, nameSums, UNMATCHED } from "./stored-totals.js";

/** What a thread has counted in one task. */
export interface TaskCounts {
  readonly passes: number;
  /** The number of samples of one link at one station. */
  readonly samples: number;
  /** The non-zero chunks of counts, to be read with `eachChunk`. */
  readonly packed: Uint32Array;
  /** Each batch that has passes in this task, and where that batch's chunks end in `packed`. */
  readonly batchEnds: readonly { readonly batch: number; readonly end: number }[];
  /**
   * Each part's array of sums, which is empty if nothing was added. The thread does not add them together, because the
   * rounding would then depend on how parts were grouped into tasks.
   */
  readonly partSums: readonly Float64Array[];
}

/** Splits `packed` into the chunks of each batch. */
export function chunksByBatch({ packed, batchEnds }: TaskCounts): { batch: number; chunks: Uint32Array }[] {
  return batchEnds.map(({ batch, end }, i) => ({ batch, chunks: packed.subarray(batchEnds[i - 1]?.end ?? 0, end) }));
}

/** The rows of a histogram that are added and read as one: from `first` up to but not including `end`. */
export interface RowRange {
  readonly first: number;
  readonly end: number;
}

const SLICE_COUNTS = 2 ** 12;

/** Yields the non-zero counts in small slices. Copying them all at each checkpoint would leave megabytes of garbage. */
function* slicesOf(counts: Float64Array): Generator<Sparse, void> {
  const [indices, values] = [new Uint32Array(SLICE_COUNTS), new Float64Array(SLICE_COUNTS)];
  for (let bin = 0; bin < counts.length; ) {
    let found = 0;
    for (; bin < counts.length && found < SLICE_COUNTS; bin++) {
      indices[found] = bin;
      values[found] = counts[bin] as number;
      if (counts[bin] !== 0) found++;
    }
    yield { indices: indices.subarray(0, found), values: values.subarray(0, found) };
  }
}

/** The total of all tasks' counts. Counts are integers, and exact in float64. Sums are added in the parts' order. */
export class Totals {
  passes = 0;
  samples = 0;
  private readonly counts: Float64Array;
  private readonly sums: Float64Array;
  private readonly batchSums: BatchSums;

  constructor(readonly layout: CountLayout) {
    this.counts = new Float64Array(layout.countLength);
    this.sums = new Float64Array(layout.sumLength);
    this.batchSums = new BatchSums(batchCount(layout.run.passes), layout.countLength / layout.chunkCounts);
  }

  add(task: TaskCounts): void {
    this.passes += task.passes;
    this.samples += task.samples;
    for (const { batch, chunks } of chunksByBatch(task)) {
      this.batchSums.select(batch);
      this.addChunks(chunks);
    }
    for (const sums of task.partSums) addScaled(this.sums, sums, 1);
  }

  /** The result shares this object's memory, so it is valid until more is added. */
  toStored(): StoredTotals {
    const { passes, samples, counts, layout } = this;
    const [batches, sums] = [this.batchSums.state(), nameSums(layout, this.sums)];
    return { passes, samples, histograms: layout.histograms, counts: slicesOf(counts), batches, sums };
  }

  /** Adds the stored counts of the parts that come next, but not their sums. Histograms are matched by name. */
  addStoredCounts({ passes, samples, histograms, counts, batches }: StoredTotals): void {
    this.passes += passes;
    this.samples += samples;
    const { chunkCounts } = this.layout;
    const ownChunks = matchChunks(this.layout, histograms);
    for (const { indices, values } of counts) {
      indices.forEach((stored, i) => {
        const chunk = at(ownChunks, Math.floor(stored / chunkCounts));
        if (chunk === UNMATCHED) return;
        const bin = chunk * chunkCounts + (stored % chunkCounts);
        this.counts[bin] = at(this.counts, bin) + at(values, i);
      });
    }
    // A batch that continues from the previous shard is joined to its first piece. Each batch is then weighted once, so
    // the rounding is the same as in a single run.
    for (const { batch, indices, values } of batches) {
      this.batchSums.select(batch);
      indices.forEach((stored, i) => {
        const chunk = at(ownChunks, stored);
        if (chunk !== UNMATCHED) this.batchSums.add(chunk, at(values, i));
      });
    }
  }

  addStoredSums(stored: NamedSums): void {
    for (const own of this.layout.sums) {
      const values = stored[own.name];
      if (values?.length === own.length) addScaled(this.sumsOf(own), values, 1);
    }
  }

  sumsOf({ start, length }: Sums): Float64Array {
    return this.sums.subarray(start, start + length);
  }

  /** Each bin's weighted count. */
  weights(histograms: Histograms, rows: RowRange): Float64Array {
    const { bins } = histograms;
    const weights = new Float64Array(bins);
    for (const [start, weight] of this.weightedStarts(histograms, rows)) {
      addScaled(weights, this.counts.subarray(start, start + bins), weight);
    }
    return weights;
  }

  /** Returns a function from a chunk of bins to each batch's weighted count in that chunk and all above it. */
  batchWeightsFrom(histograms: Histograms, rows: RowRange): (chunk: number) => Float64Array {
    const { chunkCounts } = this.layout;
    const { batches } = this.batchSums;
    const table = new Float64Array((histograms.bins / chunkCounts) * batches);
    for (const [start, weight] of this.weightedStarts(histograms, rows)) {
      this.batchSums.addTo(table, start / chunkCounts, weight);
    }
    sumRowsUpward(table, batches);
    return (chunk) => table.subarray(chunk * batches, (chunk + 1) * batches);
  }

  hasDrySamples({ dry, bins }: Histograms, { first, end }: RowRange): boolean {
    return this.counts.subarray(dry + first * bins, dry + end * bins).some((count) => count > 0);
  }

  /** The number of passes, unweighted, whose largest value fell in each bin. */
  peaks({ peaks, bins }: Tally, row: number): Float64Array {
    return this.counts.subarray(peaks + row * bins, peaks + (row + 1) * bins);
  }

  private addChunks(packed: Uint32Array): void {
    const { counts, batchSums } = this;
    const { chunkCounts } = this.layout;
    eachChunk(packed, this.layout, (chunk, start) => {
      let sum = 0;
      for (let i = 0, bin = chunk * chunkCounts; i < chunkCounts; i++, bin++) {
        const count = packed[start + i] as number;
        counts[bin] = (counts[bin] as number) + count;
        sum += count;
      }
      batchSums.add(chunk, sum);
    });
  }

  private weightedStarts({ dry, wet, bins }: Histograms, { first, end }: RowRange): [number, number][] {
    const { odds } = this.layout.run.facts;
    return Array.from({ length: end - first }, (_, i) => (first + i) * bins).flatMap((offset): [number, number][] => [
      [dry + offset, odds.dryWeight],
      [wet + offset, odds.wetWeight],
    ]);
  }
}
