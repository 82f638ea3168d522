// The link time that a campaign simulated, and how small a share of it the campaign can speak for. Every measure reads this.

import { at, sum } from "../../base/numerics/arrays.js";
import type { Facts } from "../../engine/plan/facts.js";
import type { Tally } from "../counting/layout.js";
import type { Totals } from "../counting/totals.js";
import type { TallyRows } from "./distribution.js";
import { Distribution, MIN_PASSES_AT_LEVEL, oneRow } from "./distribution.js";

/** The link time in one band of elevation, or in all of them. */
export interface Band {
  readonly rows: TallyRows;
  readonly minElevationDeg: number;
  readonly maxElevationDeg: number;
  /** The band's share of all link time. */
  readonly timePercent: number;
  /** The campaign knows no figure for a smaller share of the band's time. It is infinite if it knows none at all. */
  readonly leastPercent: number;
  readonly rain: Distribution;
  readonly attenuation: Distribution;
}

export interface LinkTime {
  /** The weighted number of samples. */
  readonly weight: number;
  readonly whole: Band;
  /** From the lowest up. Bands that the path never entered are left out. */
  readonly bands: readonly Band[];
}

/** Both have a row for each band. */
export interface LossTallies {
  readonly rain: Tally;
  readonly attenuation: Tally;
}

/**
 * A campaign that has hardly met rain knows only the shares of time so large that rain would have shown in them.
 * At any smaller share, scintillation alone would pass for the whole tail.
 */
export function leastPercentBy(facts: Facts, rain: Distribution): number {
  return facts.rain.isRandom && rain.passesAboveZero < MIN_PASSES_AT_LEVEL
    ? (100 * MIN_PASSES_AT_LEVEL) / rain.passes
    : 0;
}

export function readLinkTime(totals: Totals, tallies: LossTallies): LinkTime {
  const { facts } = totals.layout.run;
  const bandCount = facts.bandEdgesDeg.length - 1;
  const everyBand = { first: 0, end: bandCount, peakRow: totals.layout.wholePassRow };
  const weight = sum(totals.weights(tallies.attenuation, everyBand));
  const readBand = (rows: TallyRows): Band => {
    const rain = new Distribution(totals, tallies.rain, rows);
    const attenuation = new Distribution(totals, tallies.attenuation, rows);
    // Weighted passes that all happen to be wet say nothing of the year, which is mostly dry.
    const lacksDryPasses = facts.odds.wetShare < 1 && !totals.hasDrySamples(tallies.attenuation, rows);
    return {
      rows,
      minElevationDeg: at(facts.bandEdgesDeg, rows.first),
      maxElevationDeg: at(facts.bandEdgesDeg, rows.end),
      timePercent: (100 * attenuation.weight) / weight,
      leastPercent: lacksDryPasses ? Number.POSITIVE_INFINITY : leastPercentBy(facts, rain),
      rain,
      attenuation,
    };
  };
  const bands = Array.from({ length: bandCount }, (_, band) => readBand(oneRow(band)));
  return { weight, whole: readBand(everyBand), bands: bands.filter(({ timePercent }) => timePercent > 0) };
}
