import { at } from "../numerics/arrays.js";
import { sixDigits } from "../numerics/rounding.js";
import type { Rain } from "../rain/model.js";
import type { ResolvedScenario } from "../scenario/resolve.js";
import type { Band, LinkStatistics, TotalsPlan } from "./link-statistics.js";
import type { Summary } from "./summary.js";
import type { Totals } from "./totals.js";

export const PERCENTS: readonly number[] = [10, 3, 1, 0.3, 0.1, 0.03, 0.01, 0.003, 0.001];

type LinkSummary = Summary["links"][number];

/** The part of a plan that a summary needs. */
export interface SummaryPlan extends TotalsPlan {
  readonly scenario: ResolvedScenario;
  /** The scenario's, unless the rain model makes every pass wet. */
  readonly weather: Summary["weather"];
  readonly rainFalls: Rain["falls"];
}

export function rounded<T extends number | null>(value: T): T extends number ? number : null;
export function rounded(value: number | null): number | null {
  return value === null ? null : sixDigits(value);
}

export function isConditional({ weather }: SummaryPlan): boolean {
  return weather === "rain" || weather === "clear";
}

function summariseBand(band: Band): Pick<LinkSummary, "exceedance" | "outage"> {
  return {
    exceedance: PERCENTS.map((percent) => {
      const { rain, attenuation, pathLoss } = band.exceedance(percent);
      return {
        percent,
        rainDb: rounded(rain.value),
        attenuationDb: rounded(attenuation.value),
        attenuationLowDb: rounded(attenuation.low),
        attenuationHighDb: rounded(attenuation.high),
        pathLossDb: rounded(pathLoss.value),
      };
    }),
    outage: band.outages.map(({ marginDb, percent }) => ({
      marginDb,
      percent: rounded(percent.value),
      lowPercent: rounded(percent.low),
      highPercent: rounded(percent.high),
    })),
  };
}

function summariseLink(link: LinkStatistics): Omit<LinkSummary, "name" | "frequencyGhz"> {
  return {
    ...summariseBand(link.whole),
    fadeSlope: PERCENTS.map((percent) => ({
      percent,
      risingDbPerS: rounded(link.rising.levelExceededFor(percent).value),
      fallingDbPerS: rounded(link.falling.levelExceededFor(percent).value),
    })),
    fadeDuration: link.fades.map(({ marginDb, whole, cutShort }) => ({
      marginDb,
      fadesPerHour: rounded(at(whole, 0).perHour),
      meanS: rounded(at(whole, 0).meanS),
      cutShortPerHour: rounded(at(cutShort, 0).perHour),
      cutShortMeanS: rounded(at(cutShort, 0).meanS),
    })),
    elevationBands: link.bands.map((band) => ({
      minElevationDeg: band.minElevationDeg,
      maxElevationDeg: band.maxElevationDeg,
      timePercent: rounded(band.timePercent),
      ...summariseBand(band),
    })),
  };
}

export function summarise(plan: SummaryPlan, totals: Totals, links: readonly LinkStatistics[]): Summary {
  return {
    passes: totals.passes,
    linkSeconds: totals.samples / plan.model.sampleRateHz,
    passesPerDay: rounded(plan.model.orbit.passesPerDay),
    weather: plan.weather,
    conditional: isConditional(plan),
    slopeIntervalS: plan.tallies.slopes.intervalS,
    links: plan.scenario.links.map(({ name, frequencyGhz }, link) => ({
      name,
      frequencyGhz,
      ...summariseLink(at(links, link)),
    })),
  };
}
