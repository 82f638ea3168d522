// The figures of a comparison, and how one variant's figures are matched to another's.

import type { ListedMeasure } from "../list.js";
import { MEASURES } from "../list.js";
import type { Summary } from "./summary.js";

type StatisticOf<Each> = Each extends { readonly statistics: infer Statistics } ? keyof Statistics : never;

/** The name of a kind of figure, after the curves' columns. Names that begin `diversity_` are for the best station. */
export type Statistic = StatisticOf<ListedMeasure>;

export function unitOf(statistic: Statistic): string {
  return MEASURES.find(({ statistics }) => statistic in statistics)?.statistics[statistic]?.unit ?? "";
}

export function isAvailability(statistic: Statistic): boolean {
  return statistic.endsWith("availability_percent");
}

/** Identifies a figure. An outage has a margin, a level or slope has a percentage, and a mean has neither. */
export interface FigureName {
  link: number;
  statistic: Statistic;
  percent: number | null;
  marginDb: number | null;
}

/** Lows and highs bound 95 % intervals. A level that too few passes reached is null, and so is its difference. */
export interface Figure extends FigureName {
  value: number | null;
  low: number | null;
  high: number | null;
  /** This figure minus the first variant's, for the link with the same index. */
  difference: number | null;
  differenceLow: number | null;
  differenceHigh: number | null;
}

export interface ComparedVariant {
  readonly name: string;
  readonly values: Readonly<Record<string, unknown>>;
  readonly paired: boolean;
  readonly figures: readonly Figure[];
  readonly summary: Summary;
}

/** A fade margin is for its variant's own availability, so it matches another's at any percentage. */
export function isSameFigure(a: FigureName, b: FigureName): boolean {
  const isSamePercent = a.percent === b.percent || a.statistic.endsWith("fade_margin_db");
  return a.link === b.link && a.statistic === b.statistic && isSamePercent && a.marginDb === b.marginDb;
}

/**
 * Finds the figure that matches another campaign's. With one station, the main station counts as the best station.
 * Where passes do not overlap, one antenna gets all of a day's data.
 */
export function counterpart<F extends FigureName>(figures: readonly F[], wanted: FigureName): F | undefined {
  const names = [wanted.statistic, wanted.statistic.replace(/^diversity_/, "")];
  for (const statistic of new Set(names.flatMap((name) => [name, name.replace("one_antenna_", "")]))) {
    const candidate = { ...wanted, statistic: statistic as Statistic };
    const found = figures.find((one) => isSameFigure(one, candidate));
    if (found) return found;
  }
  return undefined;
}

/** Adding up in float64 leaves errors of about 1e-16 of a figure. A figure is stored to no finer than this. */
const ROUND_OFF = 1e-12;

/** A difference from a figure of this size, or 0 if it is only round-off. */
export function withoutRoundOff(difference: number, size: number): number {
  return Math.abs(difference) < ROUND_OFF * Math.abs(size) ? 0 : difference;
}
