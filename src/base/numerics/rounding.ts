/** Rounds a figure that is to be stored, because the last bits of `exp` and `pow` differ between versions of Node. */
export function sixDigits(value: number): number {
  return Number(value.toPrecision(6));
}
