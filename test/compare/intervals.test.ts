import { expect, test } from "vitest";
import { compareFigures } from "../../src/measures/results/difference.js";

const name = { link: 0, statistic: "rain_db", percent: 1, marginDb: null };

test("an unpaired interval is Newcombe's", () => {
  // Newcombe's example of 56/70 against 48/80, from their Wilson intervals (Statistics in Medicine 17, 1998, method 10).
  const figure = (value, low, high) => [{ ...name, estimate: { value, low, high } }];
  const [found] = compareFigures(figure(0.8, 0.69183, 0.87695), figure(0.6, 0.49045, 0.70038), false);
  expect(found.differenceLow).toBeCloseTo(0.0524, 4);
  expect(found.differenceHigh).toBeCloseTo(0.3339, 4);
});

test("one pass gives a difference, but no paired interval", () => {
  const figure = (value) => [
    { ...name, estimate: { value, low: 0, high: 9 }, batches: 1, redrawn: new Float64Array(9).fill(value) },
  ];
  expect(compareFigures(figure(3), figure(1), true)).toMatchObject([{ difference: 2, differenceLow: null }]);
});
