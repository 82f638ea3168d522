// One link's totals, read as distributions. The summary and the curves are both made from these.

import { at, sum, tailSums } from "../base/numerics/arrays.js";
import { SECONDS_PER_HOUR } from "../base/numerics/time.js";
import type { BudgetModel } from "../engine/model.js";
import type { Plan } from "../engine/plan/plan.js";
import type { BestTallies, LinkTallies, MarginTallies } from "../engine/tally-plan.js";
import { type BudgetStatistics, readBudget } from "./budget-statistics.js";
import {
  Distribution,
  type Estimate,
  MIN_PASSES_AT_LEVEL,
  oneRow,
  rescaled,
  type Selection,
  TOO_RARE,
} from "./distribution.js";
import type { Totals } from "./totals.js";

/** The link time in one band of elevation, or in all. */
export interface Band {
  readonly minElevationDeg: number;
  readonly maxElevationDeg: number;
  /** Of all link time. */
  readonly timePercent: number;
  /** The campaign knows no figure for a smaller share of the time. */
  readonly leastPercent: number;
  exceedance(percent: number): { rain: Estimate; attenuation: Estimate; pathLoss: Estimate };
  /** In per cent of the band's time, for each margin. */
  readonly outages: readonly { readonly marginDb: number; readonly percent: Estimate }[];
}

/** The fades that last at least a given time. Too few passes with any give null. */
export interface LongFades {
  readonly durationS: number;
  readonly passes: number;
  readonly perHour: number | null;
  readonly meanS: number | null;
  /** Their share of all fades of their kind, in number and in time. */
  readonly percent: number | null;
  readonly timePercent: number | null;
}

/** Of the station with the least rain at each sample. */
export interface BestStatistics {
  exceedance(percent: number): { rain: Estimate; attenuation: Estimate };
  readonly budget?: BudgetStatistics;
}

/** Of the main station, apart from `best`. */
export interface LinkStatistics {
  readonly whole: Band;
  /** Only those that the path entered. */
  readonly bands: readonly Band[];
  readonly rising: Distribution;
  readonly falling: Distribution;
  /** Each list starts with all fades, at a duration of one sample. */
  readonly fades: readonly { readonly marginDb: number; readonly whole: LongFades[]; readonly cutShort: LongFades[] }[];
  readonly budget?: BudgetStatistics;
  readonly best?: BestStatistics;
}

function outagePercent(totals: Totals, { outage }: MarginTallies, rows: Selection, time: Distribution): Estimate {
  if (at(totals.peaks(outage, rows.peakRow), 0) < MIN_PASSES_AT_LEVEL) return TOO_RARE;
  return rescaled(time.shareOf(totals.batchWeightsFrom(outage, rows)(0)), 0, 100);
}

/** Weighted passes that all happen to be wet say nothing of the year, which is mostly dry. */
function lacksDryPasses({ model }: Plan, totals: Totals, link: LinkTallies, rows: Selection): boolean {
  return model.weather.wetShare < 1 && !totals.hasDrySamples(link.attenuation, rows);
}

/**
 * A campaign that has hardly met rain knows only the shares of time so large that rain would have shown in them.
 * At any smaller one, scintillation alone would pass for the whole tail.
 */
function leastPercentBy({ hasRandomRain }: Plan, rain: Distribution): number {
  return hasRandomRain && rain.passesAboveZero < MIN_PASSES_AT_LEVEL ? (100 * MIN_PASSES_AT_LEVEL) / rain.passes : 0;
}

function readBand(plan: Plan, totals: Totals, link: LinkTallies, rows: Selection, linkWeight: number): Band {
  const { tallies } = plan;
  const rain = new Distribution(tallies, totals, link.rain, rows);
  const attenuation = new Distribution(tallies, totals, link.attenuation, rows);
  const pathLoss = new Distribution(tallies, totals, link.pathLoss, rows);

  const leastPercent = lacksDryPasses(plan, totals, link, rows) ? Number.POSITIVE_INFINITY : leastPercentBy(plan, rain);

  return {
    minElevationDeg: at(tallies.bandEdgesDeg, rows.first),
    maxElevationDeg: at(tallies.bandEdgesDeg, rows.end),
    timePercent: (100 * attenuation.weight) / linkWeight,
    leastPercent,
    exceedance: (percent) => ({
      rain: rain.levelExceededFor(percent, leastPercent),
      attenuation: attenuation.levelExceededFor(percent, leastPercent),
      pathLoss: rescaled(pathLoss.levelExceededFor(percent, leastPercent), link.leastPathLossDb),
    }),
    outages: link.margins.map((margin) => {
      const percent = outagePercent(totals, margin, rows, attenuation);
      return { marginDb: margin.marginDb, percent: (percent.value ?? 0) >= leastPercent ? percent : TOO_RARE };
    }),
  };
}

/** Up to the longest fade seen. Every length is a bin's floor, so nothing is interpolated. All null without `linkWeight`. */
function readFades(
  plan: Plan,
  totals: Totals,
  margin: MarginTallies,
  row: number,
  linkWeight: number | undefined,
): LongFades[] {
  const { sampleRateHz } = plan.model;
  const fadesFrom = tailSums(totals.weights(margin.fades, oneRow(row)));
  const samplesFrom = tailSums(totals.weights(margin.fadeSamples, oneRow(row)));
  const passesFrom = tailSums(totals.peaks(margin.fades, row));
  return plan.tallies.lengthFloors.flatMap((length, bin) => {
    const [passes, fades, samples] = [at(passesFrom, bin), at(fadesFrom, bin), at(samplesFrom, bin)];
    if (!Number.isInteger(length) || (bin > 0 && passes === 0)) return [];
    const ifReached = (value: number): number | null => (linkWeight && passes >= MIN_PASSES_AT_LEVEL ? value : null);
    return {
      durationS: length / sampleRateHz,
      passes,
      perHour: ifReached((fades * sampleRateHz * SECONDS_PER_HOUR) / (linkWeight ?? 1)),
      meanS: ifReached(samples / fades / sampleRateHz),
      percent: ifReached((100 * fades) / at(fadesFrom, 0)),
      timePercent: ifReached((100 * samples) / at(samplesFrom, 0)),
    };
  });
}

function readBest(
  plan: Plan,
  totals: Totals,
  best: BestTallies,
  main: Band,
  budget: BudgetModel | undefined,
): BestStatistics {
  const rain = new Distribution(plan.tallies, totals, best.rain, oneRow(0));
  const attenuation = new Distribution(plan.tallies, totals, best.attenuation, oneRow(0));
  const leastPercent = Math.max(main.leastPercent, leastPercentBy(plan, rain));
  return {
    exceedance: (percent) => ({
      rain: rain.levelExceededFor(percent, leastPercent),
      attenuation: attenuation.levelExceededFor(percent, leastPercent),
    }),
    budget: budget && best.budget && readBudget(plan, totals, budget, best.budget, leastPercent),
  };
}

export function readLinks(plan: Plan, totals: Totals): LinkStatistics[] {
  const { tallies } = plan;
  const bandCount = tallies.bandEdgesDeg.length - 1;
  const everyBand = { first: 0, end: bandCount, peakRow: tallies.rows.wholePass };
  return tallies.links.map((link, index) => {
    const { budget } = at(plan.model.links, index);
    const linkWeight = sum(totals.weights(link.attenuation, everyBand));
    const bandOf = (rows: Selection): Band => readBand(plan, totals, link, rows, linkWeight);
    const whole = bandOf(everyBand);
    return {
      whole,
      bands: Array.from({ length: bandCount }, (_, band) => bandOf(oneRow(band))).filter(
        (band) => band.timePercent > 0,
      ),
      rising: new Distribution(tallies, totals, link.rising, oneRow(0)),
      falling: new Distribution(tallies, totals, link.falling, oneRow(0)),
      fades: link.margins.map((margin, i) => {
        // Fades are known no better than their outage.
        const weight = at(whole.outages, i).percent.value === null ? undefined : linkWeight;
        return {
          marginDb: margin.marginDb,
          whole: readFades(plan, totals, margin, tallies.rows.wholeFades, weight),
          cutShort: readFades(plan, totals, margin, tallies.rows.cutFades, weight),
        };
      }),
      budget: budget && link.budget && readBudget(plan, totals, budget, link.budget, whole.leastPercent),
      best: link.best && readBest(plan, totals, link.best, whole, budget),
    };
  });
}
