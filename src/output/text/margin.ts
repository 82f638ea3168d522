// The answer that most users come for.

import type { Summary } from "../../measures/results/summary.js";
import { formatFigure, formatRange } from "./labels.js";
import { SHOWN_PERCENTS } from "./tables.js";

const RAREST_PERCENT = 0.1;

export const NO_MARGIN = "more passes are needed before any margin can be given.";

interface Margin {
  /** Of link time, for which the attenuation is above it. */
  readonly percent: number;
  readonly db: string;
  readonly intervalDb: string;
}

/** The margin for 99.9 % of link time, or for as near as the campaign reached. */
export function marginOf({ exceedance }: Summary["links"][number]): Margin | undefined {
  const level = exceedance.findLast(
    ({ percent, attenuationDb }) =>
      SHOWN_PERCENTS.includes(percent) && percent >= RAREST_PERCENT && attenuationDb !== null,
  );
  if (!level) return undefined;
  const intervalDb = formatRange(formatFigure(level.attenuationLowDb), formatFigure(level.attenuationHighDb));
  return { percent: level.percent, db: formatFigure(level.attenuationDb), intervalDb };
}
