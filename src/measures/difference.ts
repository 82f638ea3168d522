// The difference between two campaigns' figures, with its 95 % interval.

import { counterpart, type Figure, isAvailability, type Statistic } from "./comparison.js";
import type { Estimate } from "./distribution.js";
import type { Reach, Resampled } from "./resample.js";
import { pairedReach } from "./resample.js";
import { rounded, roundedAvailability } from "./summarise.js";

function reachOf({ value, low, high }: Estimate): Reach | undefined {
  return value === null || low === null || high === null ? undefined : [value - low, high - value];
}

/** Newcombe's square-and-add, which keeps the skew of each figure's own interval. */
function unpairedReach(own: Resampled, first: Resampled): Reach | undefined {
  const [a, b] = [reachOf(own.estimate), reachOf(first.estimate)];
  return a && b && [Math.hypot(a[0], b[1]), Math.hypot(a[1], b[0])];
}

const rounderOf = (statistic: Statistic): typeof roundedAvailability =>
  isAvailability(statistic) ? roundedAvailability : rounded;

type Difference = Pick<Figure, "difference" | "differenceLow" | "differenceHigh">;

function differenceOf(own: Resampled, first: Resampled | undefined, paired: boolean): Difference {
  const round = rounderOf(own.statistic);
  // Of the figures as they are stored, so that a reader's own subtraction agrees.
  const [value, firstValue] = [round(own.estimate.value), round(first?.estimate.value ?? null)];
  if (!first || value === null || firstValue === null) {
    return { difference: null, differenceLow: null, differenceHigh: null };
  }
  const difference = value - firstValue;
  const reach = paired ? pairedReach(own, first) : unpairedReach(own, first);
  return {
    difference: rounded(difference),
    differenceLow: reach ? rounded(difference - reach[0]) : null,
    differenceHigh: reach ? rounded(difference + reach[1]) : null,
  };
}

/** Where only the first campaign has further stations, the other's main one stands as its best. */
function standIns(figures: readonly Resampled[], firsts: readonly Resampled[]): Resampled[] {
  return firsts.flatMap((first) => {
    const own = counterpart(figures, first);
    return own && own.statistic !== first.statistic ? { ...own, statistic: first.statistic } : [];
  });
}

export function compareFigures(figures: readonly Resampled[], firsts: readonly Resampled[], paired: boolean): Figure[] {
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
