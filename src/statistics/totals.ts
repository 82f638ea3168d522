import { type Count, histogramCount, histogramIndex, type Quantity } from "../engine/tallier.js";

/** What a worker sends back for a part. */
export interface Tallies {
  readonly passes: number;
  /** Of one link. */
  readonly samples: number;
  readonly histograms: Uint32Array;
}

/** The sum of the parts' tallies. They are whole numbers, exact in float64, so the order of adding does not matter. */
export class Totals {
  passes = 0;
  samples = 0;
  private readonly histograms: Float64Array;

  constructor(
    links: number,
    private readonly bins: number,
  ) {
    this.histograms = new Float64Array(histogramCount(links) * bins);
  }

  add({ passes, samples, histograms }: Tallies): void {
    this.passes += passes;
    this.samples += samples;
    const totals = this.histograms;
    for (let i = 0; i < totals.length; i++) totals[i] = (totals[i] as number) + (histograms[i] as number);
  }

  histogram(link: number, quantity: Quantity, count: Count): Float64Array {
    const start = histogramIndex(link, quantity, count) * this.bins;
    return this.histograms.subarray(start, start + this.bins);
  }
}
