import { addScaled, at, sumRowsUpward } from "../base/numerics/arrays.js";
import { eachChunk } from "../engine/packed-counts.js";
import type { Plan } from "../engine/plan/plan.js";
import type { SpectrumSums } from "../engine/spectrum-summer.js";
import { type Histograms, spectraOf, type Tally, type TallyPlan } from "../engine/tally-plan.js";
import type { WeatherOdds } from "../physics/climate/weather.js";
import { BatchSums, batchCount, type Sparse, type StoredBatch } from "./batches.js";

/** What a worker sends back for some consecutive parts. */
export interface Tallies {
  readonly passes: number;
  /** Of one link. */
  readonly samples: number;
  /** Chunks of counts, for `eachChunk`. */
  readonly packed: Uint32Array;
  /** Each batch that the parts have passes of, and where its chunks end in `packed`. */
  readonly batchEnds: readonly { readonly batch: number; readonly end: number }[];
  /** Of each part, because a sum of floats would depend on how the parts were grouped. */
  readonly spectra: readonly SpectrumSums[];
}

/** Each batch's own stretch of `packed`. */
export function chunksByBatch({ packed, batchEnds }: Tallies): { batch: number; chunks: Uint32Array }[] {
  return batchEnds.map(({ batch, end }, i) => ({ batch, chunks: packed.subarray(batchEnds[i - 1]?.end ?? 0, end) }));
}

/** The totals of some consecutive parts, as plain data. Stored shards hold it, so its names are part of their format. */
export interface TotalsState {
  readonly passes: number;
  readonly samples: number;
  /** In slices, each of which holds until the next is taken. */
  readonly counts: Iterable<Sparse>;
  readonly batches: readonly StoredBatch[];
  readonly spectra: SpectrumSums;
}

/** Histograms to be read as one: rows `first` up to `end`. */
export interface RowRange {
  readonly first: number;
  readonly end: number;
}

const SLICE_COUNTS = 2 ** 12;

/** A copy of them all, at each checkpoint, would leave megabytes of garbage. */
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

/** The sum of the parts' tallies. Counts are whole numbers, exact in float64; spectra are added in the parts' order. */
export class Totals {
  passes = 0;
  samples = 0;
  readonly spectra: { rainSegments: number; scintillationSegments: number; readonly powers: Float64Array };
  private readonly counts: Float64Array;
  private readonly batchSums: BatchSums;

  constructor(
    private readonly plan: TallyPlan,
    private readonly odds: Pick<WeatherOdds, "dryWeight" | "wetWeight">,
    campaignPasses: number,
  ) {
    this.counts = new Float64Array(plan.counts);
    this.batchSums = new BatchSums(batchCount(campaignPasses), plan.counts / plan.chunkCounts);
    const powers = new Float64Array(spectraOf(plan, plan.links.length - 1).end);
    this.spectra = { rainSegments: 0, scintillationSegments: 0, powers };
  }

  add(tallies: Tallies): void {
    this.passes += tallies.passes;
    this.samples += tallies.samples;
    for (const { batch, chunks } of chunksByBatch(tallies)) {
      this.batchSums.select(batch);
      this.addChunks(chunks);
    }
    for (const sums of tallies.spectra) this.addSpectra(sums);
  }

  addSpectra({ rainSegments, scintillationSegments, powers }: SpectrumSums): void {
    this.spectra.rainSegments += rainSegments;
    this.spectra.scintillationSegments += scintillationSegments;
    addScaled(this.spectra.powers, powers, 1);
  }

  /** It holds until more is added. */
  state(): TotalsState {
    const { passes, samples, counts, spectra } = this;
    return { passes, samples, counts: slicesOf(counts), batches: this.batchSums.state(), spectra };
  }

  /** Adds the parts that come next, all but their spectra. */
  absorbCounts({ passes, samples, counts, batches }: TotalsState): void {
    this.passes += passes;
    this.samples += samples;
    for (const { indices, values } of counts) {
      indices.forEach((bin, i) => {
        this.counts[bin] = at(this.counts, bin) + at(values, i);
      });
    }
    this.batchSums.absorb(batches);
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

  /** Returns each batch's weighted count in a given chunk of the bins and all above it. */
  batchWeightsFrom(histograms: Histograms, rows: RowRange): (chunk: number) => Float64Array {
    const { chunkCounts } = this.plan;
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

  /** Passes, unweighted, by the bin of their largest value. */
  peaks({ peaks, bins }: Tally, row: number): Float64Array {
    return this.counts.subarray(peaks + row * bins, peaks + (row + 1) * bins);
  }

  private addChunks(packed: Uint32Array): void {
    const { counts, batchSums } = this;
    const { chunkCounts } = this.plan;
    eachChunk(packed, this.plan, (chunk, start) => {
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
    return Array.from({ length: end - first }, (_, i) => (first + i) * bins).flatMap((offset): [number, number][] => [
      [dry + offset, this.odds.dryWeight],
      [wet + offset, this.odds.wetWeight],
    ]);
  }
}

export function emptyTotals(plan: Plan): Totals {
  return new Totals(plan.tallies, plan.model.weather, plan.passes);
}
