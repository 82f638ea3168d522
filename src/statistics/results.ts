import type { Curves } from "../curve-columns.js";
import { traceCurves } from "./curves.js";
import { readLinks } from "./link-statistics.js";
import { type SummaryPlan, summarise } from "./summarise.js";
import type { Summary } from "./summary.js";
import type { Totals } from "./totals.js";

/** The curves are traced only when asked for, since a run with no folder has no use for them. */
export function readResults(plan: SummaryPlan, totals: Totals): { summary: Summary; curves: () => Curves } {
  const links = readLinks(plan, totals);
  return { summary: summarise(plan, totals, links), curves: () => traceCurves(plan, totals, links) };
}
