import jStat from "jstat";
import { at } from "../../base/numerics/arrays.js";
import { monotoneCubic } from "../../base/numerics/interpolation.js";
import { bisect } from "../../base/numerics/search.js";
import { SIGMA_LN_RATE } from "../itu/p837.js";
import type { Climate } from "./climate.js";

/** The distribution of rain rate over the average year, which can be read at any rate or any percentage. */
export interface RainDistribution {
  percentAbove(mmPerHour: number): number;
  mmPerHourAt(percent: number): number;
}

/** Interpolates Q⁻¹(P / rainPercent) against ln R, in which a lognormal rain rate is a straight line. */
export function rainDistribution({ rainRates, rainPercent }: Climate): RainDistribution {
  if (rainRates.length === 0) return { percentAbove: () => 0, mmPerHourAt: () => 0 };

  const normalScore = (percent: number): number => -jStat.normal.inv(percent / rainPercent, 0, 1);
  const lnRates = rainRates.map((row) => Math.log(row.mmPerHour)).reverse();
  const scores = rainRates.map((row) => normalScore(row.percent)).reverse();
  if (rainRates.length === 1) {
    lnRates.push(at(lnRates, 0) + SIGMA_LN_RATE);
    scores.push(at(scores, 0) + 1);
  }
  const scoreAtLnRate = monotoneCubic(lnRates, scores);
  return {
    percentAbove: (mmPerHour) => rainPercent * jStat.normal.cdf(-scoreAtLnRate(Math.log(mmPerHour)), 0, 1),
    mmPerHourAt: (percent) => {
      if (percent >= rainPercent) return 0;
      const score = normalScore(percent);
      return Math.exp(bisect((lnRate) => scoreAtLnRate(lnRate) - score, -20, 20, 44));
    },
  };
}
