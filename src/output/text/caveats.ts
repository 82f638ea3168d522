// What a reader must know of certain figures, wherever they are shown.

import { isRoundingFelt, type Outline } from "../../engine/plan/facts.js";
import type { Summary } from "../../measures/results/summary.js";
import { formatFigure } from "./labels.js";

export const DIVERSITY_CAVEAT =
  "Diversity gain is likely too high, most of all at about 5 km: the model's rain cells do not gather in storms.";

/** Rain that the user gave, as cells or radar grids, gathers as the user had it. */
export function overstatesDiversity({ facts }: Outline): boolean {
  return facts.stations.length > 1 && facts.rain.falls === "sometimes" && facts.rain.canFade;
}

export const ONE_ANTENNA_NOTE =
  "One antenna gets the mean rate while any satellite is in view. Choosing the best satellite would get more.";

/** A warning for a summary from a version up to 1.0, if its gigabytes were not corrected for short passes. */
export function uncorrectedDataWarnings({ links }: Summary, { facts: { orbit }, passes }: Outline): string[] {
  const isUncorrected = links.some(({ margin, budget }) => !margin && budget?.gigabytesPerPass);
  const factor = formatFigure((orbit.meanSampledPassS ?? orbit.meanPassS) / orbit.meanPassS);
  if (!isUncorrected || !isRoundingFelt(orbit) || factor === "1.00") return [];
  const perDay = orbit.passesPerDay !== null && passes >= (orbit.cyclePasses ?? 0) ? " and a day" : "";
  const cause = "An earlier version made this run, and counted each pass as a whole number of samples.";
  return [`${cause} Its gigabytes a pass${perDay} are ${factor} times the true ones. Run it again to correct them.`];
}
