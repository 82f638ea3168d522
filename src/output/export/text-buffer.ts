// Prints numbers straight into bytes. A string for each would take several times as long.

const ZERO = "0".charCodeAt(0);
const POINT = ".".charCodeAt(0);
const MINUS = "-".charCodeAt(0);

/** Each is exact as a float64. */
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** More than any number takes. */
const NUMBER_BYTES = 32;

/** Any decimal of this many digits survives float32, so a shorter one is found as that with zeros at its end. */
const FEWEST_DIGITS = 6;
/** These tell any two float32 values apart. */
const MOST_DIGITS = 9;

/** Sizes outside this range are rare, and are left to the language. */
const [LEAST_PLAIN, MOST_PLAIN] = [1e-6, 1e5];

/**
 * A float always has a point or an exponent. Readers guess a column's type from its first rows,
 * and would take a dry pass's rain for integers.
 */
export class TextBuffer {
  private buffer = new Uint8Array(2 ** 16);
  private length = 0;

  /** The bytes so far, which last until the next is added. The buffer is then empty. */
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

  /** Not negative. */
  integer(value: number): void {
    if (value < 2 ** 31) this.decimal(value, 0);
    else this.ascii(String(value));
  }

  float64(value: number): void {
    const text = String(value);
    this.ascii(Number.isInteger(value) && !text.includes("e") ? `${text}.0` : text);
  }

  /** With few digits, which read back as the same float32. */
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
      // Both sides of the quotient are exact, so it is the float64 that a reader gets.
      if (Math.fround(digits / scale) === size) break;
    }
    for (; places > 1 && digits % 10 === 0; places--) digits = (digits / 10) | 0;
    if (isNegative) this.byte(MINUS);
    this.decimal(digits, places);
  }

  /** digits / 10^places, for digits below 2^31. */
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
