import { join } from "node:path";
import pl from "nodejs-polars";
import { describe, expect, test } from "vitest";
import { Channel } from "../../src/engine/channel.js";
import { campaignKey } from "../../src/engine/plan/channel-model.js";
import { openRun } from "../../src/index.js";
import { compileKernels } from "../../src/input/kernel-file.js";
import { createPartRunner } from "../../src/measures/counting/part-runner.js";
import { Totals } from "../../src/measures/counting/totals.js";
import { readResults } from "../../src/measures/results/results.js";
import { rainCoefficients } from "../../src/physics/itu/p838.js";
import { planFixed } from "../../src/physics/orbit/fixed.js";
import { layoutOf, makePlan } from "../../src/run/make-plan.js";
import { partFile } from "../../src/run/store/layout.js";
import { readPasses, readPolars, recount } from "../reference/recount.js";
import { fadesOf, gather, levelsOf, periodogramAt, weightOf } from "../reference/statistics.js";
import { column, expectNear, mean, scenarioWith, scratchFolder } from "../support/helpers.js";
import { quickRun } from "../support/runs.js";
import { SLOW } from "../support/shared.js";

const RATE_HZ = 0.5;
const MARGINS_DB = [10, 3.3, 0.5, 20, 400];

const out = scratchFolder();
const { summary } = await quickRun(
  scenarioWith({
    station: { site: "tampa", minElevationDeg: 7 },
    links: [{ frequencyGhz: 20 }, { frequencyGhz: 27.5 }],
    campaign: { passes: 300, sampleRateHz: RATE_HZ },
    statistics: { fadeThresholdDb: 2, slopeIntervalS: 7, marginsDb: MARGINS_DB },
  }),
  { out, report: false },
);
const run = await openRun(out);
const curve = (name, link) =>
  readPolars(join(out, `${name}.arrow`))
    .filter(pl.col("link").eq(link))
    .toRecords();

const samples = pl.concat(
  Array.from({ length: run.manifest.sampleParts }, (_, part) => readPolars(partFile(out, part))),
);

test("Polars reads the same numbers as apache-arrow", SLOW, async () => {
  const batches = [];
  for await (const batch of run.samples()) batches.push(batch);
  const passes = await run.passes();
  expect(samples.height).toBe(summary.linkSeconds * RATE_HZ * 2);
  expect(samples.columns).toEqual(batches[0].schema.names);
  for (const name of samples.columns) {
    const ours = batches.flatMap((batch) => column(batch, name));
    const theirs = samples.getColumn(name).toTypedArray();
    expect(
      theirs.findIndex((value, i) => value !== ours[i]),
      name,
    ).toBe(-1);
  }
  expect(readPolars(join(out, "passes.arrow")).toRecords()).toEqual(passes.toArray().map((row) => row.toJSON()));
});

describe.each([0, 1])("link %d", (link) => {
  const { exceedance, outage, fadeSlope, elevationBands } = summary.links[link];
  const passes = readPasses(out, link);
  const linkWeight = weightOf(gather(passes, () => 0));

  test("has a summary that equals a recount from the samples", () => {
    // A bin is up to 0.8 % wide. The other figures are counted exactly, and rounded to six digits.
    const tolerances = { level: 0.008, slope: 0.008, outage: 1e-5, duration: 1e-5, time: 1e-5 };
    // The elevation column is good to 2e-5°, so it may put a sample or two on the other side of a band's border.
    const inBand = (name) => (name.startsWith("from") ? 1e-3 : 0);
    const pairs = recount(out, link);
    expect(new Set(pairs.map(({ kind }) => kind))).toEqual(new Set(Object.keys(tolerances)));
    expect(pairs.length).toBeGreaterThan(150);
    for (const { kind, name, found, wanted } of pairs) {
      expectNear(found, wanted, name.includes("pathLoss") ? 0.002 : tolerances[kind] + inBand(name), name);
    }
    expect(summary.slopeIntervalS).toBe(8);
    expect(outage.map(({ marginDb }) => marginDb)).toEqual(MARGINS_DB);
    expect(elevationBands.map((band) => `${band.minElevationDeg}-${band.maxElevationDeg}`).join()).toBe(
      "7-10,10-15,15-20,20-30,30-45,45-60,60-90",
    );
  });

  test("has null just where fewer than five passes reached a level", () => {
    const peaks = passes.map((pass) => Math.max(...pass.attenuationDb));
    const reaching = (db) => peaks.filter((peak) => peak >= db).length;
    const level = levelsOf(gather(passes, (pass, i) => pass.attenuationDb[i]));
    for (const { percent, attenuationDb } of exceedance) {
      if (attenuationDb === null) expect(reaching(level(percent))).toBeLessThan(5);
      else expect(reaching(0.992 * attenuationDb)).toBeGreaterThanOrEqual(5);
    }
    expect(exceedance.map(({ percent }) => percent)).toEqual([10, 3, 1, 0.3, 0.1, 0.03, 0.01, 0.003, 0.001]);
    expect(exceedance.at(-1)).toMatchObject({ attenuationDb: null, attenuationLowDb: null, attenuationHighDb: null });
    expect(outage.at(-1)).toEqual({ marginDb: 400, percent: null, lowPercent: null, highPercent: null });
    expect(fadeSlope.at(-1)).toEqual({ percent: 0.001, risingDbPerS: null, fallingDbPerS: null });
  });

  test("has curves that pass through its summary, within their intervals", () => {
    const rows = curve("exceedance", link);
    [{ exceedance }, ...elevationBands].forEach((band, number) => {
      for (const { percent, ...levels } of band.exceedance) {
        expect(rows.find((row) => row.band === number && row.percent === percent)).toMatchObject({
          min_elevation_deg: band.minElevationDeg ?? 7,
          max_elevation_deg: band.maxElevationDeg ?? 90,
          rain_db: levels.rainDb,
          attenuation_db: levels.attenuationDb,
          attenuation_low_db: levels.attenuationLowDb,
          attenuation_high_db: levels.attenuationHighDb,
          path_loss_db: levels.pathLossDb,
          conditional: false,
        });
      }
    });
    const slopes = curve("fade_slope", link);
    for (const { percent, risingDbPerS, fallingDbPerS } of fadeSlope) {
      expect(slopes.find((row) => row.percent === percent)).toMatchObject({
        rising_db_s: risingDbPerS,
        falling_db_s: fallingDbPerS,
      });
    }
    const outside = [...rows, ...slopes].flatMap((row) =>
      Object.keys(row)
        .filter((name) => name.includes("_low_"))
        .map((name) => ["_low_", "_", "_high_"].map((part) => row[name.replace("_low_", part)]))
        .filter(([low, value, high]) => !(low <= value && value <= high && (low === null) === (value === null))),
    );
    expect(outside).toEqual([]);
  });

  test("has fade durations that equal a recount, with fades cut short apart", () => {
    const rows = curve("fade_duration", link).filter((row) => row.fades_per_hour !== null);
    expect(rows.length).toBeGreaterThan(150);
    const fadesAt = new Map(MARGINS_DB.map((db) => [db, fadesOf(passes, db)]));
    const samplesIn = (fades) => fades.reduce((total, { value, weight }) => total + value * weight, 0);
    for (const row of rows) {
      const all = fadesAt.get(row.margin_db).filter(({ cutShort }) => cutShort === row.cut_short);
      const long = all.filter(({ value }) => value >= row.duration_s * RATE_HZ);
      expectNear(row.fades_per_hour, (3600 * RATE_HZ * weightOf(long)) / linkWeight, 1e-5);
      expectNear(row.fades_percent, (100 * weightOf(long)) / weightOf(all), 1e-5);
      expectNear(row.time_percent, (100 * samplesIn(long)) / samplesIn(all), 1e-5);
    }
  });

  test("has a rain spectrum that equals Welch's by the plain Fourier sum", () => {
    const rows = curve("spectrum", link);
    const length = 2 * rows.length;
    const segments = passes.flatMap(({ rainDb, weight }) =>
      Array.from({ length: Math.max(Math.floor((2 * rainDb.length) / length) - 1, 0) }, (_, i) => {
        const values = Array.from(rainDb.subarray((i * length) / 2, (i * length) / 2 + length));
        const meanDb = mean(values);
        return { values: values.map((db) => db - meanDb), weight };
      }),
    );
    const hann = (share) => Math.sin(Math.PI * share) ** 2;
    for (const k of [1, 2, 7, rows.length]) {
      const total = segments.reduce((sum, { values, weight }) => sum + weight * periodogramAt(values, hann, k), 0);
      expect(rows[k - 1].frequency_hz).toBe((k * RATE_HZ) / length);
      expectNear(rows[k - 1].rain_db2_hz, total / weightOf(segments) / RATE_HZ, 1e-3, `frequency ${k}`);
    }
  });

  test("has a scintillation spectrum whose area is the variance over all link time", () => {
    const densities = curve("spectrum", link).map((row) => row.scintillation_db2_hz);
    const squares = gather(passes, (pass, i) => pass.scintillationDb[i] ** 2);
    const variance = squares.reduce((total, { value, weight }) => total + value * weight, 0) / linkWeight;
    expectNear((mean(densities) * RATE_HZ) / 2, variance, 0.01);
  });
});

const summaryOf = async (sections) => (await quickRun(scenarioWith(sections))).summary;

test("a clear sky has no rain and no slopes, and is labelled conditional", async () => {
  const clear = await summaryOf({
    orbit: { type: "fixed", elevationDeg: 30 },
    campaign: { passes: 20, weather: "clear" },
  });
  expect(clear).toMatchObject({
    passes: 20,
    linkSeconds: 24000,
    passesPerDay: null,
    weather: "clear",
    conditional: true,
  });
  const { exceedance, fadeSlope, elevationBands } = clear.links[0];
  expect(exceedance.every(({ rainDb }) => rainDb === 0)).toBe(true);
  expect(fadeSlope.every(({ risingDbPerS }) => risingDbPerS === null)).toBe(true);
  expect(elevationBands).toMatchObject([{ minElevationDeg: 30, maxElevationDeg: 45, timePercent: 100, exceedance }]);
  expect(summary.conditional).toBe(false);
});

test.each([
  [2, 1.25, 1.6],
  [3, 1.25, 3.2],
  [2, 0.1, 20],
])(
  "half of a slope's %d s is the nearest whole samples at %d Hz, at least one",
  async (askedS, sampleRateHz, usedS) => {
    const sections = { campaign: { passes: 1, sampleRateHz }, statistics: { slopeIntervalS: askedS } };
    expect((await summaryOf(sections)).slopeIntervalS).toBeCloseTo(usedS, 9);
  },
);

test("a fixed path on a border is in the band above it", async () => {
  const module = await compileKernels();
  const plan = await makePlan(
    scenarioWith({ station: { site: "tampa", minElevationDeg: 5 }, campaign: { passes: 1 } }),
  );
  for (const elevationDeg of plan.facts.bandEdgesDeg.slice(0, -1)) {
    for (const azimuthDeg of [0, 37, 90, 211]) {
      const model = { ...plan.model, orbit: planFixed(elevationDeg, azimuthDeg, 38000 + azimuthDeg, 20) };
      const runPart = await createPartRunner(module, { ...plan, model });
      const totals = new Totals(await layoutOf(plan));
      totals.add((await runPart({ part: 0, parts: 1, packed: new Uint32Array() })).counts);
      expect(readResults(totals).summary.links[0].elevationBands.map((band) => band.minElevationDeg)).toEqual([
        elevationDeg,
      ]);
    }
  }
});

test("a campaign that happens to meet no rain does not take scintillation for the year's tail", async () => {
  // It rains for 0.05 % of this year, so 100 passes are all dry nine times in ten.
  const climate = { rainPercent: 0.05, rainRates: [{ percent: 0.01, mmPerHour: 20 }] };
  const { links } = await summaryOf({
    station: { site: "tampa", climate },
    campaign: { passes: 100, weather: "natural", sampleRateHz: 0.1 },
    statistics: { marginsDb: [1, 4] },
  });
  const [common, ...rare] = links[0].exceedance;
  expect(common).toMatchObject({ percent: 10, rainDb: 0, attenuationDb: expect.any(Number) });
  expect(rare.flatMap((row) => [row.rainDb, row.attenuationDb, row.pathLossDb])).toEqual(new Array(24).fill(null));
  expect(links[0].outage.map(({ percent }) => percent)).toEqual([expect.any(Number), null]);
});

test("weighted passes that happen all to be wet are not taken for the year", async () => {
  const scenarioOf = (seed) => scenarioWith({ campaign: { passes: 7, seed }, statistics: { marginsDb: [0.1] } });
  const [module, { model }] = [await compileKernels(), await makePlan(scenarioOf(0))];
  const isAllWet = (seed) => {
    const channel = new Channel(module, { ...model, key: campaignKey(seed) }, false);
    return [0, 1, 2, 3, 4, 5, 6].every((pass) => channel.weather(pass).wet);
  };
  const seeds = Array.from({ length: 100 }, (_, seed) => seed);
  const [wet, mixed] = [seeds.find(isAllWet), seeds.find((seed) => !isAllWet(seed))];
  expect((await summaryOf(scenarioOf(wet))).links[0]).toMatchObject({
    outage: [{ percent: null }],
    fadeDuration: [{ cutShortPerHour: null }],
  });
  expect((await summaryOf(scenarioOf(mixed))).links[0].fadeDuration[0].cutShortPerHour).toBeGreaterThan(0);
});

test("a cell blown through an upright path fades it once, for as long as its geometry says", async () => {
  const { k, alpha } = rainCoefficients(27.5, 90, 45);
  const [peakMmPerHour, rho0Km, kmPerS] = [60, 2, 0.01];
  const scenario = scenarioWith({
    // So large a dish averages all scintillation away.
    station: { site: "tampa", antenna: { diameterM: 50 } },
    orbit: { type: "fixed", elevationDeg: 90 },
    rain: { model: "cells", cells: [{ eastKm: -9, northKm: 0, peakMmPerHour, rho0Km }] },
    wind: { medianKmPerHour: 3600 * kmPerS, sigmaLn: 0, towardDeg: 90 },
    atmosphere: { vapourGPerM3: 0, cloudKgPerM2: 0 },
    campaign: { passes: 6, runSeconds: 1800 },
    statistics: { marginsDb: [10, 0.01] },
  });
  const { exceedance, outage, fadeDuration } = (await summaryOf(scenario)).links[0];
  const gasDb = exceedance[0].attenuationDb - exceedance[0].rainDb;
  const edgeMmPerHour = ((10 - gasDb) / (k * (4.53167 - 0.003))) ** (1 / alpha);
  const durationS = (2 * rho0Km * Math.log(peakMmPerHour / edgeMmPerHour)) / kmPerS;
  expect(fadeDuration).toMatchObject([
    { fadesPerHour: 2, cutShortPerHour: null },
    { fadesPerHour: null, cutShortPerHour: 2, cutShortMeanS: 1800 },
  ]);
  expectNear(fadeDuration[0].meanS, durationS, 0.01);
  // Every pass is the same, so there is no scatter.
  expectNear(outage[0].percent, durationS / 18, 0.01);
  expectNear(outage[0].lowPercent, outage[0].highPercent, 1e-5);
  expect(outage[1]).toMatchObject({ percent: 100, highPercent: 100 });
});
