// Efron's bootstrap over batches: recomputes a campaign's main figures from draws of its batches, with replacement.
// Campaigns with the same number of batches get the same draws, so the scatter that two of them share cancels in their
// difference.

import seedrandom from "seedrandom";
import { at, sum } from "../../base/numerics/arrays.js";
import type { BatchBins } from "../counting/batch-bins.js";
import type { Histograms } from "../counting/layout.js";
import { levelAt, placeOfShare } from "./distribution.js";
import type { Estimate } from "./estimate.js";
import type { Exceedance, FigureKey, MeasuredFigure, Ratio } from "./figures.js";
import { ratioScatter, scatterOf, studentT, Z } from "./interval.js";

const DRAWS = 400;

export interface Redrawn {
  readonly batches: number;
  /** The degrees of freedom of the figure's scatter. They are few where few batches reach the figure. */
  readonly freedom: number;
  /**
   * The figure from each draw, up to a constant offset. NaN for a draw with no samples; empty if the estimate is null.
   */
  readonly redrawn: Float64Array;
}

export interface Resampled extends FigureKey, Redrawn {
  readonly link: number;
  readonly estimate: Estimate;
}

const drawsByBatches = new Map<number, readonly Float64Array[]>();

/** How often each batch is taken in each draw. */
function drawsOf(batches: number): readonly Float64Array[] {
  const uniform = seedrandom(`${batches} batches`);
  const draw = (): Float64Array => {
    const times = new Float64Array(batches);
    for (let i = 0; i < batches; i++) {
      const batch = Math.floor(uniform() * batches);
      times[batch] = at(times, batch) + 1;
    }
    return times;
  };
  const draws = drawsByBatches.get(batches) ?? Array.from({ length: DRAWS }, draw);
  drawsByBatches.set(batches, draws);
  return draws;
}

function drawnWeight(table: Float64Array, bin: number, times: Float64Array): number {
  let weight = 0;
  for (let batch = 0, first = bin * times.length; batch < times.length; batch++) {
    weight += (times[batch] as number) * (table[first + batch] as number);
  }
  return weight;
}

/** How far an interval reaches below and above its difference. */
export type Reach = readonly [below: number, above: number];

/**
 * The interval of `own` minus `first`, from the scatter of that difference over the draws. `isShare` is true for a
 * percentage of time, such as an outage.
 */
export function pairedReach(own: Redrawn, first: Redrawn, isShare: boolean): Reach | undefined {
  const { batches } = own;
  const differences = own.redrawn
    .map((value, draw) => value - at(first.redrawn, draw))
    .filter(Number.isFinite)
    .sort();
  const count = differences.length;
  if (batches < 2 || count < 2) return undefined;
  const mean = sum(differences) / count;
  const normal = Z * Math.sqrt(sum(differences.map((value) => (value - mean) ** 2)) / (count - 1));
  // A rare outage is skewed, so it takes the draws' percentiles where they reach further. A level's draws jump from one
  // pass's peak to the next, and their percentiles would only add noise.
  const outside = Math.floor(0.025 * count);
  const [below, above] = isShare
    ? [mean - at(differences, outside), at(differences, count - 1 - outside) - mean]
    : [0, 0];
  // Corrects for the bootstrap, which treats the batches' variance as known, and divides by n and not by n − 1.
  const widening = (studentT(Math.min(own.freedom, first.freedom)) / Z) * Math.sqrt(batches / (batches - 1));
  return [widening * Math.max(normal, below), widening * Math.max(normal, above)];
}

class Resampler {
  private readonly batches: number;
  /** Caches the tables from `weightsFrom`, keyed by the histogram's `dry` index. */
  private readonly tables = new Map<number, Float64Array>();

  constructor(private readonly bins: BatchBins) {
    this.batches = bins.batches;
  }

  resample({ source, estimate, percent }: MeasuredFigure): Redrawn & { estimate: Estimate } {
    switch (source.kind) {
      case "level":
        return { estimate, ...this.level(source.of, percent ?? Number.NaN, estimate) };
      case "share":
        return { estimate, ...this.share(source.part, source.whole, estimate) };
      case "ratio":
        return { estimate, ...this.ratio(source.of) };
      case "gain":
        return this.gain(source.from, source.less, percent ?? Number.NaN, estimate);
    }
  }

  private level({ tally, sign }: Exceedance, percent: number, estimate: Estimate): Redrawn {
    const { batches } = this;
    const { binEdges } = this.bins.layout;
    const table = this.tableOf(tally);
    const placeIn = (times: Float64Array): number =>
      placeOfShare((bin) => drawnWeight(table, bin, times), table.length / batches - 1, percent / 100);
    const redrawn = this.redraw(estimate, (times) => {
      const place = placeIn(times);
      return Number.isNaN(place) ? place : sign * levelAt(binEdges, place);
    });
    const bin = Math.floor(placeIn(new Float64Array(batches).fill(1)) || 0);
    const freedom = scatterOf(this.rowOf(table, bin), this.rowOf(table, 0))?.freedom ?? batches - 1;
    return { batches, freedom, redrawn };
  }

  private share(part: Histograms, whole: Histograms, estimate: Estimate): Redrawn {
    const { batches } = this;
    const [parts, wholes] = [this.rowOf(this.tableOf(part), 0), this.rowOf(this.tableOf(whole), 0)];
    const redrawn = this.redraw(
      estimate,
      (times) => (100 * drawnWeight(parts, 0, times)) / drawnWeight(wholes, 0, times),
    );
    return { batches, freedom: scatterOf(parts, wholes)?.freedom ?? batches - 1, redrawn };
  }

  private ratio({ estimate, parts, wholes }: Ratio): Redrawn {
    const { batches } = this;
    const redrawn = this.redraw(estimate, (times) => drawnWeight(parts, 0, times) / drawnWeight(wholes, 0, times));
    return { batches, freedom: ratioScatter(parts, wholes)?.freedom ?? batches - 1, redrawn };
  }

  /** A gain is itself a paired difference, between two levels of one campaign. Its interval comes from the draws. */
  private gain(
    from: Exceedance,
    less: Exceedance,
    percent: number,
    estimate: Estimate,
  ): Redrawn & { estimate: Estimate } {
    const [first, second] = [this.level(from, percent, estimate), this.level(less, percent, estimate)];
    const { value } = estimate;
    const reach = pairedReach(first, second, false);
    return {
      estimate: value !== null && reach ? { value, low: value - reach[0], high: value + reach[1] } : estimate,
      batches: this.batches,
      freedom: Math.min(first.freedom, second.freedom),
      redrawn: first.redrawn.map((level, draw) => level - at(second.redrawn, draw)),
    };
  }

  private redraw({ value }: Estimate, figureOf: (times: Float64Array) => number): Float64Array {
    return Float64Array.from(value === null ? [] : drawsOf(this.batches), figureOf);
  }

  private tableOf(histograms: Histograms): Float64Array {
    const table = this.tables.get(histograms.dry) ?? this.bins.weightsFrom(histograms);
    this.tables.set(histograms.dry, table);
    return table;
  }

  private rowOf(table: Float64Array, bin: number): Float64Array {
    return table.subarray(bin * this.batches, (bin + 1) * this.batches);
  }
}

/** Computes the bootstrap draws of every figure. `links` has each link's figures. */
export function resample(bins: BatchBins, links: readonly (readonly MeasuredFigure[])[]): Resampled[] {
  return links.flatMap((figures, link) => {
    const resampler = new Resampler(bins);
    return figures.map((figure) => {
      const { statistic, percent, marginDb } = figure;
      return { link, statistic, percent, marginDb, ...resampler.resample(figure) };
    });
  });
}
