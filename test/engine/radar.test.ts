import { join } from "node:path";
import { expect, test } from "vitest";
import { createSimulator, InputError } from "../../src/index.js";
import { rainCoefficients } from "../../src/physics/itu/p838.js";
import { makePlan } from "../../src/run/make-plan.js";
import { DEG, referencePath, shareOfRainTolerance, slantKm } from "../reference/path.js";
import { showers, writeGrid } from "../support/grids.js";
import { column, expectNear, largest, mean, scenarioWith, scratchFolder } from "../support/helpers.js";
import { REFERENCE_FOLDER } from "../support/reference-data.js";
import { quickRun } from "../support/runs.js";
import { slowReferenceTest } from "../support/shared.js";

const DEPTH_KM = 4.53167 - 0.003;
const WIDE = { columns: 150, rows: 140 };

const gridFile = (layout, rateAt) => writeGrid(join(scratchFolder(), "grid.asc"), layout, rateAt);
const onGrids = (files, sections = {}) => scenarioWith({ rain: { model: "radar", files }, ...sections });
const passesOf = async (scenario, count) => {
  const simulator = await createSimulator(scenario);
  return Array.from({ length: count }, (_, pass) => simulator.pass(pass));
};
/** Straight up in still air, so that a pass sees one point of the grid. */
const GAUGE = { orbit: { type: "fixed", elevationDeg: 90 }, wind: { medianKmPerHour: 0 }, campaign: { runSeconds: 1 } };
const gaugeRates = async (files, count) =>
  (await passesOf(onGrids(files, { ...GAUGE, output: { columns: ["rain_rate_mm_h"] } }), count)).map(
    (table) => column(table, "rain_rate_mm_h")[0],
  );

test.each([0.1, 25, 400])("a uniform grid of %d mm/h gives k R^α L at every sample of a pass", async (rate) => {
  const links = [{ frequencyGhz: 27.5 }, { frequencyGhz: 7, tiltDeg: 0 }];
  for (const table of await passesOf(onGrids([gridFile(WIDE, () => rate)], { links }), 3)) {
    const [elevationsDeg, dbs] = [column(table, "elevation_deg"), column(table, "rain_db")];
    for (const [i, link] of column(table, "link").entries()) {
      const { k, alpha } = rainCoefficients(links[link].frequencyGhz, elevationsDeg[i], links[link].tiltDeg ?? 45);
      expectNear(dbs[i], k * rate ** alpha * slantKm(DEPTH_KM, Math.sin(elevationsDeg[i] * DEG)), 3e-4);
    }
    expect(new Set(column(table, "rain_rate_mm_h"))).toEqual(new Set([Math.fround(rate)]));
    expect(new Set(column(table, "weight"))).toEqual(new Set([1]));
  }
});

test.each([
  ["east", 90, (x) => 1 + x, 1],
  ["west", 270, (x) => 1 + x, -1],
  ["north", 0, (_, y) => 150 - y, 1],
  ["south", 180, (_, y) => 150 - y, -1],
])("a ramp gives its closed form toward the %s, and the wind carries it", async (_, bearingDeg, ramp, perKm) => {
  const [table] = await passesOf(
    onGrids([gridFile(WIDE, ramp)], {
      orbit: { type: "fixed", elevationDeg: 20, azimuthDeg: bearingDeg },
      wind: { medianKmPerHour: 36, sigmaLn: 0, towardDeg: bearingDeg },
      campaign: { runSeconds: 501 },
    }),
    1,
  );
  const [first, last] = [table.get(0), table.get(500)];
  expectNear(last.rain_rate_mm_h - first.rain_rate_mm_h, -5 * perKm, 1e-4);
  const { k, alpha } = rainCoefficients(27.5, 20, 45);
  const tipRate = first.rain_rate_mm_h + perKm * slantKm(DEPTH_KM, Math.sin(20 * DEG)) * Math.cos(20 * DEG);
  const integral = (tipRate ** (alpha + 1) - first.rain_rate_mm_h ** (alpha + 1)) / ((alpha + 1) * perKm);
  expectNear(first.rain_db, (k * integral) / Math.cos(20 * DEG), 3e-4);
});

async function expectAsReference(scenario, passes) {
  const plan = await makePlan(scenario);
  const deepestDb = (await passesOf(scenario, passes)).map((table, pass) => {
    const path = referencePath(plan, pass);
    const [dbs, rates] = [column(table, "rain_db"), column(table, "rain_rate_mm_h")];
    expect(largest(path.rainDb(27.5, 45).map((db, i) => shareOfRainTolerance(dbs[i], db)))).toBeLessThan(1);
    expect(largest(path.rainRatesMmPerHour().map((rate, i) => Math.abs(rates[i] - rate)))).toBeLessThan(2e-3);
    return largest(dbs);
  });
  expect(largest(deepestDb)).toBeGreaterThan(5);
}

test.each([
  ["square cells", "cellsize 1000", {}],
  ["oblong cells", "dx 700\ndy 1900", {}],
  ["a path along the lines", "cellsize 1000", { orbit: { type: "fixed", elevationDeg: 15, azimuthDeg: 270 } }],
])("showers give the reference's attenuation, with %s", async (_, header, sections) => {
  await expectAsReference(onGrids([gridFile({ ...WIDE, header }, showers)], sections), 8);
});

test("lone squares of heavy rain give the reference's attenuation at 55 GHz, alone or beside another link", async () => {
  const files = [gridFile(WIDE, (x, y) => (x % 3 === 0 && y % 3 === 0 ? 20 : 0))];
  const links = [{ frequencyGhz: 55 }, { frequencyGhz: 20 }];
  const plan = await makePlan(onGrids(files, { links }));
  const dbsOf = async (some) =>
    (await passesOf(onGrids(files, { links: some }), 4)).map((one) => column(one, "rain_db"));
  const [both, high, low] = [await dbsOf(links), await dbsOf([links[0]]), await dbsOf([links[1]])];
  for (const [pass, dbs] of high.entries()) {
    const exact = referencePath(plan, pass).rainDb(55, 45);
    expect(largest(exact.map((db, i) => shareOfRainTolerance(dbs[i], db)))).toBeLessThan(1);
    expect(both[pass]).toEqual([...dbs, ...low[pass]]);
  }
});

slowReferenceTest("the measured grids give the reference's attenuation", async () => {
  for (const name of ["mrms_tampa_20190610-002400.asc", "radolan_ry_20140810-2050.asc"]) {
    await expectAsReference(onGrids([join(REFERENCE_FOLDER, "radar", name)]), 30);
  }
});

test("a fine grid sampled from placed cells gives what the cells give, to 2 %", async () => {
  const cells = [
    { eastKm: 0, northKm: 1, peakMmPerHour: 80, rho0Km: 1.4 },
    { eastKm: 3, northKm: -2, peakMmPerHour: 30, rho0Km: 2 },
  ];
  const cellRate = (eastKm, northKm) => {
    const rates = cells.map(
      (c) => c.peakMmPerHour * Math.exp(-Math.hypot(eastKm - c.eastKm, northKm - c.northKm) / c.rho0Km),
    );
    return largest(rates) >= 0.5 ? largest(rates) : 0;
  };
  // The wind carries the station 24 km east, and the path reaches 6 km north. The grid leaves it 2 m to spare each way.
  const elevationDeg = 37;
  const reachKm = slantKm(DEPTH_KM, Math.sin(elevationDeg * DEG)) * Math.cos(elevationDeg * DEG);
  const [acrossKm, downKm] = [24.002 / 480, (reachKm + 0.002) / 120];
  const header = `dx ${1000 * acrossKm}\ndy ${1000 * downKm}`;
  const file = gridFile({ columns: 481, rows: 121, header }, (x, y) =>
    cellRate(x * acrossKm - 12, (120 - y) * downKm - 3),
  );
  const sections = {
    orbit: { type: "fixed", elevationDeg, azimuthDeg: 0 },
    wind: { medianKmPerHour: 72, sigmaLn: 0, towardDeg: 270 },
    campaign: { runSeconds: 1201, passes: 1 },
  };
  const placed = cells.map((cell) => ({ ...cell, eastKm: cell.eastKm + 12, northKm: cell.northKm + 3 }));
  const [[fromGrid], [fromCells]] = [
    await passesOf(onGrids([file], sections), 1),
    await passesOf(scenarioWith({ ...sections, rain: { model: "cells", cells: placed } }), 1),
  ];
  const pairs = column(fromCells, "rain_db").map((db, i) => [db, fromGrid.get(i).rain_db]);
  const fades = pairs.filter(([db]) => db > 0.5);
  expect(fades.length).toBeGreaterThan(600);
  for (const [wanted, found] of fades) expectNear(found, wanted, 0.02);
  expect(largest(pairs.map(([wanted, found]) => (wanted > 0.5 ? 0 : Math.abs(found - wanted))))).toBeLessThan(0.05);
});

test("every grid is as likely, whatever its size, and so is every place on it", async () => {
  const small = gridFile({ columns: 3, rows: 3 }, () => 500);
  const rates = await gaugeRates([gridFile({ columns: 101, rows: 40 }, (x) => x), small], 4000);
  const places = rates.filter((rate) => rate < 500).sort((a, b) => a - b);
  // Three standard deviations, and Kolmogorov's bound at 0.1 %.
  expect(Math.abs(places.length - 2000)).toBeLessThan(3 * Math.sqrt(1000));
  expect(largest(places.map((x, i) => Math.abs(x / 100 - i / places.length)))).toBeLessThan(1.95 / Math.sqrt(2000));
});

test("no path meets missing data, and the places that are left stay as likely as each other", async () => {
  const isMissing = (x, y) => (x + 3 * y) % 97 === 0 && x > 75;
  const holed = gridFile(WIDE, (x, y) => (isMissing(x, y) ? -1 : 10));
  const { k, alpha } = rainCoefficients(27.5, 30, 45);
  for (const table of await passesOf(onGrids([holed], { orbit: { type: "fixed", elevationDeg: 30 } }), 60)) {
    const exactDb = k * 10 ** alpha * slantKm(DEPTH_KM, 0.5);
    expect(largest(column(table, "rain_db").map((db) => Math.abs(db / exactDb - 1)))).toBeLessThan(3e-4);
  }
  // Columns 0 to 10 and 70 to 100 are left.
  const rates = await gaugeRates([gridFile({ columns: 101, rows: 5 }, (x) => (x > 10 && x < 70 ? -1 : x))], 2000);
  expect(rates.filter((x) => !(x <= 10 || x >= 70))).toEqual([]);
  expect(Math.abs(mean(rates.map((x) => Number(x <= 10))) - 0.25)).toBeLessThan(3 * Math.sqrt((0.25 * 0.75) / 2000));
});

test.each([
  [{ columns: 6, rows: 6 }, () => 5, /leaves no place for the station.*the grid spans only 5 by 5 km/],
  [WIDE, (x, y) => (x % 4 && y % 4 ? 5 : -1), /leaves no place for the station.*missing data at every place tried/],
])("a grid with no place for the path is refused before the run", async (layout, rateAt, message) => {
  const planning = makePlan(onGrids([gridFile(WIDE, () => 1), gridFile(layout, rateAt)]));
  await expect(planning).rejects.toThrow(InputError);
  await expect(planning).rejects.toThrow(message);
  await expect(planning).rejects.toThrow(/rain\.files\.1/);
});

test("statistics are conditional on the grids, and the same on any number of threads", async () => {
  const scenario = onGrids([gridFile(WIDE, showers)], { campaign: { passes: 40 } });
  const tuning = { partRows: 2048 };
  const [one, two] = [await quickRun(scenario, {}, tuning), await quickRun(scenario, { threads: 2 }, tuning)];
  expect(one.summary).toMatchObject({ conditional: true, weather: "rain" });
  expect(two.summary).toEqual(one.summary);
});

test("a grid with no rain runs, with a warning", async () => {
  const simulator = await createSimulator(onGrids([gridFile(WIDE, () => 0)]));
  expect(simulator.warnings).toEqual(["No grid holds any rain."]);
  expect(largest(column(simulator.pass(0), "rain_db"))).toBe(0);
});
