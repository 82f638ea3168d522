// The difference between two campaigns' figures, with its 95 % interval.

import type { Estimate } from "../estimators/estimate.js";
import { rounded, roundedAvailability } from "../estimators/estimate.js";
import type { Reach, Resampled } from "../estimators/resample.js";
import { pairedReach } from "../estimators/resample.js";
import type { FigureName } from "./comparison.js";
import { counterpart, type Figure, isAvailability, type Statistic, unitOf, withoutRoundOff } from "./comparison.js";

type Compared = Resampled & FigureName;

function reachOf({ value, low, high }: Estimate): Reach | undefined {
  return value === null || low === null || high === null ? undefined : [value - low, high - value];
}

/** Newcombe's square-and-add, which keeps the skew of each figure's own interval. */
function unpairedReach(own: Compared, first: Compared): Reach | undefined {
  const [a, b] = [reachOf(own.estimate), reachOf(first.estimate)];
  return a && b && [Math.hypot(a[0], b[1]), Math.hypot(a[1], b[0])];
}

const rounderOf = (statistic: Statistic): typeof roundedAvailability =>
  isAvailability(statistic) ? roundedAvailability : rounded;

type Difference = Pick<Figure, "difference" | "differenceLow" | "differenceHigh">;

function differenceOf(own: Compared, first: Compared | undefined, paired: boolean): Difference {
  const round = rounderOf(own.statistic);
  // The figures are rounded first, as they are stored, so that a reader's own subtraction agrees.
  const [value, firstValue] = [round(own.estimate.value), round(first?.estimate.value ?? null)];
  if (!first || value === null || firstValue === null) {
    return { difference: null, differenceLow: null, differenceHigh: null };
  }
  const difference = value - firstValue;
  const reach = paired ? pairedReach(own, first, unitOf(own.statistic) === "%") : unpairedReach(own, first);
  const stored = (figure: number): number => rounded(withoutRoundOff(figure, value));
  return {
    difference: stored(difference),
    differenceLow: reach ? stored(difference - reach[0]) : null,
    differenceHigh: reach ? stored(difference + reach[1]) : null,
  };
}

/** If only the first campaign has site diversity or overlapping passes, the other's plain figures stand in for those. */
function standIns(figures: readonly Compared[], firsts: readonly Compared[]): Compared[] {
  return firsts.flatMap((first) => {
    const own = counterpart(figures, first);
    return own && own.statistic !== first.statistic ? { ...own, statistic: first.statistic } : [];
  });
}

/** Compares one campaign's figures with the first campaign's. `paired` says that the two have the same passes. */
export function compareFigures(ofOwn: readonly Resampled[], ofFirst: readonly Resampled[], paired: boolean): Figure[] {
  // The cast is safe, because each measure's type limits its figures to the statistics that it declares.
  const [figures, firsts] = [ofOwn as readonly Compared[], ofFirst as readonly Compared[]];
  return [...figures, ...standIns(figures, firsts)].map((own) => {
    const { link, statistic, percent, marginDb, estimate } = own;
    const first = counterpart(firsts, own);
    const round = rounderOf(statistic);
    return {
      link,
      statistic,
      percent,
      marginDb,
      value: round(estimate.value),
      low: round(estimate.low),
      high: round(estimate.high),
      ...differenceOf(own, first, paired),
    };
  });
}
