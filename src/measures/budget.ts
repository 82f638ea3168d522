// The statistics of a link budget: the levels of Es/N0, the availability, and the data carried.

import { addScaled, at, sum } from "../base/numerics/arrays.js";
import { SECONDS_PER_DAY } from "../base/numerics/time.js";
import type { BudgetModel } from "../engine/model.js";
import type { Series } from "../engine/pass.js";
import { isRoundingFelt, type OrbitFacts } from "../engine/plan/facts.js";
import { forOneAntenna, needsSeveralAntennas, overlapSkewsAverages } from "../engine/plan/overlap.js";
import type { Scenario } from "../input/scenario/schema.js";
import type { Counting } from "./counting/counting.js";
import type { Allocator, Histograms, Tally } from "./counting/layout.js";
import { Distribution, oneRow } from "./estimators/distribution.js";
import { rescaled, rounded, roundedAvailability, TOO_RARE } from "./estimators/estimate.js";
import type { Exceedance, MeasuredFigure, Ratio } from "./estimators/figures.js";
import { exceedanceOf, levelFigures, ratioFigures } from "./estimators/figures.js";
import { ratioScatter, studentT } from "./estimators/interval.js";
import { PERCENTS } from "./estimators/percents.js";
import type { LayoutContext, ReadContext } from "./measure.js";
import { defineMeasure } from "./measure.js";

/** The statistics of a link budget. The low and high fields bound 95 % intervals. */
export interface Budget {
  /**
   * The percentage of link time that carries data or, without ACM, that meets `requiredEsn0Db`. It is null if the
   * budget has neither ACM nor a required Es/N0.
   */
  availabilityPercent: number | null;
  availabilityLowPercent: number | null;
  availabilityHighPercent: number | null;
  /** The mean data volumes, in 1e9 bytes. The volumes, `meanMbitPerS` and `delayS` are null without ACM. */
  gigabytesPerPass: number | null;
  /** Of every pass in a day. Where passes overlap, that takes an antenna for each satellite in view. */
  gigabytesPerDay: number | null;
  lowGigabytesPerDay: number | null;
  highGigabytesPerDay: number | null;
  /** Only with ACM, where passes overlap: the mean throughput, for the time in a day that any satellite is in view. */
  oneAntennaGigabytesPerDay?: number | null;
  /** The mean throughput over link time. */
  meanMbitPerS: number | null;
  /** The feedback delay, after rounding up to whole samples. */
  delayS: number | null;
  /** The level that Es/N0 is below for each percentage of link time. */
  esn0: { percent: number; esn0Db: number | null }[];
  /** Each mode that ACM may choose, and the percentage of link time that carries data in it. */
  modes: { modcod: number; name: string; percent: number | null }[];
}

export interface BudgetSummary {
  /** The budget's statistics at the main station. Present only for a link with a budget. */
  budget?: Budget;
}

/** @internal */
export interface BudgetLayout {
  readonly model: BudgetModel;
  /** How far Es/N0 is below `mostEsn0Db`, which is its value in a vacuum at the nearest range. */
  readonly shortfall: Tally;
  readonly mostEsn0Db: number;
  /** Counts of samples: one row for those that carried no data, and one row for each mode. */
  readonly modes: Histograms;
  readonly noDataRow: number;
  readonly firstModeRow: number;
  readonly passes: Histograms;
}

/** @internal */
export const hasBudget = ({ links }: Scenario, link: number): boolean => links[link]?.budget !== undefined;

/** @internal */
export const isBudget = (stored: unknown): boolean => Array.isArray((stored as Budget | undefined)?.modes);

/** @internal */
export function layOutBudget(allocate: Allocator, { run, link, kernels }: LayoutContext): BudgetLayout {
  const { budget: model, leastPathLossDb } = at(run.facts.links, link);
  if (!model) throw new Error(`Link ${link} has no budget.`);
  const firstModeRow = kernels.FIRST_MODE_ROW.value;
  return {
    model,
    shortfall: allocate.tally("shortfall", { isCompared: true }),
    mostEsn0Db: Math.fround(model.losslessDb - leastPathLossDb),
    modes: allocate.histograms("modes", { bins: "count", rows: firstModeRow + model.modes.length }),
    noDataRow: kernels.NO_DATA_ROW.value,
    firstModeRow,
    passes: allocate.histograms("passes", { bins: "count" }),
  };
}

/** @internal */
export function observeBudget(
  { shortfall, mostEsn0Db, modes, passes }: BudgetLayout,
  counting: Counting,
): (series: Series) => void {
  const { kernels, receiver, link } = counting;
  const countShortfall = counting.columnCounter(shortfall, mostEsn0Db, -1);
  const [modesAddress, passesAddress] = [counting.samplesOf(modes), counting.samplesOf(passes)];
  return (series) => {
    receiver.receive(series);
    countShortfall(kernels.esn0Db.value);
    kernels.tallyModes(link, modesAddress, passesAddress);
  };
}

interface BudgetEstimates {
  /** The level that Es/N0 is below for a percentage of link time. */
  readonly esn0Db: Exceedance;
  /** Only with ACM or a required Es/N0. */
  readonly availabilityPercent?: Ratio;
  /** Only with ACM. */
  readonly data?: {
    readonly gigabytesPerPass: Ratio;
    readonly gigabytesPerDay: Ratio;
    /** Only where passes overlap. */
    readonly oneAntennaGigabytesPerDay?: Ratio;
    readonly meanMbitPerS: Ratio;
    /** The share of link time that carried data in each of the budget's modes. */
    readonly modePercents: readonly (number | null)[];
  };
}

const MEGABITS_PER_GIGABYTE = 8000;

const scaled = (values: Float64Array, scale: number): Float64Array => values.map((value) => scale * value);

/** The mean Σ parts / Σ wholes, with Student's t interval, which suits a figure that every pass contributes to. */
function meanOf(parts: Float64Array, wholes: Float64Array): Ratio {
  const value = sum(parts) / sum(wholes);
  const scatter = ratioScatter(parts, wholes);
  if (!scatter) return { parts, wholes, estimate: { ...TOO_RARE, value } };
  const reach = studentT(scatter.freedom) * Math.sqrt(scatter.variance);
  return { parts, wholes, estimate: { value, low: Math.max(value - reach, 0), high: value + reach } };
}

/** 100 % less the outage, with the outage's interval. `lost` has each batch's samples that carried no data. */
function availabilityOf(lost: Float64Array, time: Distribution): Ratio {
  const wholes = time.batchWeights;
  const parts = wholes.map((whole, batch) => 100 * (whole - at(lost, batch)));
  return { parts, wholes, estimate: rescaled(time.shareOf(lost), 100, -100) };
}

/**
 * The number of passes that each batch's link time stands for. A pass is simulated as a whole number of samples, so a
 * short one may seem several times its length. Its throughput is still right, and is then given the true mean length.
 * Crowded passes are too, or a chance run of long ones could give one antenna more than its rate allows in a day.
 */
function passesOf(orbit: OrbitFacts, seconds: Float64Array, counted: Float64Array): Float64Array {
  return isRoundingFelt(orbit) || overlapSkewsAverages(orbit) ? scaled(seconds, 1 / orbit.meanPassS) : counted;
}

/** The number of days of operation that each batch represents. */
function daysOf(
  { passesPerDay, meanPassS, cyclePasses = 0 }: OrbitFacts,
  seconds: Float64Array,
  passes: Float64Array,
  passCount: number,
): Float64Array {
  // A satellite that does not move is in view all day.
  if (passesPerDay === null) return scaled(seconds, 1 / SECONDS_PER_DAY);
  // The window's start truncates many of its first passes, so a campaign that covers only some of the window converts
  // link time to days, and not the number of passes.
  if (passCount < cyclePasses) return scaled(seconds, 1 / (passesPerDay * meanPassS));
  return scaled(passes, 1 / passesPerDay);
}

/**
 * Estimates the budget's figures. The campaign may have missed rain for up to `leastPercent` of the time, so levels at
 * smaller percentages are unknown, and the means may be too high by that share. If `leastPercent` is infinite, every
 * figure is unknown.
 */
function estimate(layout: BudgetLayout, { run, totals }: ReadContext, leastPercent: number): BudgetEstimates {
  const { modes, hasAcm, symbolRateMbaud } = layout.model;
  const { sampleRateHz } = run.scenario.campaign;
  const isKnown = Number.isFinite(leastPercent);
  const ifKnown = ({ estimate, ...ratio }: Ratio): Ratio => {
    const low = estimate.low && estimate.low * Math.max(1 - leastPercent / 100, 0);
    return { ...ratio, estimate: isKnown ? { ...estimate, low } : TOO_RARE };
  };
  const byBatch = (counts: Histograms, row: number): Float64Array => totals.batchWeightsFrom(counts, oneRow(row))(0);
  const shortfall = new Distribution(totals, layout.shortfall);
  const esn0Db = exceedanceOf(shortfall, leastPercent, layout.mostEsn0Db, -1);
  if (modes.length === 0) return { esn0Db };
  const availabilityPercent = ifKnown(availabilityOf(byBatch(layout.modes, layout.noDataRow), shortfall));
  if (!hasAcm) return { esn0Db, availabilityPercent };

  const seconds = scaled(shortfall.batchWeights, 1 / sampleRateHz);
  const megabits = new Float64Array(seconds.length);
  const modePercents = modes.map(({ bitsPerSymbol }, i) => {
    const samples = byBatch(layout.modes, layout.firstModeRow + i);
    addScaled(megabits, samples, (bitsPerSymbol * symbolRateMbaud) / sampleRateHz);
    return isKnown ? (100 * sum(samples)) / shortfall.weight : null;
  });
  const gigabytes = scaled(megabits, 1 / MEGABITS_PER_GIGABYTE);
  const { orbit } = run.facts;
  const passes = passesOf(orbit, seconds, byBatch(layout.passes, 0));
  const days = daysOf(orbit, seconds, passes, totals.passes);
  const ofOneAntenna = gigabytes.map((all) => forOneAntenna(all, orbit));
  const data = {
    gigabytesPerPass: ifKnown(meanOf(gigabytes, passes)),
    gigabytesPerDay: ifKnown(meanOf(gigabytes, days)),
    oneAntennaGigabytesPerDay: needsSeveralAntennas(orbit) ? ifKnown(meanOf(ofOneAntenna, days)) : undefined,
    meanMbitPerS: ifKnown(meanOf(megabits, seconds)),
    modePercents,
  };
  return { esn0Db, availabilityPercent, data };
}

function summariseBudget(
  { esn0Db, availabilityPercent, data }: BudgetEstimates,
  { modes, delaySamples }: BudgetModel,
  sampleRateHz: number,
): Budget {
  const availability = availabilityPercent?.estimate ?? TOO_RARE;
  const perDay = data?.gigabytesPerDay.estimate ?? TOO_RARE;
  const oneAntenna = data?.oneAntennaGigabytesPerDay?.estimate;
  return {
    availabilityPercent: roundedAvailability(availability.value),
    availabilityLowPercent: roundedAvailability(availability.low),
    availabilityHighPercent: roundedAvailability(availability.high),
    gigabytesPerPass: rounded(data?.gigabytesPerPass.estimate.value ?? null),
    gigabytesPerDay: rounded(perDay.value),
    lowGigabytesPerDay: rounded(perDay.low),
    highGigabytesPerDay: rounded(perDay.high),
    ...(oneAntenna && { oneAntennaGigabytesPerDay: rounded(oneAntenna.value) }),
    meanMbitPerS: rounded(data?.meanMbitPerS.estimate.value ?? null),
    delayS: data ? rounded(delaySamples / sampleRateHz) : null,
    esn0: PERCENTS.map((percent) => ({ percent, esn0Db: rounded(esn0Db.at(percent).value) })),
    modes: (data?.modePercents ?? []).map((percent, i) => {
      const { modcod, name } = at(modes, i);
      return { modcod, name, percent: rounded(percent) };
    }),
  };
}

type BudgetStatistic =
  "esn0_db" | "availability_percent" | "gigabytes_per_pass" | "gigabytes_per_day" | "one_antenna_gigabytes_per_day";

/** @internal Reads a budget's summary and figures from the totals. `prefix` begins the name of each figure. */
export function readBudget<Prefix extends string>(
  layout: BudgetLayout,
  context: ReadContext,
  leastPercent: number,
  prefix: Prefix,
): { summary(): Budget; figures(): MeasuredFigure<`${Prefix}${BudgetStatistic}`>[] } {
  const estimates = estimate(layout, context, leastPercent);
  const { esn0Db, availabilityPercent, data } = estimates;
  return {
    summary: () => summariseBudget(estimates, layout.model, context.run.scenario.campaign.sampleRateHz),
    figures: () => [
      ...levelFigures(`${prefix}esn0_db` as const, esn0Db),
      ...ratioFigures(`${prefix}availability_percent` as const, availabilityPercent),
      ...ratioFigures(`${prefix}gigabytes_per_pass` as const, data?.gigabytesPerPass),
      ...ratioFigures(`${prefix}gigabytes_per_day` as const, data?.gigabytesPerDay),
      ...ratioFigures(`${prefix}one_antenna_gigabytes_per_day` as const, data?.oneAntennaGigabytesPerDay),
    ],
  };
}

export const budget = defineMeasure({
  id: "budget",
  summaryKeys: { budget: isBudget },
  statistics: {
    availability_percent: { unit: "%", headlines: [["availability"]] },
    gigabytes_per_pass: { unit: "GB" },
    gigabytes_per_day: { unit: "GB/day", headlines: [["data"]] },
    one_antenna_gigabytes_per_day: { unit: "GB/day", headlines: [["data, one antenna"]] },
    esn0_db: { unit: "dB", headlines: [["Es/N0 met for 99 %", 1]] },
  },
  appliesTo: hasBudget,
  layout: layOutBudget,
  observer: observeBudget,
  read(layout, context) {
    const { summary, figures } = readBudget(layout, context, context.time.whole.leastPercent, "");
    return { summary: (): BudgetSummary => ({ budget: summary() }), figures };
  },
});
