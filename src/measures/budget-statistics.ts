// A budget's totals, read as Es/N0's levels, availability and data.

import { addScaled, at, sum } from "../base/numerics/arrays.js";
import { SECONDS_PER_DAY } from "../base/numerics/time.js";
import type { BudgetModel, ChannelModel } from "../engine/model.js";
import type { BudgetTallies, Histograms, TallyPlan } from "../engine/tally-plan.js";
import type { PassOutlook } from "../physics/orbit/track.js";
import { Distribution, type Estimate, oneRow, rescaled, TOO_RARE } from "./distribution.js";
import { ratioScatter, studentT } from "./interval.js";
import type { Totals } from "./totals.js";

const MEGABITS_PER_GIGABYTE = 8000;

/** A figure that is Σ parts / Σ wholes, over the batches. */
export interface Ratio {
  readonly estimate: Estimate;
  readonly parts: Float64Array;
  readonly wholes: Float64Array;
}

export interface BudgetStatistics {
  /** Es/N0 is lower for that percentage of link time. */
  esn0Db(percent: number): Estimate;
  /** With ACM or a required Es/N0. */
  readonly availabilityPercent?: Ratio;
  /** With ACM. */
  readonly data?: {
    readonly gigabytesPerPass: Ratio;
    readonly gigabytesPerDay: Ratio;
    readonly meanMbitPerS: Ratio;
    /** The share of link time that carried data in each of the budget's modes. */
    readonly modePercents: readonly (number | null)[];
  };
}

const scaled = (values: Float64Array, scale: number): Float64Array => values.map((value) => scale * value);

/** Student's interval, since every pass adds to it. */
function meanOf(parts: Float64Array, wholes: Float64Array): Ratio {
  const value = sum(parts) / sum(wholes);
  const scatter = ratioScatter(parts, wholes);
  if (!scatter) return { parts, wholes, estimate: { ...TOO_RARE, value } };
  const reach = studentT(scatter.freedom) * Math.sqrt(scatter.variance);
  return { parts, wholes, estimate: { value, low: Math.max(value - reach, 0), high: value + reach } };
}

/** The interval is that of the outage. */
function availabilityOf(lost: Float64Array, time: Distribution): Ratio {
  const wholes = time.batchWeights;
  const parts = wholes.map((whole, batch) => 100 * (whole - at(lost, batch)));
  return { parts, wholes, estimate: rescaled(time.shareOf(lost), 100, -100) };
}

/** The days that each batch stands for. */
function daysOf(
  { passesPerDay, meanPassS, cyclePasses = 0 }: PassOutlook,
  seconds: Float64Array,
  passes: Float64Array,
  passCount: number,
): Float64Array {
  // A path that does not move is up all day.
  if (passesPerDay === null) return scaled(seconds, 1 / SECONDS_PER_DAY);
  // A window's first passes are not like the rest, since its start cuts many short.
  if (passCount < cyclePasses) return scaled(seconds, 1 / (passesPerDay * meanPassS));
  return scaled(passes, 1 / passesPerDay);
}

/**
 * The campaign may have missed rain for up to `leastPercent` of the time. So it knows no level below that, and may be
 * too hopeful by as much. If that is infinite, it knows nothing.
 */
export function readBudget(
  { model, tallies: plan }: { readonly model: ChannelModel; readonly tallies: TallyPlan },
  totals: Totals,
  { modes, hasAcm, symbolRateMbaud }: BudgetModel,
  tallies: BudgetTallies,
  leastPercent: number,
): BudgetStatistics {
  const isKnown = Number.isFinite(leastPercent);
  const ifKnown = ({ estimate, ...ratio }: Ratio): Ratio => {
    const low = estimate.low && estimate.low * Math.max(1 - leastPercent / 100, 0);
    return { ...ratio, estimate: isKnown ? { ...estimate, low } : TOO_RARE };
  };
  const byBatch = (counts: Histograms, row: number): Float64Array => totals.batchWeightsFrom(counts, oneRow(row))(0);
  const shortfall = new Distribution(plan, totals, tallies.shortfall, oneRow(0));
  const esn0Db = (percent: number): Estimate =>
    rescaled(shortfall.levelExceededFor(percent, leastPercent), tallies.mostEsn0Db, -1);
  if (modes.length === 0) return { esn0Db };
  const availabilityPercent = ifKnown(availabilityOf(byBatch(tallies.modes, plan.rows.noData), shortfall));
  if (!hasAcm) return { esn0Db, availabilityPercent };

  const seconds = scaled(shortfall.batchWeights, 1 / model.sampleRateHz);
  const megabits = new Float64Array(seconds.length);
  const modePercents = modes.map(({ bitsPerSymbol }, i) => {
    const samples = byBatch(tallies.modes, plan.rows.firstMode + i);
    addScaled(megabits, samples, (bitsPerSymbol * symbolRateMbaud) / model.sampleRateHz);
    return isKnown ? (100 * sum(samples)) / shortfall.weight : null;
  });
  const gigabytes = scaled(megabits, 1 / MEGABITS_PER_GIGABYTE);
  const passes = byBatch(tallies.passes, 0);
  const days = daysOf(model.orbit, seconds, passes, totals.passes);
  const data = {
    gigabytesPerPass: ifKnown(meanOf(gigabytes, passes)),
    gigabytesPerDay: ifKnown(meanOf(gigabytes, days)),
    meanMbitPerS: ifKnown(meanOf(megabits, seconds)),
    modePercents,
  };
  return { esn0Db, availabilityPercent, data };
}
