// A campaign's main figures, and how each would come out from other draws of its batches: Efron's bootstrap.
// Campaigns with as many batches get the same draws, so the scatter that two of them share cancels in their difference.

import seedrandom from "seedrandom";
import type { LinkTallies } from "../engine/tally-plan.js";
import { at } from "../numerics/arrays.js";
import type { BatchBins } from "./batch-bins.js";
import type { FigureName, Statistic } from "./comparison.js";
import { type Estimate, levelAt, placeOfShare } from "./distribution.js";
import { scatterOf } from "./interval.js";
import type { LinkStatistics, TotalsPlan } from "./link-statistics.js";
import { PERCENTS } from "./summarise.js";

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

function resampleLink(
  plan: TotalsPlan,
  bins: BatchBins,
  link: number,
  { whole, rising, falling }: LinkStatistics,
): Resampled[] {
  const { batches } = bins;
  const tallies: LinkTallies = at(plan.tallies.links, link);
  const draws = drawsOf(batches);
  const redraw = ({ value }: Estimate, figureOf: (times: Float64Array) => number): Float64Array =>
    Float64Array.from(value === null ? [] : draws, figureOf);
  const rowOf = (table: Float64Array, bin: number): Float64Array => table.subarray(bin * batches, (bin + 1) * batches);
  const freedomOf = (parts: Float64Array, wholes: Float64Array): number =>
    scatterOf(parts, wholes)?.freedom ?? batches - 1;

  const { binEdges } = plan.tallies;
  const everyBatchOnce = new Float64Array(batches).fill(1);

  const levels = (statistic: Statistic, table: Float64Array, estimates: readonly Estimate[]): Resampled[] =>
    estimates.map((estimate, i) => {
      const percent = at(PERCENTS, i);
      const placeIn = (times: Float64Array): number =>
        placeOfShare((bin) => drawnWeight(table, bin, times), table.length / batches - 1, percent / 100);
      const redrawn = redraw(estimate, (times) => {
        const place = placeIn(times);
        return Number.isNaN(place) ? place : levelAt(binEdges, place);
      });
      const bin = Math.floor(placeIn(everyBatchOnce) || 0);
      const freedom = freedomOf(rowOf(table, bin), rowOf(table, 0));
      return { link, statistic, percent, marginDb: null, estimate, batches, freedom, redrawn };
    });
  const attenuation = bins.weightsFrom(tallies.attenuation);
  const outages = whole.outages.map(({ marginDb, percent: estimate }, i): Resampled => {
    const table = bins.weightsFrom(at(tallies.margins, i).outage);
    const redrawn = redraw(
      estimate,
      (times) => (100 * drawnWeight(table, 0, times)) / drawnWeight(attenuation, 0, times),
    );
    const freedom = freedomOf(rowOf(table, 0), rowOf(attenuation, 0));
    return { link, statistic: "outage_percent", percent: null, marginDb, estimate, batches, freedom, redrawn };
  });
  const exceeded = PERCENTS.map((percent) => whole.exceedance(percent));
  const lossesOf = (name: keyof (typeof exceeded)[number]): Estimate[] => exceeded.map((row) => row[name]);
  const slopesOf = (way: typeof rising): Estimate[] => PERCENTS.map((percent) => way.levelExceededFor(percent));
  return [
    ...levels("attenuation_db", attenuation, lossesOf("attenuation")),
    ...levels("rain_db", bins.weightsFrom(tallies.rain), lossesOf("rain")),
    ...levels("path_loss_db", bins.weightsFrom(tallies.pathLoss), lossesOf("pathLoss")),
    ...levels("rising_db_s", bins.weightsFrom(tallies.rising), slopesOf(rising)),
    ...levels("falling_db_s", bins.weightsFrom(tallies.falling), slopesOf(falling)),
    ...outages,
  ];
}

export function resample(plan: TotalsPlan, bins: BatchBins, links: readonly LinkStatistics[]): Resampled[] {
  return links.flatMap((statistics, link) => resampleLink(plan, bins, link, statistics));
}
