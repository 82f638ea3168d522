import { at, intervalOf } from "../numerics/arrays.js";

/** Samples within a pass are correlated, so a level says little until several passes have reached it. */
export const MIN_PASSES_AT_LEVEL = 5;

/** The sum of each bin and all above it, then a zero. */
function fromTheTop(bins: Float64Array): Float64Array {
  const sums = new Float64Array(bins.length + 1);
  for (let bin = bins.length - 1; bin >= 0; bin--) sums[bin] = (sums[bin + 1] as number) + (bins[bin] as number);
  return sums;
}

/** A weighted histogram, read as if each bin's values were spread evenly over it. Too rare a level gives null. */
export class Distribution {
  private readonly weightAbove: Float64Array;
  private readonly passesAbove: Float64Array;

  constructor(
    private readonly edges: readonly number[],
    weights: Float64Array,
    passPeaks: Float64Array,
  ) {
    this.weightAbove = fromTheTop(weights);
    this.passesAbove = fromTheTop(passPeaks);
  }

  levelExceededFor(percent: number): number | null {
    const wanted = (at(this.weightAbove, 0) * percent) / 100;
    const bin = this.weightAbove.findLastIndex((weight) => weight >= wanted);
    if (wanted === 0 || at(this.passesAbove, bin) < MIN_PASSES_AT_LEVEL) return null;
    if (bin === 0) return 0;
    const share = (at(this.weightAbove, bin) - wanted) / (at(this.weightAbove, bin) - at(this.weightAbove, bin + 1));
    return at(this.edges, bin) + share * (at(this.edges, bin + 1) - at(this.edges, bin));
  }

  percentAbove(level: number): number | null {
    const bin = intervalOf(this.edges, level);
    if (at(this.weightAbove, 0) === 0 || at(this.passesAbove, bin) < MIN_PASSES_AT_LEVEL) return null;
    const share = (level - at(this.edges, bin)) / (at(this.edges, bin + 1) - at(this.edges, bin));
    const weight = (1 - share) * at(this.weightAbove, bin) + share * at(this.weightAbove, bin + 1);
    return (100 * weight) / at(this.weightAbove, 0);
  }
}
