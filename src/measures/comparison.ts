import type { Summary } from "./summary.js";

/** By the names of the statistics, which follow the columns of the curves. `diversity_` is of the best station. */
export const UNITS = {
  attenuation_db: "dB",
  rain_db: "dB",
  path_loss_db: "dB",
  rising_db_s: "dB/s",
  falling_db_s: "dB/s",
  outage_percent: "%",
  esn0_db: "dB",
  availability_percent: "%",
  gigabytes_per_pass: "GB",
  gigabytes_per_day: "GB/day",
  diversity_attenuation_db: "dB",
  diversity_gain_db: "dB",
  diversity_esn0_db: "dB",
  diversity_availability_percent: "%",
  diversity_gigabytes_per_pass: "GB",
  diversity_gigabytes_per_day: "GB/day",
} as const;

export type Statistic = keyof typeof UNITS;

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
  /** From the first variant's figure for the link in the same place. */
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

/** Of a campaign's figures, the one to hold against another's. With no further station, the main one is the best. */
export function counterpart<F extends FigureName>(figures: readonly F[], wanted: FigureName): F | undefined {
  const ofMain = { ...wanted, statistic: wanted.statistic.replace(/^diversity_/, "") as Statistic };
  return figures.find((one) => isSameFigure(one, wanted)) ?? figures.find((one) => isSameFigure(one, ofMain));
}
