// Each batch's count in every bin, over all elevations. A run's own intervals need only chunks of bins, but the
// difference between two runs on the same passes can be far smaller than a chunk. Only a comparison keeps these.

import { sumRowsUpward } from "../base/numerics/arrays.js";
import { eachChunk } from "../engine/packed-counts.js";
import type { Plan } from "../engine/plan/plan.js";
import type { Histograms } from "../engine/tally-plan.js";
import { BatchSums, batchCount } from "./batches.js";
import { chunksByBatch, type Tallies } from "./totals.js";

const NOT_KEPT = -1;

export class BatchBins {
  readonly batches: number;
  private readonly sums: BatchSums;
  /** For each chunk of the campaign's counts, where its first bin goes in `sums`. */
  private readonly places: Int32Array;
  /** Where the dry bins of each kept set begin in `sums`. The wet ones follow them. */
  private readonly starts = new Map<Histograms, number>();
  private size = 0;

  constructor(
    private readonly plan: Plan,
    passes: number,
  ) {
    const { counts, chunkCounts, links } = plan.tallies;
    this.batches = batchCount(passes);
    this.places = new Int32Array(counts / chunkCounts).fill(NOT_KEPT);
    for (const { rain, attenuation, pathLoss, rising, falling, margins, budget, best } of links) {
      const features = [budget?.shortfall, best?.attenuation, best?.budget?.shortfall].filter(
        (set) => set !== undefined,
      );
      for (const kept of [
        rain,
        attenuation,
        pathLoss,
        rising,
        falling,
        ...margins.map(({ outage }) => outage),
        ...features,
      ])
        this.keep(kept);
    }
    this.sums = new BatchSums(this.batches, this.size);
  }

  add(tallies: Tallies): void {
    for (const { batch, chunks } of chunksByBatch(tallies)) {
      this.sums.select(batch);
      this.addChunks(chunks);
    }
  }

  /** A row a bin, then a row of zeros, and a column a batch: the weighted count in that bin and all above it. */
  weightsFrom(histograms: Histograms): Float64Array {
    const { bins } = histograms;
    const { dryWeight, wetWeight } = this.plan.model.weather;
    const start = this.starts.get(histograms) ?? Number.NaN;
    const table = new Float64Array((bins + 1) * this.batches);
    this.sums.addTo(table.subarray(0, bins * this.batches), start, dryWeight);
    this.sums.addTo(table.subarray(0, bins * this.batches), start + bins, wetWeight);
    sumRowsUpward(table, this.batches);
    return table;
  }

  private addChunks(packed: Uint32Array): void {
    const { chunkCounts } = this.plan.tallies;
    eachChunk(packed, this.plan.tallies, (chunk, start) => {
      const place = this.places[chunk] as number;
      for (let bin = 0; bin < chunkCounts && place !== NOT_KEPT; bin++) {
        const count = packed[start + bin] as number;
        if (count > 0) this.sums.add(place + bin, count);
      }
    });
  }

  /** The rows of a set, which are its bands of elevation, all go to one. */
  private keep(histograms: Histograms): void {
    const { chunkCounts } = this.plan.tallies;
    const { dry, wet, bins, rows } = histograms;
    this.starts.set(histograms, this.size);
    for (const first of [dry, wet]) {
      for (let count = 0; count < rows * bins; count += chunkCounts) {
        this.places[(first + count) / chunkCounts] = this.size + (count % bins);
      }
      this.size += bins;
    }
  }
}
