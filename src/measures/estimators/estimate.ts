import { sixDigits } from "../../base/numerics/rounding.js";

/** A figure and the bounds of its 95 % interval. All are null if too few passes reached it. */
export interface Estimate {
  readonly value: number | null;
  readonly low: number | null;
  readonly high: number | null;
}

export const TOO_RARE: Estimate = { value: null, low: null, high: null };

/** Returns offset + scale × an estimate. A negative scale swaps the bounds. */
export function rescaled({ value, low, high }: Estimate, offset: number, scale = 1): Estimate {
  const change = (figure: number | null): number | null => (figure === null ? null : offset + scale * figure);
  return { value: change(value), low: change(scale < 0 ? high : low), high: change(scale < 0 ? low : high) };
}

/** Rounds to the six significant digits with which figures are stored. */
export function rounded<T extends number | null>(value: T): T extends number ? number : null;
export function rounded(value: number | null): number | null {
  return value === null ? null : sixDigits(value);
}

/** Rounds an availability to six significant digits of its outage, so that 99.9991 and 99.99914 stay distinct. */
export function roundedAvailability(percent: number | null): number | null {
  return percent === null ? null : Number((100 - sixDigits(100 - percent)).toFixed(12));
}

/** The main station's level minus the best station's. Both are rounded first, so a reader's own subtraction agrees. */
export function gainOf(main: Estimate, best: Estimate): number | null {
  return main.value === null || best.value === null ? null : rounded(rounded(main.value) - rounded(best.value));
}

type Cells<Stem extends string, Ending extends string> = Record<
  `${Stem}_${Ending}` | `${Stem}_low_${Ending}` | `${Stem}_high_${Ending}`,
  number | null
>;

/** Returns a function that turns an estimate into the cells of the three columns that `withInterval` makes. */
export function intervalCells<Stem extends string, Ending extends string>(
  stem: Stem,
  ending: Ending,
): (estimate: Estimate) => Cells<Stem, Ending> {
  const [valueKey, lowKey, highKey] = [`${stem}_${ending}`, `${stem}_low_${ending}`, `${stem}_high_${ending}`];
  return ({ value, low, high }) =>
    ({ [valueKey]: rounded(value), [lowKey]: rounded(low), [highKey]: rounded(high) }) as Cells<Stem, Ending>;
}
