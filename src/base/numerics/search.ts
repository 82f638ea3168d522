/** Finds by bisection where a rising function crosses zero in [low, high]. If it does not, returns the nearer end. */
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
 * Finds a root of a smooth function between `a` and `b`, where its values `atA` and `atB` differ in sign. It uses
 * Anderson and Björck's false position, which takes a few calls where bisection takes twenty.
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
