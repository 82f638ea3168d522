/** `items[index]`, but throws a RangeError if there is no such element. */
export function at<T>(items: ArrayLike<T>, index: number): T {
  const item = items[index];
  if (item === undefined) throw new RangeError(`No element ${index} among ${items.length}.`);
  return item;
}

export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i] as number;
  return total;
}

/** The median. For an even number of values, it is the upper of the middle two. */
export function median(values: readonly number[]): number {
  return at(
    values.toSorted((a, b) => a - b),
    values.length >> 1,
  );
}

/** Suffix sums: element i is the sum of the values from i onward. One extra element, zero, ends the result. */
export function tailSums(values: Float64Array): Float64Array {
  const sums = new Float64Array(values.length + 1);
  for (let i = values.length - 1; i >= 0; i--) sums[i] = (sums[i + 1] as number) + (values[i] as number);
  return sums;
}

/** Suffix sums over the rows of a row-major table, in place: each row gains all the rows after it. */
export function sumRowsUpward(table: Float64Array, columns: number): void {
  for (let i = table.length - columns - 1; i >= 0; i--)
    table[i] = (table[i] as number) + (table[i + columns] as number);
}

/** totals += scale × values */
export function addScaled(totals: Float64Array, values: Float64Array, scale: number): void {
  for (let i = 0; i < values.length; i++) totals[i] = (totals[i] as number) + scale * (values[i] as number);
}

export function clamp(value: number, low: number, high: number): number {
  return Math.min(Math.max(value, low), high);
}

/** `count` values from `first` to `last`, evenly spaced on a logarithmic scale. */
export function logSpaced(first: number, last: number, count: number): number[] {
  return Array.from({ length: count }, (_, i) => first * Math.exp((Math.log(last / first) * i) / (count - 1)));
}

/** The i for which xs[i] ≤ x < xs[i + 1] in rising xs, or the nearest interval if x is outside them. */
export function intervalOf(xs: ArrayLike<number>, x: number): number {
  let low = 0;
  let high = xs.length - 1;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if ((xs[middle] as number) <= x) low = middle;
    else high = middle;
  }
  return low;
}
