/** Where a rising function passes zero between `low` and `high`, or the nearer end if it does not. */
export function bisect(rising: (x: number) => number, low: number, high: number, halvings: number): number {
  let [below, above] = [low, high];
  for (let i = 0; i < halvings; i++) {
    const middle = (below + above) / 2;
    if (rising(middle) < 0) below = middle;
    else above = middle;
  }
  return (below + above) / 2;
}

/**
 * Where a smooth function passes zero between two points at which its signs differ, by Anderson and Björck's false
 * position. It takes a few calls where bisection takes twenty.
 */
export function findRoot(
  f: (x: number) => number,
  a: number,
  atA: number,
  b: number,
  atB: number,
  tolerance: number,
): number {
  for (let i = 0; i < 100 && atB !== 0 && Math.abs(b - a) > tolerance; i++) {
    const x = b - (atB * (b - a)) / (atB - atA);
    const atX = f(x);
    if (atX * atB < 0) [a, atA] = [b, atB];
    else atA *= atX / atB < 1 ? 1 - atX / atB : 0.5;
    [b, atB] = [x, atX];
  }
  return b;
}
