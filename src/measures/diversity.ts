// Site diversity: the levels and the budget at the best station, which is the one with the least rain at each sample.

import { column } from "../base/columns/column.js";
import { CONDITIONAL, figureColumn, withInterval } from "../base/columns/curves.js";
import { LINK } from "../base/columns/samples.js";
import { at } from "../base/numerics/arrays.js";
import type { Scenario } from "../input/scenario/schema.js";
import type { Budget } from "./budget.js";
import { hasBudget, isBudget, layOutBudget, observeBudget, readBudget } from "./budget.js";
import { Distribution } from "./estimators/distribution.js";
import { gainOf, TOO_RARE } from "./estimators/estimate.js";
import type { Exceedance, MeasuredFigure } from "./estimators/figures.js";
import { exceedanceOf, levelFigures } from "./estimators/figures.js";
import type { LossTallies } from "./estimators/link-time.js";
import { leastPercentBy } from "./estimators/link-time.js";
import { CURVE_PERCENTS, PERCENTS } from "./estimators/percents.js";
import type { LossRow } from "./levels.js";
import { lossRow, rainCells, totalCells } from "./levels.js";
import type { ReadContext } from "./measure.js";
import { defineMeasure } from "./measure.js";

interface DiversityRow extends LossRow {
  /** The diversity gain: the main station's attenuation minus the best station's, at that percentage. */
  gainDb: number | null;
}

export interface DiversitySummary {
  /** Only with site diversity: the levels exceeded at the best station, which has the least rain at each sample. */
  diversity?: DiversityRow[];
}

export interface DiversityBudgetSummary {
  /** Only with site diversity and a budget: the budget of a link that switches to the best station with no delay. */
  diversityBudget?: Budget;
}

const COLUMNS = [
  LINK,
  column("percent", "float64", "%", "Share of link time (time above the mask) for which the levels are exceeded"),
  ...withInterval("rain", "db", "dB", "Loss to rain at the best station, and so at every station at once"),
  ...withInterval("attenuation", "db", "dB", "Gas + cloud + rain + scintillation at the station with the least rain"),
  figureColumn("gain_db", "dB", "The main station's attenuation at that percentage, less the best station's"),
  CONDITIONAL,
] as const;

const hasStations = ({ diversity }: Scenario): boolean => (diversity?.length ?? 0) > 0;

/** The smallest known percentage at the best station. It may exceed the main station's, as rain is rarer there. */
function leastPercentAtBest(rain: Distribution, { run, time }: ReadContext): number {
  return Math.max(time.whole.leastPercent, leastPercentBy(run.facts, rain));
}

/** @internal The attenuation at the best station, or undefined without site diversity. */
export function bestAttenuation(context: ReadContext): Exceedance | undefined {
  const { totals, link } = context;
  const tallies = at(totals.layout.links, link)[diversity.id] as LossTallies | undefined;
  if (!tallies) return undefined;
  const leastPercent = leastPercentAtBest(new Distribution(totals, tallies.rain), context);
  return exceedanceOf(new Distribution(totals, tallies.attenuation), leastPercent);
}

export const diversity = defineMeasure({
  id: "diversity",
  summaryKeys: { diversity: Array.isArray },
  statistics: {
    diversity_attenuation_db: { unit: "dB" },
    diversity_gain_db: {
      unit: "dB",
      headlines: [1, 0.1, 0.01].map((percent) => [`diversity gain at ${percent} %`, percent]),
    },
  },
  tables: { diversity: { file: "diversity", columns: COLUMNS } },
  station: "best",
  appliesTo: hasStations,

  layout: (allocate): LossTallies => ({
    rain: allocate.tally("rain"),
    attenuation: allocate.tally("attenuation", { isCompared: true }),
  }),

  observer({ rain, attenuation }, counting) {
    const { kernels, link } = counting;
    const [countRain, countAttenuation] = [counting.columnCounter(rain), counting.columnCounter(attenuation)];
    return () => {
      countRain(kernels.rainDb(link));
      countAttenuation(kernels.attenuationDb.value);
    };
  },

  read(layout, context) {
    const { totals, time } = context;
    const rainDistribution = new Distribution(totals, layout.rain);
    const leastPercent = leastPercentAtBest(rainDistribution, context);
    const rain = exceedanceOf(rainDistribution, leastPercent);
    const best = exceedanceOf(new Distribution(totals, layout.attenuation), leastPercent);
    const main = exceedanceOf(time.whole.attenuation, time.whole.leastPercent);
    const gainDbAt = (percent: number): number | null => gainOf(main.at(percent), best.at(percent));
    const gainFigure = (percent: number): MeasuredFigure<"diversity_gain_db"> => ({
      statistic: "diversity_gain_db",
      percent,
      marginDb: null,
      estimate: { ...TOO_RARE, value: gainDbAt(percent) },
      source: { kind: "gain", from: main, less: best },
    });
    return {
      summary: (): DiversitySummary => ({
        diversity: PERCENTS.map((percent) => ({ ...lossRow(percent, rain, best), gainDb: gainDbAt(percent) })),
      }),
      curves: () => ({
        diversity: CURVE_PERCENTS.map((percent) =>
          Object.assign(
            { percent, gain_db: gainDbAt(percent) },
            rainCells(rain.at(percent)),
            totalCells(best.at(percent)),
          ),
        ),
      }),
      figures: () => [...levelFigures("diversity_attenuation_db", best), ...PERCENTS.map(gainFigure)],
    };
  },
});

export const diversityBudget = defineMeasure({
  id: "diversityBudget",
  summaryKeys: { diversityBudget: isBudget },
  statistics: {
    diversity_availability_percent: { unit: "%", headlines: [["best station's availability"]] },
    diversity_gigabytes_per_pass: { unit: "GB" },
    diversity_gigabytes_per_day: { unit: "GB/day", headlines: [["best station's data"]] },
    diversity_one_antenna_gigabytes_per_day: { unit: "GB/day", headlines: [["best station's data, one antenna"]] },
    diversity_esn0_db: { unit: "dB" },
  },
  station: "best",
  appliesTo: (scenario, link) => hasStations(scenario) && hasBudget(scenario, link),
  layout: layOutBudget,
  observer: observeBudget,
  read(layout, context) {
    const { totals, link } = context;
    const { rain } = at(totals.layout.links, link)[diversity.id] as LossTallies;
    const leastPercent = leastPercentAtBest(new Distribution(totals, rain), context);
    const { summary, figures } = readBudget(layout, context, leastPercent, "diversity_");
    return { summary: (): DiversityBudgetSummary => ({ diversityBudget: summary() }), figures };
  },
});
