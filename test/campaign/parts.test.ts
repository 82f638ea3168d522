import fc from "fast-check";
import { expect, test } from "vitest";
import { cutIntoParts, spanOf } from "../../src/engine/plan/parts.js";
import { dealParts, threadsFor } from "../../src/run/executors/dealing.js";
import { makePlan } from "../../src/run/make-plan.js";
import { scenarioWith } from "../support/helpers.js";

test("every pass is in one part, and every part in one task, in order", () => {
  const check = (passes, meanPassRows, threads) => {
    const cut = cutIntoParts(passes, meanPassRows);
    expect(cut.parts * cut.passesPerPart).toBeGreaterThanOrEqual(passes);
    expect((cut.parts - 1) * cut.passesPerPart).toBeLessThan(passes);
    const dealt = [...dealParts([spanOf(cut)], threads)].flatMap(({ part, parts }) =>
      Array.from({ length: parts }, (_, i) => part + i),
    );
    expect(dealt).toEqual(Array.from({ length: cut.parts }, (_, part) => part));
  };
  const upTo = (max) => fc.integer({ min: 1, max });
  fc.assert(fc.property(upTo(1e5), upTo(1e4), upTo(256), check), { seed: 1 });
});

test("tasks shrink to one part, so that the threads end together", () => {
  const sizes = [...dealParts([{ first: 0, end: 2000 }], 8)].map(({ parts }) => parts);
  expect(sizes).toEqual(sizes.toSorted((a, b) => b - a));
  expect([sizes[0], ...new Set(sizes.slice(-32))]).toEqual([8, 1]);
});

test.each([
  [{ linkSeconds: 3e4 }, 1],
  [{ linkSeconds: 1e6 }, 16],
  [{ linkSeconds: 1e8 }, 64],
  [{ passes: 3, sampleRateHz: 1000 }, 3],
])("of 64 threads, a campaign of %o starts %d", async (campaign, threads) => {
  expect(threadsFor(await makePlan(scenarioWith({ campaign })), 64)).toBe(threads);
});
