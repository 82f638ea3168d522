// The figures that a measure returns. Each has its estimate, and the data that a comparison needs to resample it.

import type { Histograms, Tally } from "../counting/layout.js";
import type { Distribution } from "./distribution.js";
import type { Estimate } from "./estimate.js";
import { rescaled } from "./estimate.js";
import { PERCENTS } from "./percents.js";

/**
 * Gives a quantity's level at any percentage of time. The summary, the curves and comparisons all read levels from it.
 */
export interface Exceedance {
  readonly tally: Tally;
  /** -1 if the tally counts how far the quantity falls below some value. */
  readonly sign: 1 | -1;
  at(percent: number): Estimate;
}

/** A figure that is Σ parts / Σ wholes. Both arrays have a value for each batch. */
export interface Ratio {
  readonly estimate: Estimate;
  readonly parts: Float64Array;
  readonly wholes: Float64Array;
}

/** Identifies a figure. An outage also has a margin, a level or slope has a percentage, and a mean has neither. */
export interface FigureKey<Statistic extends string = string> {
  readonly statistic: Statistic;
  readonly percent: number | null;
  readonly marginDb: number | null;
}

export type FigureSource =
  | { readonly kind: "level"; readonly of: Exceedance }
  /** The percentage of all the samples in `whole` that are in `part`. */
  | { readonly kind: "share"; readonly part: Histograms; readonly whole: Histograms }
  | { readonly kind: "ratio"; readonly of: Ratio }
  /** One level minus another, at the same percentage. */
  | { readonly kind: "gain"; readonly from: Exceedance; readonly less: Exceedance };

export interface MeasuredFigure<Statistic extends string = string> extends FigureKey<Statistic> {
  readonly estimate: Estimate;
  readonly source: FigureSource;
}

/**
 * Reads levels from a distribution of (quantity − offset) × sign. Levels at percentages below `leastPercent` are null.
 */
export function exceedanceOf(distribution: Distribution, leastPercent = 0, offset = 0, sign: 1 | -1 = 1): Exceedance {
  const at = (percent: number): Estimate =>
    rescaled(distribution.levelExceededFor(percent, leastPercent), offset, sign);
  return { tally: distribution.tally, sign, at };
}

export function levelFigure<Statistic extends string>(
  statistic: Statistic,
  of: Exceedance,
  percent: number,
): MeasuredFigure<Statistic> {
  return { statistic, percent, marginDb: null, estimate: of.at(percent), source: { kind: "level", of } };
}

/** A figure for each of the summary's percentages. */
export function levelFigures<Statistic extends string>(
  statistic: Statistic,
  of: Exceedance,
): MeasuredFigure<Statistic>[] {
  return PERCENTS.map((percent) => levelFigure(statistic, of, percent));
}

/** One figure, or none if there is no such ratio. */
export function ratioFigures<Statistic extends string>(
  statistic: Statistic,
  of: Ratio | undefined,
): MeasuredFigure<Statistic>[] {
  return of ? [{ statistic, percent: null, marginDb: null, estimate: of.estimate, source: { kind: "ratio", of } }] : [];
}
