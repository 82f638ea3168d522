// Checks the confidence intervals by running a campaign with many seeds.

import { expect, test } from "vitest";
import { measureCoverage, percentHeld } from "../../validation/coverage.js";
import { measureDifferences } from "../../validation/differences.js";
import { scenarioWith } from "../support/helpers.js";

test("over many seeds, the intervals hold the long-run value about 95 % of the time", async () => {
  const seeds = 120;
  const figures = await measureCoverage(scenarioWith({ campaign: { passes: 600, sampleRateHz: 0.1 } }), seeds);
  for (const kind of ["attenuation", "outage", "slopes", "outage by band"]) {
    const always = figures.filter((figure) => figure.kind === kind && figure.given === seeds);
    expect(always.length, kind).toBeGreaterThan(3);
    // One figure's coverage over 120 seeds has a standard deviation of 2 points.
    expect(Math.abs(percentHeld(always) - 95), kind).toBeLessThan(4);
  }
});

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
