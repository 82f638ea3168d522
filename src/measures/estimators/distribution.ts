// Reads exceedance levels and shares of time, with their 95 % intervals, from a tally's weighted histogram.

import { at, clamp, sum, tailSums } from "../../base/numerics/arrays.js";
import type { CountLayout, Tally } from "../counting/layout.js";
import type { RowRange, Totals } from "../counting/totals.js";
import type { Estimate } from "./estimate.js";
import { TOO_RARE } from "./estimate.js";
import { effectiveSamples, likelyMeasures, shareInterval } from "./interval.js";

/** Samples within a pass are correlated, so a level says little until several passes have reached it. */
export const MIN_PASSES_AT_LEVEL = 5;

const TAIL_SHARE = 0.05;
const MOST_DECADES_EXTENDED = 2;

/** Some rows of a tally, and the row of peaks that goes with them. */
export interface TallyRows extends RowRange {
  readonly peakRow: number;
}

export const oneRow = (row: number): TallyRows => ({ first: row, end: row + 1, peakRow: row });

/** The fractional bin index above which `share` of the weight lies. NaN if there is no weight. */
export function placeOfShare(weightFrom: (bin: number) => number, bins: number, share: number): number {
  const wanted = weightFrom(0) * clamp(share, 1e-30, 1);
  let [bin, beyond] = [0, bins];
  while (beyond - bin > 1) {
    const middle = (bin + beyond) >> 1;
    if (weightFrom(middle) >= wanted) bin = middle;
    else beyond = middle;
  }
  const [from, after] = [weightFrom(bin), weightFrom(bin + 1)];
  return bin + Math.min((from - wanted) / (from - after), 1 - 1e-9);
}

/** The level at a fractional bin index, interpolated between the bin's edges. All of bin 0 reads as 0. */
export function levelAt(edges: readonly number[], place: number): number {
  const bin = Math.floor(place);
  return bin === 0 ? 0 : at(edges, bin) + (place - bin) * (at(edges, bin + 1) - at(edges, bin));
}

/** A weighted histogram, read as if each bin's values were spread evenly over it. */
export class Distribution {
  readonly weight: number;
  readonly batchWeights: Float64Array;
  readonly passes: number;
  readonly passesAboveZero: number;
  private readonly layout: CountLayout;
  private readonly effectiveSamplesByChunk = new Map<number, number | undefined>();
  private readonly weightFrom: Float64Array;
  private readonly passesFrom: Float64Array;
  private readonly batchWeightsFrom: (chunk: number) => Float64Array;

  constructor(
    totals: Totals,
    readonly tally: Tally,
    rows: TallyRows = oneRow(0),
  ) {
    this.layout = totals.layout;
    this.weightFrom = tailSums(totals.weights(tally, rows));
    this.passesFrom = tailSums(totals.peaks(tally, rows.peakRow));
    this.batchWeightsFrom = totals.batchWeightsFrom(tally, rows);
    this.weight = at(this.weightFrom, 0);
    this.batchWeights = this.batchWeightsFrom(0);
    this.passes = at(this.passesFrom, 0);
    this.passesAboveZero = at(this.passesFrom, 1);
  }

  /**
   * The level exceeded for a percentage of the weight. Its interval is Woodruff's: the interval of the share of time
   * above the level, mapped back to levels through the distribution.
   */
  levelExceededFor(percent: number, leastPercent = 0): Estimate {
    const share = percent / 100;
    if (this.weight === 0 || percent < leastPercent) return TOO_RARE;
    const place = this.placeOf(share);
    if (!this.isReached(place)) return TOO_RARE;
    const [rarer, commoner] = likelyMeasures(share, this.effectiveSamplesAt(place));
    return {
      value: this.levelAt(place),
      low: this.levelAt(this.placeOf(commoner)),
      high: this.highBound(share, rarer),
    };
  }

  /**
   * The share of the total weight that a subset of the samples makes up. `parts` has the subset's weight in each batch.
   * If the batches show no scatter, the interval counts each pass as one independent sample.
   */
  shareOf(parts: Float64Array): Estimate {
    const value = Math.min(sum(parts) / this.weight, 1);
    const [low, high] = shareInterval(value, effectiveSamples(parts, this.batchWeights) ?? this.passes);
    return { value, low, high };
  }

  /** The upper bound of a level. Where too few passes reach that bound, the tail is extrapolated as an exponential. */
  private highBound(share: number, rarer: number): number {
    const levelFor = (other: number): number => this.levelAt(this.placeOf(other));
    if (share > TAIL_SHARE || this.isReached(this.placeOf(rarer))) return levelFor(rarer);
    const perDecade = levelFor(share) - levelFor(10 * share);
    const decades = Math.min(Math.log10(share / rarer), MOST_DECADES_EXTENDED);
    return Math.max(levelFor(rarer), levelFor(share) + decades * perDecade);
  }

  private isReached(place: number): boolean {
    return at(this.passesFrom, Math.floor(place)) >= MIN_PASSES_AT_LEVEL;
  }

  private placeOf(share: number): number {
    const { weightFrom } = this;
    return placeOfShare((bin) => weightFrom[bin] as number, weightFrom.length - 1, share);
  }

  private levelAt(place: number): number {
    return levelAt(this.layout.binEdges, place);
  }

  /**
   * The effective sample size at a level. Batch counts are known only at chunk edges, so it is interpolated
   * geometrically between the edges on either side.
   */
  private effectiveSamplesAt(place: number): number {
    const chunks = place / this.layout.chunkCounts;
    const below = this.effectiveSamplesFrom(Math.floor(chunks));
    const above = this.effectiveSamplesFrom(Math.floor(chunks) + 1);
    if (below && above) return below * (above / below) ** (chunks % 1);
    // At worst, a pass is worth one sample.
    return below ?? above ?? this.passes;
  }

  /** Many percentages fall in the same chunks, so each chunk's value is kept. */
  private effectiveSamplesFrom(chunk: number): number | undefined {
    const known = this.effectiveSamplesByChunk;
    if (!known.has(chunk)) known.set(chunk, effectiveSamples(this.batchWeightsFrom(chunk), this.batchWeights));
    return known.get(chunk);
  }
}
