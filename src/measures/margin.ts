// The fade margin for the scenario's own availability. It counts nothing, and reads the counts of other measures.

import { at } from "../base/numerics/arrays.js";
import { isConditional, type Outline } from "../engine/plan/facts.js";
import { availabilityPercentOf, restPercent } from "../engine/plan/yardsticks.js";
import { MOST_RAIN_PERCENT } from "../physics/climate/p618-prediction.js";
import { bestAttenuation } from "./diversity.js";
import { rounded } from "./estimators/estimate.js";
import { exceedanceOf, levelFigure } from "./estimators/figures.js";
import { defineMeasure } from "./measure.js";

export interface MarginSummary {
  /** The margin for `statistics.availabilityPercent`. Absent from runs up to version 1.0. */
  margin?: {
    availabilityPercent: number;
    /** The margin over free space, and its 95 % interval. Null if too few passes reached it. */
    attenuationDb: number | null;
    attenuationLowDb: number | null;
    attenuationHighDb: number | null;
    /** The loss to gas alone, at the median vapour and elevation. The margin over clear sky is less by this. */
    clearSkyDb: number | null;
    /** ITU-R P.618's prediction of `attenuationDb`. Null if the statistics are conditional, and below 95 %. */
    p618Db: number | null;
    /** Only with site diversity: the margin over free space at the best station. */
    diversityAttenuationDb?: number | null;
  };
}

/** @internal P.618's prediction of a link's margin, or null where it does not apply. */
export function p618DbOf({ scenario, facts }: Outline, link: number): number | null {
  const applies = !isConditional(facts) && restPercent(availabilityPercentOf(scenario)) <= MOST_RAIN_PERCENT;
  return (applies ? at(facts.links, link).p618Db : undefined) ?? null;
}

export const margin = defineMeasure({
  id: "margin",
  summaryKeys: { margin: (stored) => typeof (stored as MarginSummary["margin"])?.availabilityPercent === "number" },
  statistics: { fade_margin_db: { unit: "dB" }, diversity_fade_margin_db: { unit: "dB" } },
  layout: () => ({}),
  observer: () => () => {},
  read(_, context) {
    const { run, link, time } = context;
    const availabilityPercent = availabilityPercentOf(run.scenario);
    const percent = restPercent(availabilityPercent);
    const main = exceedanceOf(time.whole.attenuation, time.whole.leastPercent);
    const best = bestAttenuation(context);
    const summary = (): MarginSummary => {
      const { value, low, high } = main.at(percent);
      return {
        margin: {
          availabilityPercent,
          attenuationDb: rounded(value),
          attenuationLowDb: rounded(low),
          attenuationHighDb: rounded(high),
          clearSkyDb: at(run.facts.links, link).clearSkyDb ?? null,
          p618Db: p618DbOf(run, link),
          ...(best && { diversityAttenuationDb: rounded(best.at(percent).value) }),
        },
      };
    };
    return {
      summary,
      figures: () => [
        levelFigure("fade_margin_db", main, percent),
        ...(best ? [levelFigure("diversity_fade_margin_db", best, percent)] : []),
      ],
    };
  },
});
