import { at, clamp, intervalOf } from "./arrays.js";

/** Linear interpolation in rising `xs`. Beyond either end, the result is that end's value. */
export function interpolate(xs: readonly number[], ys: readonly number[], x: number): number {
  if (xs.length === 1) return at(ys, 0);
  const i = intervalOf(xs, x);
  const share = clamp((x - at(xs, i)) / (at(xs, i + 1) - at(xs, i)), 0, 1);
  return at(ys, i) + share * (at(ys, i + 1) - at(ys, i));
}

/**
 * A monotone cubic through two or more points that rise in both x and y, with Fritsch and Butland's slopes.
 * Beyond the ends it goes on along the line through the last two points.
 */
export function monotoneCubic(xs: readonly number[], ys: readonly number[]): (x: number) => number {
  const widths = xs.slice(1).map((x, i) => x - at(xs, i));
  const secants = widths.map((width, i) => (at(ys, i + 1) - at(ys, i)) / width);
  const slopes = xs.map((_, i) => {
    if (i === 0 || i === widths.length) return at(secants, Math.max(i - 1, 0));
    const before = at(widths, i - 1) + 2 * at(widths, i);
    const after = 2 * at(widths, i - 1) + at(widths, i);
    return (before + after) / (before / at(secants, i - 1) + after / at(secants, i));
  });

  return (x) => {
    const i = intervalOf(xs, x);
    const secant = at(secants, i);
    const t = clamp((x - at(xs, i)) / at(widths, i), 0, 1);
    const bulge = t * (1 - t) * ((at(slopes, i) - secant) * (1 - t) - (at(slopes, i + 1) - secant) * t);
    return at(ys, i) + secant * (x - at(xs, i)) + at(widths, i) * bulge;
  };
}
