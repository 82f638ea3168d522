// The link time that a campaign simulated, and the smallest percentage of it at which figures can be trusted. Every
// measure is given this when it reads its totals.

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
  /** Figures at a smaller percentage of the band's time are unknown. It is infinite if every figure is unknown. */
  readonly leastPercent: number;
  readonly rain: Distribution;
  readonly attenuation: Distribution;
}

export interface LinkTime {
  /** The weighted number of samples. */
  readonly weight: number;
  readonly whole: Band;
  /** The elevation bands, from the lowest up. Bands that the path never entered are left out. */
  readonly bands: readonly Band[];
}

/** The tallies of rain and total attenuation. `readLinkTime` needs each to have a row for each elevation band. */
export interface LossTallies {
  readonly rain: Tally;
  readonly attenuation: Tally;
}

/**
 * The smallest percentage of time at which levels can be trusted. If few passes met rain, that is a percentage so large
 * that rain would have shown in it. At smaller ones, scintillation alone would be mistaken for the whole tail.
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
    // If every pass happened to be wet, the campaign says nothing about the average year, which is mostly dry.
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
