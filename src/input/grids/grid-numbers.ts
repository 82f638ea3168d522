// The numbers of a grid, among which programs mark missing data in many ways.

import { readNumber } from "../../base/values.js";

/** As GDAL, NumPy, R, a spreadsheet or Microsoft's C library writes them. */
const NOT_A_NUMBER = /^([+-]?nan(\(ind\))?|#?n\/?a|null|none|-?1\.#(qnan|ind)0*)$/i;
/** The last form is float64's largest value, which overflows once it has been rounded for printing. */
const INFINITE = /^[+−-]?(inf(inity)?|1\.#inf0*|1[.,][78]\d*e\+?308)$/i;

/** No measurement is this large. Such marks are the limits of a number type, printed with more or fewer digits. */
const HUGE = 1e30;

/** Parses a number, an infinity, or a word for missing data, which gives NaN. undefined for any other text. */
export function readGridNumber(text: string): number | undefined {
  const value = readNumber(text);
  if (value !== undefined) return value;
  if (NOT_A_NUMBER.test(text)) return Number.NaN;
  if (!INFINITE.test(text)) return undefined;
  return /^[−-]/.test(text) ? Number.NEGATIVE_INFINITY : Number.POSITIVE_INFINITY;
}

/** Whether a value is the given mark for missing data, though one of the two may have been rounded. */
export function isMark(value: number, mark: number): boolean {
  return Math.abs(mark) > HUGE ? value * Math.sign(mark) > HUGE : Math.fround(value) === Math.fround(mark);
}
