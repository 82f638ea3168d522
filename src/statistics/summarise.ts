import type { ChannelModel } from "../engine/model.js";
import type { Quantity, Scales, SlopeRule } from "../engine/tallier.js";
import { at } from "../numerics/arrays.js";
import type { ResolvedScenario } from "../scenario/resolve.js";
import { Distribution } from "./distribution.js";
import type { Summary } from "./summary.js";
import type { Totals } from "./totals.js";

const PERCENTS: readonly number[] = [10, 3, 1, 0.3, 0.1, 0.03, 0.01, 0.003, 0.001];

/** The part of a plan that a summary needs. */
export interface SummaryPlan {
  readonly scenario: ResolvedScenario;
  readonly model: ChannelModel;
  /** The scenario's, unless the rain model makes every pass wet. */
  readonly weather: Summary["weather"];
  readonly slopes: SlopeRule;
  readonly scales: Scales;
}

function rounded(value: number | null, offset = 0): number | null {
  return value === null ? null : Number((value + offset).toPrecision(6));
}

function distributionOf(
  { model, scales }: SummaryPlan,
  totals: Totals,
  link: number,
  quantity: Quantity,
): Distribution {
  const { dryWeight, wetWeight } = model.weather;
  const wet = totals.histogram(link, quantity, "wet");
  const weights = totals.histogram(link, quantity, "dry").map((dry, bin) => dry * dryWeight + at(wet, bin) * wetWeight);
  // For slopes, bin 0 holds the samples that are not in a fade or that move the other way.
  if (quantity === "rising" || quantity === "falling") weights[0] = 0;
  return new Distribution(scales.binEdges, weights, totals.histogram(link, quantity, "peaks"));
}

function summariseLink(plan: SummaryPlan, totals: Totals, link: number): Summary["links"][number] {
  const { name, frequencyGhz } = at(plan.scenario.links, link);
  const of = (quantity: Quantity): Distribution => distributionOf(plan, totals, link, quantity);
  const [rain, attenuation, pathLoss] = [of("rain"), of("attenuation"), of("pathLoss")];
  const [rising, falling] = [of("rising"), of("falling")];
  return {
    name,
    frequencyGhz,
    exceedance: PERCENTS.map((percent) => ({
      percent,
      rainDb: rounded(rain.levelExceededFor(percent)),
      attenuationDb: rounded(attenuation.levelExceededFor(percent)),
      pathLossDb: rounded(pathLoss.levelExceededFor(percent), at(plan.scales.leastPathLossDb, link)),
    })),
    outage: plan.scenario.statistics.marginsDb.map((marginDb) => ({
      marginDb,
      percent: rounded(attenuation.percentAbove(marginDb)),
    })),
    fadeSlope: PERCENTS.map((percent) => ({
      percent,
      risingDbPerS: rounded(rising.levelExceededFor(percent)),
      fallingDbPerS: rounded(falling.levelExceededFor(percent)),
    })),
  };
}

export function summarise(plan: SummaryPlan, totals: Totals): Summary {
  return {
    passes: totals.passes,
    linkSeconds: totals.samples / plan.model.sampleRateHz,
    passesPerDay: rounded(plan.model.orbit.passesPerDay),
    weather: plan.weather,
    conditional: plan.weather === "rain" || plan.weather === "clear",
    slopeIntervalS: plan.slopes.intervalS,
    links: plan.scenario.links.map((_, link) => summariseLink(plan, totals, link)),
  };
}
