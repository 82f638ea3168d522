// The statistics by their definitions, from a link's samples: sorting and plain loops, with no histogram or kernel.

import { at } from "../../src/base/numerics/arrays.js";

/** One link's rows of one pass. */
export interface PassSamples {
  readonly weight: number;
  readonly elevationDeg: ArrayLike<number>;
  readonly rainDb: ArrayLike<number>;
  readonly scintillationDb: ArrayLike<number>;
  readonly attenuationDb: ArrayLike<number>;
  readonly pathGainDb: ArrayLike<number>;
}

export interface Weighted {
  readonly value: number;
  readonly weight: number;
}

export const weightOf = (items: readonly Weighted[]): number => items.reduce((total, { weight }) => total + weight, 0);

/** `valueAt` gives undefined for a sample that does not count. */
export function gather(
  passes: readonly PassSamples[],
  valueAt: (pass: PassSamples, sample: number) => number | undefined,
): Weighted[] {
  const items: Weighted[] = [];
  for (const pass of passes) {
    for (let sample = 0; sample < pass.rainDb.length; sample++) {
      const value = valueAt(pass, sample);
      if (value !== undefined) items.push({ value, weight: pass.weight });
    }
  }
  return items;
}

/** Returns a function that gives the value exceeded by a percentage of the weight. */
export function levelsOf(items: readonly Weighted[]): (percent: number) => number {
  const sorted = items.toSorted((a, b) => b.value - a.value);
  const total = weightOf(items);
  return (percent) => {
    let above = 0;
    for (const { value, weight } of sorted) {
      above += weight;
      if (above >= (total * percent) / 100) return value;
    }
    return Number.NaN;
  };
}

export function percentAbove(items: readonly Weighted[], level: number): number {
  return (100 * weightOf(items.filter(({ value }) => value > level))) / weightOf(items);
}

export const DEFAULT_SLOPES = { halfSamples: 1, intervalS: 2, thresholdDb: 1 };

/** The fade slope in dB/s, positive as a fade deepens. undefined outside a fade, or too near a pass's ends. */
export function slopeAt(
  { rainDb }: Pick<PassSamples, "rainDb">,
  sample: number,
  { halfSamples, intervalS, thresholdDb }: typeof DEFAULT_SLOPES,
): number | undefined {
  const [before, after] = [rainDb[sample - halfSamples], rainDb[sample + halfSamples]];
  if (before === undefined || after === undefined || at(rainDb, sample) <= thresholdDb) return undefined;
  return (after - before) / intervalS;
}

/** Lists the fades over a margin. `value` is a fade's length in samples, and `cutShort` marks a truncated fade. */
export function fadesOf(passes: readonly PassSamples[], marginDb: number): (Weighted & { cutShort: boolean })[] {
  return passes.flatMap(({ attenuationDb, weight }) => {
    const marks = Array.from(attenuationDb, (db) => (db > marginDb ? "#" : ".")).join("");
    return Array.from(marks.matchAll(/#+/g), ({ 0: { length }, index }) => ({
      value: length,
      weight,
      cutShort: index === 0 || index + length === marks.length,
    }));
  });
}

/** One windowed segment's one-sided density at the k-th frequency, per (cycle/sample), by a direct Fourier sum. */
export function periodogramAt(segment: readonly number[], window: (share: number) => number, k: number): number {
  let [real, imaginary, windowPower] = [0, 0, 0];
  segment.forEach((value, i) => {
    const share = i / segment.length;
    real += value * window(share) * Math.cos(2 * Math.PI * k * share);
    imaginary += value * window(share) * Math.sin(2 * Math.PI * k * share);
    windowPower += window(share) ** 2;
  });
  return (2 * (real ** 2 + imaginary ** 2)) / windowPower;
}
