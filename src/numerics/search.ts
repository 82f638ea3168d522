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
