import { expect, test } from "vitest";
import { compareFigures } from "../../src/measures/results/difference.js";
import { percentHeld } from "../../validation/coverage.js";
import { measureDifferences } from "../../validation/differences.js";
import { scenarioWith } from "../support/helpers.js";

const name = { link: 0, statistic: "rain_db", percent: 1, marginDb: null };

test("over many seeds, paired intervals hold the long-run difference about 95 % of the time", async () => {
  const seeds = 100;
  const scenario = scenarioWith({ campaign: { passes: 400, sampleRateHz: 0.1 } });
  const figures = await measureDifferences(scenario, { rain: { model: "excell", cellScale: 2 } }, seeds);
  for (const kind of ["attenuation_db", "rising_db_s", "outage_percent"]) {
    const always = figures.filter((figure) => figure.kind === kind && figure.given === seeds);
    expect(always.length, kind).toBeGreaterThan(2);
    // One figure's coverage over 100 seeds has a standard deviation of 2.2 points.
    expect(Math.abs(percentHeld(always) - 95), kind).toBeLessThan(4.4);
  }
});

test("an unpaired interval is Newcombe's", () => {
  // His example of 56/70 against 48/80, from their Wilson intervals (Statistics in Medicine 17, 1998, method 10).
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
