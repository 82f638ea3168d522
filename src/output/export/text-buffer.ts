// Formats numbers directly into bytes. Making a string for each would take several times as long.

const ZERO = "0".charCodeAt(0);
const POINT = ".".charCodeAt(0);
const MINUS = "-".charCodeAt(0);

/** The powers of ten that are exact in float64. */
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** More bytes than any formatted number takes. */
const NUMBER_BYTES = 32;

/** Any decimal of up to six digits survives float32, so the search starts at six and strips trailing zeros after. */
const FEWEST_DIGITS = 6;
/** Nine significant digits distinguish any two float32 values. */
const MOST_DIGITS = 9;

/** Magnitudes outside this range are rare, and are left to JavaScript's own formatting. */
const [LEAST_PLAIN, MOST_PLAIN] = [1e-6, 1e5];

/**
 * A growable buffer of text. Floats are always written with a point or an exponent: readers guess a column's type from
 * its first rows, and would take the zero rain of a dry pass for integers.
 */
export class TextBuffer {
  private buffer = new Uint8Array(2 ** 16);
  private length = 0;

  /** Returns the bytes so far, and empties the buffer. The result is a view, valid only until the next write. */
  take(): Uint8Array {
    const bytes = this.buffer.subarray(0, this.length);
    this.length = 0;
    return bytes;
  }

  byte(value: number): void {
    this.reserve(1);
    this.buffer[this.length++] = value;
  }

  bytes(values: Uint8Array): void {
    this.reserve(values.length);
    this.buffer.set(values, this.length);
    this.length += values.length;
  }

  ascii(text: string): void {
    for (let i = 0; i < text.length; i++) this.byte(text.charCodeAt(i));
  }

  /** Writes an integer, which must not be negative. */
  integer(value: number): void {
    if (value < 2 ** 31) this.decimal(value, 0);
    else this.ascii(String(value));
  }

  float64(value: number): void {
    const text = String(value);
    this.ascii(Number.isInteger(value) && !text.includes("e") ? `${text}.0` : text);
  }

  /** Writes a float32 with few digits, but enough to read back as the same value. */
  float32(value: number): void {
    const size = Math.abs(value);
    if (size === 0) this.decimal(0, 1);
    else if (size >= LEAST_PLAIN && size < MOST_PLAIN) this.plainFloat32(size, value < 0);
    else this.float64(Number(value.toPrecision(MOST_DIGITS)));
  }

  private plainFloat32(size: number, isNegative: boolean): void {
    let places = 1;
    while (size * (POWERS_OF_TEN[places] as number) < (POWERS_OF_TEN[FEWEST_DIGITS - 1] as number)) places++;
    let digits = 0;
    for (; ; places++) {
      const scale = POWERS_OF_TEN[places] as number;
      digits = (size * scale + 0.5) | 0;
      // `digits` and `scale` are both exact, so their quotient is the float64 that a reader would parse.
      if (Math.fround(digits / scale) === size) break;
    }
    for (; places > 1 && digits % 10 === 0; places--) digits = (digits / 10) | 0;
    if (isNegative) this.byte(MINUS);
    this.decimal(digits, places);
  }

  /** Writes digits / 10^places, for digits below 2^31. */
  private decimal(digits: number, places: number): void {
    this.reserve(NUMBER_BYTES);
    let count = places + 1;
    while (digits >= (POWERS_OF_TEN[count] as number)) count++;
    const { buffer } = this;
    this.length += places > 0 ? count + 1 : count;
    let position = this.length;
    for (let i = 0, left = digits | 0; i < count; i++) {
      if (i === places && i > 0) buffer[--position] = POINT;
      const tens = (left / 10) | 0;
      buffer[--position] = ZERO + left - 10 * tens;
      left = tens;
    }
  }

  private reserve(bytes: number): void {
    if (this.length + bytes <= this.buffer.length) return;
    const larger = new Uint8Array(2 * (this.length + bytes));
    larger.set(this.buffer);
    this.buffer = larger;
  }
}
