import fc from "fast-check";
import { expect, test } from "vitest";
import { createSimulator } from "../../src/index.js";
import { siteClimate } from "../../src/input/sites.js";
import { rainCoefficients } from "../../src/physics/itu/p838.js";
import { makePlan } from "../../src/run/make-plan.js";
import { DEG, referencePath, shareOfRainTolerance, slantKm } from "../reference/path.js";
import { column, expectNear, largest, scenarioWith } from "../support/helpers.js";

const DEPTH_KM = 4.53167 - 0.003;

const throughCells = (cells, elevationDeg, sections = {}) =>
  scenarioWith({
    orbit: { type: "fixed", elevationDeg, azimuthDeg: 90 },
    rain: { model: "cells", cells },
    wind: { medianKmPerHour: 0 },
    campaign: { runSeconds: 5 },
    ...sections,
  });

const firstPass = async (scenario) => (await createSimulator(scenario)).pass(0);

test.each([10, 45, 89.999, 90])("uniform rain gives k R^α L at %d°", async (elevationDeg) => {
  const table = await firstPass(
    throughCells([{ eastKm: 3, northKm: 1, peakMmPerHour: 25, rho0Km: 1e8 }], elevationDeg),
  );
  const { k, alpha } = rainCoefficients(27.5, elevationDeg, 45);
  expectNear(table.get(4).rain_db, k * 25 ** alpha * slantKm(DEPTH_KM, Math.sin(elevationDeg * DEG)), 2e-4);
  expectNear(table.get(4).rain_rate_mm_h, 25, 1e-5);
});

test("a path through a whole cell's centre gives 2 k ρ0 (R_M^α - R_min^α) / (α cos θ), as does the reference", async () => {
  const scenario = throughCells([{ eastKm: 12, northKm: 0, peakMmPerHour: 100, rho0Km: 1.3 }], 10);
  const { k, alpha } = rainCoefficients(27.5, 10, 45);
  const exactDb = (2 * k * 1.3 * (100 ** alpha - 0.5 ** alpha)) / (alpha * Math.cos(10 * DEG));
  expect(shareOfRainTolerance((await firstPass(scenario)).get(0).rain_db, exactDb)).toBeLessThan(1);
  expectNear(referencePath(await makePlan(scenario), 0).rainDb(27.5, 45)[0], exactDb, 1e-7);
});

test("the wind carries a cell over the station, toward its bearing", async () => {
  const cell = { eastKm: -6, northKm: 0, peakMmPerHour: 40, rho0Km: 1 };
  const sections = { wind: { medianKmPerHour: 36, sigmaLn: 0, towardDeg: 90 }, campaign: { runSeconds: 1200 } };
  const rates = column(await firstPass(throughCells([cell], 45, sections)), "rain_rate_mm_h");
  expectNear(rates[600], 40, 1e-5);
  expectNear(rates[700], 40 / Math.E, 1e-5);
  // The cell ends ln 80 = 4.382 km from its centre.
  expect([rates[161], rates[162] > 0.5, rates[1038] > 0.5, rates[1039]]).toEqual([0, true, true, 0]);
});

test("a cell behind the station adds nothing, and of two alike the strongest counts", async () => {
  const cell = { eastKm: 2, northKm: 0.5, peakMmPerHour: 40, rho0Km: 1 };
  const rainDb = async (cells) => (await firstPass(throughCells(cells, 30))).get(0).rain_db;
  expect(await rainDb([{ ...cell, eastKm: -5 }])).toBe(0);
  expect(await rainDb([cell, cell])).toBe(await rainDb([cell]));
});

test("strong cells that pass along a steep path stay within the stated 0.36 %", async () => {
  const between = (min, max) => fc.integer({ min: 0, max: 1000 }).map((step) => min + ((max - min) * step) / 1000);
  const cell = fc.record({
    eastKm: between(0, 2),
    northKm: fc.constant(0),
    peakMmPerHour: between(100, 1000),
    rho0Km: between(0.6, 1.4),
  });
  const sections = { wind: { medianKmPerHour: 20, sigmaLn: 0, towardDeg: 270 }, campaign: { runSeconds: 400 } };
  const check = async (placed, elevationDeg) => {
    const scenario = throughCells([placed], elevationDeg, sections);
    const found = column(await firstPass(scenario), "rain_db");
    const exact = referencePath(await makePlan(scenario), 0).rainDb(27.5, 45);
    expect(largest(exact.map((db, i) => Math.abs(found[i] / db - 1)))).toBeLessThan(0.0036);
  };
  await fc.assert(fc.asyncProperty(cell, between(60, 85), check), { seed: 1, numRuns: 40 });
});

test.each([{}, { cellScale: 0.5 }, { profile: "gaussianCore" }])(
  "rain rates at the station follow the site's table with %j",
  async (rain) => {
    const scenario = scenarioWith({
      rain,
      orbit: { type: "fixed", elevationDeg: 90 },
      wind: { medianKmPerHour: 500, sigmaLn: 0 },
      campaign: { weather: "rain", sampleRateHz: 0.1, runSeconds: 86400 },
      output: { columns: ["rain_rate_mm_h"] },
    });
    const simulator = await createSimulator(scenario);
    const rates = Array.from({ length: 100 }, (_, pass) => simulator.pass(pass).getChild("rain_rate_mm_h").toArray());
    const shareAbove = (mmPerHour) => {
      let count = 0;
      for (const ofPass of rates) for (const rate of ofPass) if (rate > mmPerHour) count++;
      return count / (rates.length * rates[0].length);
    };
    const { wetProbability } = (await makePlan(scenario)).model.weather;
    for (const { percent, mmPerHour } of siteClimate("tampa").rainRates.filter((row) =>
      [0.03, 0.1, 0.5].includes(row.percent),
    )) {
      expectNear(100 * wetProbability * shareAbove(mmPerHour), percent, 0.06);
    }
  },
);

test("another path, rate or link meets the same rain field", async () => {
  const campaign = { weather: "rain", runSeconds: 20000 };
  const [a, b] = await Promise.all([
    createSimulator(scenarioWith({ orbit: { type: "fixed", elevationDeg: 80 }, campaign })),
    createSimulator(
      scenarioWith({
        orbit: { type: "fixed", elevationDeg: 11, azimuthDeg: 20 },
        campaign: { ...campaign, sampleRateHz: 0.25 },
      }),
    ),
  ]);
  const [often, seldom] = [column(a.pass(3), "rain_rate_mm_h"), column(b.pass(3), "rain_rate_mm_h")];
  expect(largest(seldom)).toBeGreaterThan(5);
  expect(largest(seldom.map((rate, i) => Math.abs(rate - often[4 * i]) / (1 + rate)))).toBeLessThan(1e-4);
});

test("a station above the rain has none, and is told so", async () => {
  const simulator = await createSimulator(
    scenarioWith({ station: { site: "tampa", climate: { altitudeM: 5000 } }, campaign: { weather: "rain" } }),
  );
  expect(simulator.warnings[0]).toMatch(/above the rain height/);
  for (const pass of [0, 1, 2]) expect(largest(column(simulator.pass(pass), "rain_db"))).toBe(0);
});

test.each([
  { cellScale: 0.25 },
  { cellScale: 4 },
  { profile: "gaussianCore" },
  { profile: "gaussianCore", cellScale: 0.5 },
  { model: "goldhirsh", cellScale: 2 },
])("%j gives the reference's attenuation and rain rate", async (rain) => {
  const scenario = scenarioWith({ rain, campaign: { weather: "rain" } });
  const [plan, simulator] = [await makePlan(scenario), await createSimulator(scenario)];
  const deepestDb = [];
  for (let pass = 0; pass < 25; pass++) {
    const [table, path] = [simulator.pass(pass), referencePath(plan, pass)];
    const [dbs, rates] = [column(table, "rain_db"), column(table, "rain_rate_mm_h")];
    expect(largest(path.rainDb(27.5, 45).map((db, i) => shareOfRainTolerance(dbs[i], db)))).toBeLessThan(1);
    expect(largest(path.rainRatesMmPerHour().map((rate, i) => Math.abs(rates[i] - rate) / (1 + rate)))).toBeLessThan(
      1e-4,
    );
    deepestDb.push(largest(dbs));
  }
  expect(largest(deepestDb)).toBeGreaterThan(10);
});

// Tampa has no such cells: its lightest is 8 mm/h.
test("Gaussian cores of drizzle, cut off within ρ0 or just beyond, give the reference's rain rate", async () => {
  const scenario = scenarioWith({
    station: { site: "svalbard" },
    rain: { profile: "gaussianCore" },
    orbit: { type: "fixed", elevationDeg: 90 },
    wind: { medianKmPerHour: 500, sigmaLn: 0 },
    campaign: { weather: "rain", sampleRateHz: 0.1, runSeconds: 3600 },
  });
  const [plan, simulator] = [await makePlan(scenario), await createSimulator(scenario)];
  // The cut-off is at ρ0 where ln(R_M / R_min) is 1/2.
  const heights = plan.model.rain.classes.map(({ peakMmPerHour }) => Math.log(peakMmPerHour / 0.5));
  expect(heights.some((height) => height < 0.5)).toBe(true);
  expect(heights.some((height) => height > 0.5 && height < 1)).toBe(true);
  for (let pass = 0; pass < 5; pass++) {
    const rates = column(simulator.pass(pass), "rain_rate_mm_h");
    const exact = referencePath(plan, pass).rainRatesMmPerHour();
    expect(largest(exact)).toBeGreaterThan(0.5);
    expect(largest(exact.map((rate, i) => Math.abs(rates[i] - rate) / (1 + rate)))).toBeLessThan(1e-4);
  }
});

test.each(["excell", "goldhirsh"])("cellScale magnifies each pass's own %s field about the station", async (model) => {
  const ratesAt = async (cellScale) => {
    const scenario = scenarioWith({
      orbit: { type: "fixed", elevationDeg: 90 },
      rain: { model, cellScale },
      wind: { medianKmPerHour: 100 * cellScale },
      campaign: { weather: "rain", runSeconds: 20000, sampleRateHz: 0.1 },
    });
    return column(await firstPass(scenario), "rain_rate_mm_h");
  };
  const [plain, magnified] = [await ratesAt(1), await ratesAt(3)];
  expect(largest(plain)).toBeGreaterThan(5);
  expect(largest(plain.map((rate, i) => Math.abs(magnified[i] - rate) / (1 + rate)))).toBeLessThan(1e-4);
});
