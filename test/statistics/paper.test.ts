import { expect, test } from "vitest";
import { loadScenario } from "../../src/index.js";
import { quickRun } from "../support/runs.js";
import { SLOW } from "../support/shared.js";

test("the paper's examples give its findings, at 10 and 1 % of fade time", SLOW, async () => {
  const slopes = [];
  for (const name of ["acts", "1500km", "800km", "200km"]) {
    const { summary } = await quickRun(await loadScenario(`examples/paper-${name}.yaml`));
    expect(summary).toMatchObject({ passes: 3000, conditional: true });
    const [low, high] = summary.links.map(({ fadeSlope }) =>
      fadeSlope.filter(({ percent }) => [10, 1].includes(percent)),
    );
    for (const i of [0, 1]) {
      expect(high[i].risingDbPerS).toBeGreaterThan(1.15 * low[i].risingDbPerS);
      // With 3000 passes, the slope exceeded for 1 % of fade time is uncertain by about 10 %.
      expect(Math.abs(high[i].fallingDbPerS / high[i].risingDbPerS - 1)).toBeLessThan(0.15);
    }
    slopes.push([...low, ...high].map((row) => row.risingDbPerS));
  }
  for (const i of [0, 1, 2, 3]) {
    const [, at1500Km, at800Km, at200Km] = slopes.map((ofPath) => ofPath[i] / slopes[0][i]);
    expect([2, at1500Km, at800Km, 10]).toEqual([2, at1500Km, at800Km, 10].toSorted((a, b) => a - b));
    expect(at200Km).toBeGreaterThan(2 * at800Km);
  }
});
