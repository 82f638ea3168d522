// A campaign's main figures, and how each would come out from other draws of its batches: Efron's bootstrap.
// Campaigns with as many batches get the same draws, so the scatter that two of them share cancels in their difference.

import seedrandom from "seedrandom";
import { at, sum } from "../base/numerics/arrays.js";
import type { Plan } from "../engine/plan/plan.js";
import type { BudgetTallies, LinkTallies } from "../engine/tally-plan.js";
import type { BatchBins } from "./batch-bins.js";
import type { BudgetStatistics, Ratio } from "./budget-statistics.js";
import type { FigureName, Statistic } from "./comparison.js";
import { UNITS } from "./comparison.js";
import { type Estimate, levelAt, placeOfShare } from "./distribution.js";
import { ratioScatter, scatterOf, studentT, Z } from "./interval.js";
import type { LinkStatistics } from "./link-statistics.js";
import { gainOf, PERCENTS } from "./summarise.js";

const DRAWS = 400;

export interface Resampled extends FigureName {
  readonly estimate: Estimate;
  readonly batches: number;
  /** Degrees of freedom of its scatter, which are few where few batches reach the figure. */
  readonly freedom: number;
  /** From each draw, give or take one constant. NaN where a draw has no samples, and empty where the estimate is null. */
  readonly redrawn: Float64Array;
}

const drawsByBatches = new Map<number, readonly Float64Array[]>();

/** How often each batch is taken in each draw. */
function drawsOf(batches: number): readonly Float64Array[] {
  const uniform = seedrandom(`${batches} batches`);
  const draw = (): Float64Array => {
    const times = new Float64Array(batches);
    for (let i = 0; i < batches; i++) {
      const batch = Math.floor(uniform() * batches);
      times[batch] = at(times, batch) + 1;
    }
    return times;
  };
  const draws = drawsByBatches.get(batches) ?? Array.from({ length: DRAWS }, draw);
  drawsByBatches.set(batches, draws);
  return draws;
}

function drawnWeight(table: Float64Array, bin: number, times: Float64Array): number {
  let weight = 0;
  for (let batch = 0, first = bin * times.length; batch < times.length; batch++) {
    weight += (times[batch] as number) * (table[first + batch] as number);
  }
  return weight;
}

/** Makes one link's figures. */
class Resampler {
  private readonly batches: number;

  constructor(
    private readonly binEdges: readonly number[],
    private readonly bins: BatchBins,
    private readonly link: number,
  ) {
    this.batches = bins.batches;
  }

  /** `table` is from `weightsFrom`. `sign` is -1 where it counts how far the figure falls. */
  levels(statistic: Statistic, table: Float64Array, estimates: readonly Estimate[], sign = 1): Resampled[] {
    const { link, batches } = this;
    const everyBatchOnce = new Float64Array(batches).fill(1);
    return estimates.map((estimate, i) => {
      const percent = at(PERCENTS, i);
      const placeIn = (times: Float64Array): number =>
        placeOfShare((bin) => drawnWeight(table, bin, times), table.length / batches - 1, percent / 100);
      const redrawn = this.redraw(estimate, (times) => {
        const place = placeIn(times);
        return Number.isNaN(place) ? place : sign * levelAt(this.binEdges, place);
      });
      const bin = Math.floor(placeIn(everyBatchOnce) || 0);
      const freedom = scatterOf(this.rowOf(table, bin), this.rowOf(table, 0))?.freedom ?? batches - 1;
      return { link, statistic, percent, marginDb: null, estimate, batches, freedom, redrawn };
    });
  }

  /** `time` has every sample. */
  outages({ whole }: LinkStatistics, { margins }: LinkTallies, time: Float64Array): Resampled[] {
    const { link, batches } = this;
    const wholes = this.rowOf(time, 0);
    return whole.outages.map(({ marginDb, percent: estimate }, i) => {
      const parts = this.rowOf(this.bins.weightsFrom(at(margins, i).outage), 0);
      const redrawn = this.redraw(
        estimate,
        (times) => (100 * drawnWeight(parts, 0, times)) / drawnWeight(wholes, 0, times),
      );
      const freedom = scatterOf(parts, wholes)?.freedom ?? batches - 1;
      return { link, statistic: "outage_percent", percent: null, marginDb, estimate, batches, freedom, redrawn };
    });
  }

  budget(prefix: "" | "diversity_", budget?: BudgetStatistics, tallies?: BudgetTallies): Resampled[] {
    if (!budget || !tallies) return [];
    return [
      ...this.levels(`${prefix}esn0_db`, this.bins.weightsFrom(tallies.shortfall), PERCENTS.map(budget.esn0Db), -1),
      ...this.ratio(`${prefix}availability_percent`, budget.availabilityPercent),
      ...this.ratio(`${prefix}gigabytes_per_pass`, budget.data?.gigabytesPerPass),
      ...this.ratio(`${prefix}gigabytes_per_day`, budget.data?.gigabytesPerDay),
    ];
  }

  private ratio(statistic: Statistic, ratio: Ratio | undefined): Resampled[] {
    if (!ratio) return [];
    const { link, batches } = this;
    const { estimate, parts, wholes } = ratio;
    const redrawn = this.redraw(estimate, (times) => drawnWeight(parts, 0, times) / drawnWeight(wholes, 0, times));
    const freedom = ratioScatter(parts, wholes)?.freedom ?? batches - 1;
    return [{ link, statistic, percent: null, marginDb: null, estimate, batches, freedom, redrawn }];
  }

  private redraw({ value }: Estimate, figureOf: (times: Float64Array) => number): Float64Array {
    return Float64Array.from(value === null ? [] : drawsOf(this.batches), figureOf);
  }

  private rowOf(table: Float64Array, bin: number): Float64Array {
    return table.subarray(bin * this.batches, (bin + 1) * this.batches);
  }
}

/** How far an interval reaches below and above its difference. */
export type Reach = readonly [below: number, above: number];

/** The normal interval from the bootstrap's scatter. */
export function pairedReach(own: Resampled, first: Resampled): Reach | undefined {
  const { batches } = own;
  const differences = own.redrawn
    .map((value, draw) => value - at(first.redrawn, draw))
    .filter(Number.isFinite)
    .sort();
  const count = differences.length;
  if (batches < 2 || count < 2) return undefined;
  const mean = sum(differences) / count;
  const normal = Z * Math.sqrt(sum(differences.map((value) => (value - mean) ** 2)) / (count - 1));
  // A rare outage is skewed, so it takes the draws' percentiles where they reach further. A level's draws jump from one
  // pass's peak to the next, and their percentiles would only add noise.
  const outside = Math.floor(0.025 * count);
  const [below, above] =
    UNITS[own.statistic] === "%"
      ? [mean - at(differences, outside), at(differences, count - 1 - outside) - mean]
      : [0, 0];
  // The bootstrap takes the batches' scatter as known, and divides it by n and not by n − 1.
  const widening = (studentT(Math.min(own.freedom, first.freedom)) / Z) * Math.sqrt(batches / (batches - 1));
  return [widening * Math.max(normal, below), widening * Math.max(normal, above)];
}

/** A gain is a paired difference itself, between two stations of one campaign. */
function gainFigure(main: Resampled, best: Resampled): Resampled {
  const value = gainOf(main.estimate, best.estimate);
  const reach = value === null ? undefined : pairedReach(main, best);
  return {
    ...best,
    statistic: "diversity_gain_db",
    estimate:
      value !== null && reach
        ? { value, low: value - reach[0], high: value + reach[1] }
        : { value, low: null, high: null },
    freedom: Math.min(main.freedom, best.freedom),
    redrawn: value === null ? new Float64Array() : main.redrawn.map((db, draw) => db - at(best.redrawn, draw)),
  };
}

function resampleLink(plan: Plan, bins: BatchBins, link: number, statistics: LinkStatistics): Resampled[] {
  const { whole, rising, falling, budget, best } = statistics;
  const tallies = at(plan.tallies.links, link);
  const figures = new Resampler(plan.tallies.binEdges, bins, link);
  const exceeded = PERCENTS.map((percent) => whole.exceedance(percent));
  const lossesOf = (name: keyof (typeof exceeded)[number]): Estimate[] => exceeded.map((row) => row[name]);
  const slopesOf = (way: typeof rising): Estimate[] => PERCENTS.map((percent) => way.levelExceededFor(percent));
  const attenuation = bins.weightsFrom(tallies.attenuation);
  const main = figures.levels("attenuation_db", attenuation, lossesOf("attenuation"));
  const bestLosses = best ? PERCENTS.map((percent) => best.exceedance(percent).attenuation) : [];
  const joint = tallies.best
    ? figures.levels("diversity_attenuation_db", bins.weightsFrom(tallies.best.attenuation), bestLosses)
    : [];
  return [
    ...main,
    ...figures.levels("rain_db", bins.weightsFrom(tallies.rain), lossesOf("rain")),
    ...figures.levels("path_loss_db", bins.weightsFrom(tallies.pathLoss), lossesOf("pathLoss")),
    ...figures.levels("rising_db_s", bins.weightsFrom(tallies.rising), slopesOf(rising)),
    ...figures.levels("falling_db_s", bins.weightsFrom(tallies.falling), slopesOf(falling)),
    ...figures.outages(statistics, tallies, attenuation),
    ...figures.budget("", budget, tallies.budget),
    ...joint,
    ...joint.map((figure, i) => gainFigure(at(main, i), figure)),
    ...figures.budget("diversity_", best?.budget, tallies.best?.budget),
  ];
}

export function resample(plan: Plan, bins: BatchBins, links: readonly LinkStatistics[]): Resampled[] {
  return links.flatMap((statistics, link) => resampleLink(plan, bins, link, statistics));
}
