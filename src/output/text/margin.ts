// The fade margin that a link needs, which is the headline result of a run.

import type { Summary } from "../../measures/results/summary.js";
import { formatFigure, formatRange } from "./labels.js";
import { SHOWN_PERCENTS } from "./tables.js";

const RAREST_PERCENT = 0.1;

export const NO_MARGIN = "more passes are needed before any margin can be given.";

interface Margin {
  /** The percentage of link time for which the attenuation exceeds the margin. */
  readonly percent: number;
  readonly db: string;
  readonly intervalDb: string;
}

/** The margin for 99.9 % of link time or, if too few passes reached it, for the nearest lower availability shown. */
export function marginOf({ exceedance }: Summary["links"][number]): Margin | undefined {
  const level = exceedance.findLast(
    ({ percent, attenuationDb }) =>
      SHOWN_PERCENTS.includes(percent) && percent >= RAREST_PERCENT && attenuationDb !== null,
  );
  if (!level) return undefined;
  const intervalDb = formatRange(formatFigure(level.attenuationLowDb), formatFigure(level.attenuationHighDb));
  return { percent: level.percent, db: formatFigure(level.attenuationDb), intervalDb };
}
