// 95 % intervals for a share of time, from its scatter between batches of whole passes.
//
// The scatter gives the number of independent samples that the campaign is worth, after Korn and Graubard. A rare share
// then scatters as a gamma variable does, and is never given a bound below zero.

import jStat from "jstat";
import { clamp, sum } from "../../base/numerics/arrays.js";

/** The normal variable that is exceeded with probability 2.5 %. */
export const Z = 1.959964;

/** Caps the effective sample size, which would be infinite if every batch had the same share. */
const MOST_SAMPLES = 1e18;

const studentCache = new Map<number, number>();

/** The 97.5th percentile of Student's t distribution. */
export function studentT(degreesOfFreedom: number): number {
  const t = studentCache.get(degreesOfFreedom) ?? jStat.studentt.inv(0.975, degreesOfFreedom);
  studentCache.set(degreesOfFreedom, t);
  return t;
}

export interface Scatter {
  readonly share: number;
  readonly variance: number;
  /** Satterthwaite's degrees of freedom: where a few batches make all the scatter, the scatter itself is uncertain. */
  readonly freedom: number;
}

/** The between-batch scatter of the ratio Σ parts / Σ wholes. undefined if there is only one batch. */
export function ratioScatter(parts: Float64Array, wholes: Float64Array): Scatter | undefined {
  const batches = wholes.length;
  const total = sum(wholes);
  const share = sum(parts) / total;
  if (batches < 2) return undefined;

  let [squares, fourthPowers] = [0, 0];
  for (let i = 0; i < batches; i++) {
    const square = (((parts[i] as number) - share * (wholes[i] as number)) / total) ** 2;
    squares += square;
    fourthPowers += square * square;
  }
  if (squares === 0) return { share, variance: 0, freedom: batches - 1 };
  const freedom = clamp(Math.round(2 / Math.abs(fourthPowers / squares ** 2 - 1 / batches)), 1, batches - 1);
  return { share, variance: (squares * batches) / (batches - 1), freedom };
}

/**
 * `ratioScatter` for a ratio that is a share of the whole. Also undefined for a share of 0 or 1, which has no scatter.
 */
export function scatterOf(parts: Float64Array, wholes: Float64Array): Scatter | undefined {
  const scatter = ratioScatter(parts, wholes);
  return scatter && scatter.share > 0 && scatter.share < 1 - 1e-12 ? scatter : undefined;
}

/** How many independent samples would measure Σ parts / Σ wholes as well as these batches do. */
export function effectiveSamples(parts: Float64Array, wholes: Float64Array): number | undefined {
  const scatter = scatterOf(parts, wholes);
  if (!scatter) return undefined;
  const { share, variance, freedom } = scatter;
  return Math.min(((share * (1 - share)) / variance) * (Z / studentT(freedom)) ** 2, MOST_SAMPLES);
}

/** The quantile of a gamma variable at a normal score, by the Wilson–Hilferty approximation. */
function gammaQuantile(shape: number, z: number): number {
  return shape > 0 ? shape * Math.max(1 - 1 / (9 * shape) + z / (3 * Math.sqrt(shape)), 0) ** 3 : 0;
}

function gammaBounds(share: number, samples: number, extraEvents: number): [number, number] {
  if (share > 0.5) {
    const [low, high] = gammaBounds(1 - share, samples, extraEvents);
    return [1 - high, 1 - low];
  }
  const perEvent = (1 - share) / samples;
  const events = share / perEvent;
  return [perEvent * gammaQuantile(events, -Z), clamp(perEvent * gammaQuantile(events + extraEvents, Z), share, 1)];
}

/** The 95 % interval of the true share, given a measured one. As for a Poisson count, the top allows one more event. */
export function shareInterval(measured: number, samples: number): [number, number] {
  return gammaBounds(measured, samples, 1);
}

/** The range in which 95 % of campaigns would measure a true share. */
export function likelyMeasures(share: number, samples: number): [number, number] {
  return gammaBounds(share, samples, 0);
}
