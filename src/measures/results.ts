import type { Curves } from "../base/columns/curves.js";
import type { Plan } from "../engine/plan/plan.js";
import { traceCurves } from "./curves.js";
import { type LinkStatistics, readLinks } from "./link-statistics.js";
import { summarise } from "./summarise.js";
import type { Summary } from "./summary.js";
import type { Totals } from "./totals.js";

export interface Results {
  readonly summary: Summary;
  readonly links: readonly LinkStatistics[];
  /** Traced only when asked for, since a run with no folder has no use for them. */
  curves(): Curves;
}

export function readResults(plan: Plan, totals: Totals): Results {
  const links = readLinks(plan, totals);
  return { summary: summarise(plan, totals, links), links, curves: () => traceCurves(plan, totals, links) };
}
