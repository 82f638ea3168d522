/** Named as the columns of the curves are. */
export type Statistic =
  "attenuation_db" | "rain_db" | "path_loss_db" | "rising_db_s" | "falling_db_s" | "outage_percent";

export const UNITS: Record<Statistic, string> = {
  attenuation_db: "dB",
  rain_db: "dB",
  path_loss_db: "dB",
  rising_db_s: "dB/s",
  falling_db_s: "dB/s",
  outage_percent: "%",
};

/** What a figure is of. An outage has a margin, and the others have the percentage for which they are exceeded. */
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

export function isSameFigure(a: FigureName, b: FigureName): boolean {
  return a.link === b.link && a.statistic === b.statistic && a.percent === b.percent && a.marginDb === b.marginDb;
}
