import { readFileSync } from "node:fs";
import { join } from "node:path";
import pl from "nodejs-polars";
import { describe, expect, test } from "vitest";
import { openRun, runCampaign } from "../../src/index.js";
import { partFile } from "../../src/store/layout.js";
import { column, expectNear, scenarioWith, scratchFolder } from "../support/helpers.js";

const out = scratchFolder();
const { summary } = await runCampaign(
  scenarioWith({
    links: [{ frequencyGhz: 20 }, { frequencyGhz: 27.5 }],
    campaign: { passes: 1000, sampleRateHz: 0.5 },
    statistics: { fadeThresholdDb: 2, slopeIntervalS: 7 },
  }),
  { out },
);
const run = await openRun(out);
const readPolars = (path) => pl.readIPC(readFileSync(path));
const samples = pl.concat(
  Array.from({ length: run.manifest.sampleParts }, (_, part) => readPolars(partFile(out, part))),
);

test("Polars reads the same numbers as apache-arrow", async () => {
  const batches = [];
  for await (const batch of run.samples()) batches.push(batch);
  const passes = await run.passes();
  expect(samples.height).toBe(summary.linkSeconds * 0.5 * 2);
  expect(samples.columns).toEqual(batches[0].schema.names);
  for (const name of samples.columns) {
    const ours = batches.flatMap((batch) => column(batch, name));
    const theirs = samples.getColumn(name).toArray();
    expect(
      theirs.findIndex((value, i) => value !== ours[i]),
      name,
    ).toBe(-1);
  }
  expect(readPolars(join(out, "passes.arrow")).toRecords()).toEqual(passes.toArray().map((row) => row.toJSON()));
});

/** The value exceeded by a percentage of the weight, for each of `percents`. */
function weightedLevels(values, weights) {
  const order = values.map((_, i) => i).sort((a, b) => values[b] - values[a]);
  const total = weights.reduce((a, b) => a + b);
  return (percent) => {
    let above = 0;
    for (const i of order) {
      above += weights[i];
      if (above >= (total * percent) / 100) return values[i];
    }
  };
}

describe.each([0, 1])("link %d's summary equals a recount from what Polars read", (link) => {
  const rows = samples.filter(pl.col("link").eq(link));
  const get = (name) => rows.getColumn(name).toArray();
  const [weights, rain, attenuation] = [get("weight"), get("rain_db"), get("attenuation_db")];
  const { exceedance, outage, fadeSlope } = summary.links[link];

  test("exceedance", () => {
    const levels = {
      rainDb: weightedLevels(rain, weights),
      attenuationDb: weightedLevels(attenuation, weights),
      pathLossDb: weightedLevels(
        get("path_gain_db").map((db) => -db),
        weights,
      ),
    };
    for (const row of exceedance.filter(({ percent }) => percent >= 0.03)) {
      expectNear(row.rainDb, levels.rainDb(row.percent), 0.005);
      expectNear(row.attenuationDb, levels.attenuationDb(row.percent), 0.005);
      expectNear(row.pathLossDb, levels.pathLossDb(row.percent), 0.001);
    }
  });

  test("outage", () => {
    expect(outage.map(({ marginDb }) => marginDb)).toEqual([3, 6, 10, 15, 20, 30]);
    for (const { marginDb, percent } of outage) {
      const above = weights.reduce((total, weight, i) => total + (attenuation[i] > marginDb ? weight : 0), 0);
      expectNear(percent, (100 * above) / weights.reduce((a, b) => a + b), 0.01);
    }
  });

  test("fade slope, with Δ/2 rounded to two samples", () => {
    expect(summary.slopeIntervalS).toBe(8);
    const passes = get("pass");
    const slopes = rain.flatMap((db, i) =>
      db > 2 && passes[i - 2] === passes[i] && passes[i + 2] === passes[i] ? [(rain[i + 2] - rain[i - 2]) / 8] : [],
    );
    for (const [key, sign] of [
      ["risingDbPerS", 1],
      ["fallingDbPerS", -1],
    ]) {
      const sizes = slopes.map((slope) => sign * slope).filter((size) => size > 0);
      const level = weightedLevels(
        sizes,
        sizes.map(() => 1),
      );
      for (const row of fadeSlope.filter(({ percent }) => percent >= 0.3))
        expectNear(row[key], level(row.percent), 0.008);
    }
  });
});

test("a level that too few passes reached is null", () => {
  expect(summary.links[0].exceedance.map(({ percent }) => percent)).toEqual([
    10, 3, 1, 0.3, 0.1, 0.03, 0.01, 0.003, 0.001,
  ]);
  expect(summary.links[0].fadeSlope.at(-1)).toEqual({ percent: 0.001, risingDbPerS: null, fallingDbPerS: null });
});

test("a clear sky has no rain and no slopes, and is labelled conditional", async () => {
  const { summary: clear } = await runCampaign(
    scenarioWith({ orbit: { type: "fixed", elevationDeg: 30 }, campaign: { passes: 20, weather: "clear" } }),
  );
  expect(clear).toMatchObject({
    passes: 20,
    linkSeconds: 24000,
    passesPerDay: null,
    weather: "clear",
    conditional: true,
  });
  expect(clear.links[0].exceedance.every(({ rainDb }) => rainDb === 0)).toBe(true);
  expect(clear.links[0].fadeSlope.every(({ risingDbPerS }) => risingDbPerS === null)).toBe(true);
  expect(summary.conditional).toBe(false);
});
