// The type of summary.json, which is assembled from the measures' own types.

import type { ListedMeasure } from "../list.js";
import type { Measure } from "../measure.js";

/** Turns a union of object types into the type that has all their keys. */
export type AllOf<Union> = (Union extends unknown ? (each: Union) => void : never) extends (all: infer All) => void
  ? All
  : never;

type SummaryOf<Each> = Each extends Measure<infer Keys, infer _Statistic, infer _Tables> ? Keys : never;

/** The keys that the measures give a link. Each measure's file describes its own. */
type Measured = AllOf<SummaryOf<ListedMeasure>>;

/** A link's levels and outage, as percentages of the time spent in one band of elevation. */
interface ElevationBand extends Pick<Measured, "exceedance" | "outage"> {
  minElevationDeg: number;
  maxElevationDeg: number;
  /** The band's share of link time. */
  timePercent: number;
}

interface LinkKeys extends Measured {
  name: string;
  frequencyGhz: number;
  /** The elevation bands that the path entered, from the lowest up. */
  elevationBands: ElevationBand[];
}

/**
 * A link's statistics. They describe the main station, apart from `diversity` and `diversityBudget`.
 * This is not an interface, because programs may assign it to a `Record<string, unknown>`.
 */
export type LinkSummary = { [Key in keyof LinkKeys]: LinkKeys[Key] };

/** A campaign's weighted statistics. A level that too few passes reached is null. */
export interface Summary {
  passes: number;
  /** The time simulated for each link, unweighted. */
  linkSeconds: number;
  /** The long-run mean number of passes a day; null on a path that does not move. */
  passesPerDay: number | null;
  weather: "weighted" | "natural" | "rain" | "clear";
  /** True if percentages are of wet passes alone or dry passes alone, and not of the average year. */
  conditional: boolean;
  /** The interval Δ over which fade slopes are taken, after rounding to whole samples. */
  slopeIntervalS: number;
  links: LinkSummary[];
}
