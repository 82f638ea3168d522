import { at } from "../base/numerics/arrays.js";
import { sixDigits } from "../base/numerics/rounding.js";
import type { BudgetModel } from "../engine/model.js";
import type { Plan } from "../engine/plan/plan.js";
import type { BudgetStatistics } from "./budget-statistics.js";
import { type Estimate, TOO_RARE } from "./distribution.js";
import type { Band, BestStatistics, LinkStatistics } from "./link-statistics.js";
import type { Summary } from "./summary.js";
import type { Totals } from "./totals.js";

export const PERCENTS: readonly number[] = [10, 3, 1, 0.3, 0.1, 0.03, 0.01, 0.003, 0.001];

type LinkSummary = Summary["links"][number];

export function rounded<T extends number | null>(value: T): T extends number ? number : null;
export function rounded(value: number | null): number | null {
  return value === null ? null : sixDigits(value);
}

/** To six digits of its outage, which is what tells 99.9991 from 99.99914. */
export function roundedAvailability(percent: number | null): number | null {
  return percent === null ? null : Number((100 - sixDigits(100 - percent)).toFixed(12));
}

/** Of the levels as they are stored, so that a reader's own subtraction agrees. */
export function gainOf(main: Estimate, best: Estimate): number | null {
  return main.value === null || best.value === null ? null : rounded(rounded(main.value) - rounded(best.value));
}

export function isConditional({ weather }: Plan): boolean {
  return weather === "rain" || weather === "clear";
}

function levelsOf(
  percent: number,
  rain: Estimate,
  attenuation: Estimate,
): Omit<LinkSummary["exceedance"][number], "pathLossDb"> {
  return {
    percent,
    rainDb: rounded(rain.value),
    attenuationDb: rounded(attenuation.value),
    attenuationLowDb: rounded(attenuation.low),
    attenuationHighDb: rounded(attenuation.high),
  };
}

function summariseBand(band: Band): Pick<LinkSummary, "exceedance" | "outage"> {
  return {
    exceedance: PERCENTS.map((percent) => {
      const { rain, attenuation, pathLoss } = band.exceedance(percent);
      return { ...levelsOf(percent, rain, attenuation), pathLossDb: rounded(pathLoss.value) };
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

function summariseBudget(
  { esn0Db, availabilityPercent, data }: BudgetStatistics,
  { modes, delaySamples }: BudgetModel,
  sampleRateHz: number,
): LinkSummary["budget"] {
  const availability = availabilityPercent?.estimate ?? TOO_RARE;
  const perDay = data?.gigabytesPerDay.estimate ?? TOO_RARE;
  return {
    availabilityPercent: roundedAvailability(availability.value),
    availabilityLowPercent: roundedAvailability(availability.low),
    availabilityHighPercent: roundedAvailability(availability.high),
    gigabytesPerPass: rounded(data?.gigabytesPerPass.estimate.value ?? null),
    gigabytesPerDay: rounded(perDay.value),
    lowGigabytesPerDay: rounded(perDay.low),
    highGigabytesPerDay: rounded(perDay.high),
    meanMbitPerS: rounded(data?.meanMbitPerS.estimate.value ?? null),
    delayS: data ? rounded(delaySamples / sampleRateHz) : null,
    esn0: PERCENTS.map((percent) => ({ percent, esn0Db: rounded(esn0Db(percent).value) })),
    modes: (data?.modePercents ?? []).map((percent, i) => {
      const { modcod, name } = at(modes, i);
      return { modcod, name, percent: rounded(percent) };
    }),
  };
}

function summariseDiversity(main: Band, best: BestStatistics): LinkSummary["diversity"] {
  return PERCENTS.map((percent) => {
    const { rain, attenuation } = best.exceedance(percent);
    return {
      ...levelsOf(percent, rain, attenuation),
      gainDb: gainOf(main.exceedance(percent).attenuation, attenuation),
    };
  });
}

/** A feature that the link lacks has no key. */
function summariseFeatures(
  { whole, budget, best }: LinkStatistics,
  model: BudgetModel | undefined,
  sampleRateHz: number,
): Partial<LinkSummary> {
  return {
    ...(model && budget && { budget: summariseBudget(budget, model, sampleRateHz) }),
    ...(best && { diversity: summariseDiversity(whole, best) }),
    ...(model && best?.budget && { diversityBudget: summariseBudget(best.budget, model, sampleRateHz) }),
  };
}

export function summarise(plan: Plan, totals: Totals, links: readonly LinkStatistics[]): Summary {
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
      ...summariseFeatures(at(links, link), at(plan.model.links, link).budget, plan.model.sampleRateHz),
    })),
  };
}
