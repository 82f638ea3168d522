import type { ListedMeasure } from "../list.js";
import { MEASURES } from "../list.js";
import type { Summary } from "./summary.js";

type StatisticOf<Each> = Each extends { readonly statistics: infer Statistics } ? keyof Statistics : never;

/** The names follow the columns of the curves. One that begins `diversity_` is of the best station. */
export type Statistic = StatisticOf<ListedMeasure>;

export function unitOf(statistic: Statistic): string {
  return MEASURES.find(({ statistics }) => statistic in statistics)?.statistics[statistic]?.unit ?? "";
}

export function isAvailability(statistic: Statistic): boolean {
  return statistic.endsWith("availability_percent");
}

/** What a figure is of. An outage has a margin, a level or slope has its percentage, and a mean has neither. */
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
  /** This figure less the first variant's, for the link at the same place in the list. */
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

export function isSameFigure(a: FigureName, b: FigureName): boolean {
  return a.link === b.link && a.statistic === b.statistic && a.percent === b.percent && a.marginDb === b.marginDb;
}

/** Finds the figure to compare with another campaign's. In a campaign with one station, the main station is the best one. */
export function counterpart<F extends FigureName>(figures: readonly F[], wanted: FigureName): F | undefined {
  const ofMain = { ...wanted, statistic: wanted.statistic.replace(/^diversity_/, "") as Statistic };
  return figures.find((one) => isSameFigure(one, wanted)) ?? figures.find((one) => isSameFigure(one, ofMain));
}
