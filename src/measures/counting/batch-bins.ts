// Each batch's count in every bin, summed over the elevation bands. Only a comparison keeps these. A single run's
// intervals need only one sum per chunk of bins, but two runs on the same passes can differ by far less than a chunk.

import { at, sumRowsUpward } from "../../base/numerics/arrays.js";
import { eachChunk } from "../../engine/count-memory.js";
import { BatchSums, batchCount, type StoredBatch } from "./batches.js";
import type { CountLayout, Histograms } from "./layout.js";
import type { TaskCounts } from "./totals.js";
import { chunksByBatch } from "./totals.js";

const NOT_KEPT = -1;

export class BatchBins {
  readonly batches: number;
  private readonly sums: BatchSums;
  /** For each chunk of the campaign's counts, where its first bin goes in `sums`. */
  private readonly places: Int32Array;
  /** Maps a histogram's `dry` index among the counts to the start of its dry bins in `sums`. Its wet bins follow. */
  private readonly starts = new Map<number, number>();
  private size = 0;

  constructor(readonly layout: CountLayout) {
    this.batches = batchCount(layout.run.passes);
    this.places = new Int32Array(layout.countLength / layout.chunkCounts).fill(NOT_KEPT);
    for (const histograms of layout.compared) this.keep(histograms);
    this.sums = new BatchSums(this.batches, this.size);
  }

  add(task: TaskCounts): void {
    for (const { batch, chunks } of chunksByBatch(task)) {
      this.sums.select(batch);
      this.addChunks(chunks);
    }
  }

  state(): StoredBatch[] {
    return this.sums.state();
  }

  /** Adds the `state` of earlier parts, which must have been counted in the same layout. */
  addStored(stored: readonly StoredBatch[]): void {
    for (const { batch, indices, values } of stored) {
      this.sums.select(batch);
      for (const [i, bin] of indices.entries()) this.sums.add(bin, at(values, i));
    }
  }

  /**
   * A table with a column for each batch, a row for each bin, and a last row of zeros.
   * Each cell is the batch's weighted count in that bin and all above it.
   */
  weightsFrom(histograms: Histograms): Float64Array {
    const { bins } = histograms;
    const { dryWeight, wetWeight } = this.layout.run.facts.odds;
    const start = this.starts.get(histograms.dry);
    if (start === undefined) throw new Error("A figure is compared whose histogram was not laid out with isCompared.");
    const table = new Float64Array((bins + 1) * this.batches);
    this.sums.addTo(table.subarray(0, bins * this.batches), start, dryWeight);
    this.sums.addTo(table.subarray(0, bins * this.batches), start + bins, wetWeight);
    sumRowsUpward(table, this.batches);
    return table;
  }

  private addChunks(packed: Uint32Array): void {
    const { chunkCounts } = this.layout;
    eachChunk(packed, this.layout, (chunk, start) => {
      const place = this.places[chunk] as number;
      for (let bin = 0; bin < chunkCounts && place !== NOT_KEPT; bin++) {
        const count = packed[start + bin] as number;
        if (count > 0) this.sums.add(place + bin, count);
      }
    });
  }

  /** Makes room for a histogram in `sums`. Its rows, which are its elevation bands, all add into the same bins. */
  private keep(histograms: Histograms): void {
    const { chunkCounts } = this.layout;
    const { dry, wet, bins, rows } = histograms;
    this.starts.set(dry, this.size);
    for (const first of [dry, wet]) {
      for (let count = 0; count < rows * bins; count += chunkCounts) {
        this.places[(first + count) / chunkCounts] = this.size + (count % bins);
      }
      this.size += bins;
    }
  }
}
