import fc from "fast-check";
import { expect, test } from "vitest";
import { TextBuffer } from "../../src/output/export/text-buffer.js";

const buffer = new TextBuffer();

function printed(method, value) {
  buffer[method](value);
  return Buffer.from(buffer.take()).toString();
}

test("any float32 reads back as itself, and never looks like an integer", () => {
  const check = (value) => {
    const text = printed("float32", value);
    return Math.fround(Number(text)) === value && /[.e]/.test(text);
  };
  fc.assert(fc.property(fc.float({ noNaN: true, noDefaultInfinity: true }), check), { seed: 1, numRuns: 20_000 });
});

test("a float32 of ordinary size has the digits of the shortest rounding that reads back", () => {
  const check = (value) => {
    let digits = 1;
    while (Math.fround(Number(value.toPrecision(digits))) !== value) digits++;
    return Number(printed("float32", -value)) === -Number(value.toPrecision(digits));
  };
  const ordinary = fc.float({ min: 2 ** -19, max: 2 ** 16, noNaN: true });
  fc.assert(fc.property(ordinary, check), { seed: 2, numRuns: 20_000 });
});

test.each([
  ["float32", Math.fround(0.1), "0.1"],
  ["float32", Math.fround(-0.00025), "-0.00025"],
  ["float32", 38000, "38000.0"],
  ["float32", 2e6, "2000000.0"],
  ["float32", 0, "0.0"],
  ["float64", 1 / 3, "0.3333333333333333"],
  ["float64", 12, "12.0"],
  ["integer", 0, "0"],
  ["integer", 1000, "1000"],
  ["integer", 2 ** 31 - 1, "2147483647"],
  ["integer", 2 ** 32 - 1, "4294967295"],
])("%s %s is %s", (method, value, text) => {
  expect(printed(method, value)).toBe(text);
});
