// Fade slope: how fast the rain attenuation rises and falls, while it is above a threshold.

import { column } from "../base/columns/column.js";
import { CONDITIONAL, withInterval } from "../base/columns/curves.js";
import { LINK } from "../base/columns/samples.js";
import { newDescriptor } from "../engine/descriptor.js";
import type { Scenario } from "../input/scenario/schema.js";
import { Distribution } from "./estimators/distribution.js";
import { intervalCells, rounded } from "./estimators/estimate.js";
import { exceedanceOf, levelFigures } from "./estimators/figures.js";
import { CURVE_PERCENTS, PERCENTS } from "./estimators/percents.js";
import { defineMeasure } from "./measure.js";

export interface SlopeSummary {
  /** Slopes of the rain attenuation, both positive, exceeded by a percentage of the rising or the falling samples. */
  fadeSlope: { percent: number; risingDbPerS: number | null; fallingDbPerS: number | null }[];
}

const COLUMNS = [
  LINK,
  column("percent", "float64", "%", "Share of the rising, or of the falling, samples in rain fades that are steeper"),
  ...withInterval("rising", "db_s", "dB/s", "Slope of a deepening rain fade"),
  ...withInterval("falling", "db_s", "dB/s", "Size of the slope of a lessening rain fade"),
  CONDITIONAL,
] as const;

const risingCells = intervalCells("rising", "db_s");
const fallingCells = intervalCells("falling", "db_s");

/** @internal The interval Δ over which a slope is taken, rounded so that each half is a whole number of samples. */
export function slopeInterval({ statistics, campaign }: Scenario): { halfSamples: number; intervalS: number } {
  const halfSamples = Math.max(Math.round((statistics.slopeIntervalS / 2) * campaign.sampleRateHz), 1);
  return { halfSamples, intervalS: (2 * halfSamples) / campaign.sampleRateHz };
}

export const slopes = defineMeasure({
  id: "slopes",
  summaryKeys: { fadeSlope: Array.isArray },
  statistics: {
    rising_db_s: { unit: "dB/s", headlines: [["rising slope at 1 %", 1]] },
    falling_db_s: { unit: "dB/s" },
  },
  tables: { fadeSlope: { file: "fade_slope", columns: COLUMNS } },

  layout: (allocate, { run: { scenario } }) => ({
    rising: allocate.tally("rising", { isCompared: true }),
    falling: allocate.tally("falling", { isCompared: true }),
    rule: { ...slopeInterval(scenario), thresholdDb: scenario.statistics.fadeThresholdDb },
  }),

  observer({ rising, falling, rule }, counting) {
    const { kernels, link } = counting;
    const descriptor = newDescriptor(kernels, "SlopeFields", {
      link,
      ...rule,
      rising: counting.samplesOf(rising),
      falling: counting.samplesOf(falling),
      risingPeaks: counting.peaksOf(rising),
      fallingPeaks: counting.peaksOf(falling),
    });
    return ({ pass }) => {
      if (pass.rain) kernels.tallySlopes(descriptor);
    };
  },

  read(layout, { totals }) {
    const rising = exceedanceOf(new Distribution(totals, layout.rising));
    const falling = exceedanceOf(new Distribution(totals, layout.falling));
    return {
      summary: (): SlopeSummary => ({
        fadeSlope: PERCENTS.map((percent) => ({
          percent,
          risingDbPerS: rounded(rising.at(percent).value),
          fallingDbPerS: rounded(falling.at(percent).value),
        })),
      }),
      curves: () => ({
        fadeSlope: CURVE_PERCENTS.map((percent) =>
          Object.assign({ percent }, risingCells(rising.at(percent)), fallingCells(falling.at(percent))),
        ),
      }),
      figures: () => [...levelFigures("rising_db_s", rising), ...levelFigures("falling_db_s", falling)],
    };
  },
});
