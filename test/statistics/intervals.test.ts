import fc from "fast-check";
import { expect, test } from "vitest";
import { batchCount, batchOf } from "../../src/measures/counting/batches.js";
import { Distribution } from "../../src/measures/estimators/distribution.js";
import { effectiveSamples, likelyMeasures, shareInterval } from "../../src/measures/estimators/interval.js";
import { expectNear } from "../support/helpers.js";

test("near a campaign's largest values, the high bound follows the tail beyond them", () => {
  // The counts fall tenfold with each 16 bins, and stop dead at 52. Two batches of twenty hold the whole tail.
  const [bins, chunkCounts] = [128, 8];
  const weights = Float64Array.from({ length: bins }, (_, bin) => (bin < 52 ? 10 ** (-bin / 16) : 0));
  const totals = {
    layout: { chunkCounts, binEdges: Array.from({ length: bins + 1 }, (_, bin) => bin) },
    weights: () => weights,
    peaks: () => Float64Array.from({ length: bins }, (_, bin) => (bin === 49 ? 5 : Number(bin === 51))),
    batchWeightsFrom: () => (chunk) =>
      Float64Array.from({ length: 20 }, (_, batch) => (chunk === 0 ? 1 : 0.01 * Number(batch < 2))),
  };
  const { value, high } = new Distribution(totals, {}).levelExceededFor(0.05);
  expect(value).toBeLessThan(50);
  expect(high).toBeGreaterThan(52 + 16);
});

test("a rare share's interval is that of a Poisson count", () => {
  // Garwood's exact limits.
  for (const [events, low, high] of [
    [5, 1.6235, 11.668],
    [10, 4.7954, 18.39],
    [100, 81.364, 121.63],
  ]) {
    const found = shareInterval(events / 1e6, 1e6);
    expectNear(found[0], low / 1e6, 0.01);
    expectNear(found[1], high / 1e6, 0.002);
  }
});

test("batches that scatter evenly give Student's interval", () => {
  const parts = Float64Array.from({ length: 10 }, (_, i) => (i % 2 ? 399 : 401));
  const [low, high] = shareInterval(0.4, effectiveSamples(parts, new Float64Array(10).fill(1000)));
  // t is 2.2622 for 9 degrees of freedom, and the mean's standard error is 1/3 in 1000.
  expectNear((high - low) / 2, 2.2622 / 3000, 1e-3);
});

test("an interval holds its share, and stays within 0 and 1", () => {
  const shares = fc.oneof(fc.constantFrom(0.5, 1), fc.double({ min: 1e-12, max: 1, noNaN: true }));
  const check = (share, samples) => {
    for (const [low, high] of [shareInterval(share, samples), likelyMeasures(share, samples)]) {
      expect(0 <= low && low <= share * (1 + 1e-12) && share <= high * (1 + 1e-12) && high <= 1).toBe(true);
    }
  };
  fc.assert(fc.property(shares, fc.double({ min: 1e-3, max: 1e18, noNaN: true }), check), { seed: 1, numRuns: 1000 });
});

test.each([1, 5, 64, 65, 3000, 2 ** 32 - 1])("%d passes fill every batch", (passes) => {
  expect([batchOf(0, passes), batchOf(passes - 1, passes)]).toEqual([0, batchCount(passes) - 1]);
});
