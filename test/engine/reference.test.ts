import { expect, test } from "vitest";
import { createSimulator } from "../../src/index.js";
import { makePlan } from "../../src/run/make-plan.js";
import { referencePass } from "../reference/model.js";
import { splitMix64, xoshiro128PlusPlus } from "../reference/random.js";
import { column, largest, scenarioWith } from "../support/helpers.js";

const rainDb = (row) => 0.02 + 0.005 * row.rain_db;
// σ follows rain^(5/12), and so inherits that share of the rain's tolerance.
const sigmaShare = (row) => 1e-4 + (row.rain_db > 0.97 ? ((5 / 12) * rainDb(row)) / row.rain_db : 0);
// The filter's corner is within 0.8 %, and the reference's within 0.5 %. Noise reaches 4σ.
const scintillationDb = (row) => row.scintillation_sigma_db * (0.03 + 4 * sigmaShare(row));

/** The allowed error of each column. Cubics between knots are within 1 m, which is 3e-4° at 200 km. */
const TOLERANCES = {
  pass: () => 0,
  link: () => 0,
  time_s: () => 0,
  elevation_deg: () => 3e-4,
  azimuth_deg: (row) => 3e-4 / Math.cos((row.elevation_deg * Math.PI) / 180),
  range_km: (row) => 1e-3 + 3e-7 * row.range_km,
  range_rate_km_s: () => 5e-5,
  rain_rate_mm_h: (row) => 1e-4 * row.rain_rate_mm_h,
  free_space_db: () => 1e-4,
  gas_db: (row) => 1e-4 * row.gas_db,
  cloud_db: (row) => 1e-5 * row.cloud_db + 1e-9,
  rain_db: rainDb,
  scintillation_sigma_db: (row) => row.scintillation_sigma_db * sigmaShare(row),
  corner_hz: (row) => 1e-4 * row.corner_hz + 1e-5,
  scintillation_db: scintillationDb,
  attenuation_db: (row) => rainDb(row) + scintillationDb(row),
  path_gain_db: (row) => rainDb(row) + scintillationDb(row),
};

const threeLinks = [{ frequencyGhz: 27.5 }, { frequencyGhz: 19.7, tiltDeg: 90 }, { frequencyGhz: 40, tiltDeg: 0 }];
const wet = { weather: "rain" };

const CASES = {
  "800 km, three polarisations, weighted": { links: threeLinks },
  "200 km under a 5° mask": {
    station: { site: "singapore", minElevationDeg: 5 },
    orbit: { type: "circular", altitudeKm: 200, inclinationDeg: 30 },
    campaign: wet,
  },
  "goldhirsh at 0.1 Hz": { rain: { model: "goldhirsh" }, links: threeLinks, campaign: { ...wet, sampleRateHz: 0.1 } },
  "goldhirsh on a mountain": { station: { site: "white-sands" }, rain: { model: "goldhirsh" }, campaign: wet },
  "exactly overhead": {
    station: { site: "singapore", minElevationDeg: 60, climate: { latitudeDeg: 0 } },
    orbit: { type: "circular", altitudeKm: 500, inclinationDeg: 0 },
    campaign: { ...wet, sampleRateHz: 7 },
  },
  "a gale over many tiles": {
    orbit: { type: "geostationary", longitudeDeg: -130 },
    wind: { medianKmPerHour: 200, sigmaLn: 0.2 },
    campaign: { ...wet, sampleRateHz: 0.25, runSeconds: 4001 },
  },
  "a structure constant and a pinned atmosphere": {
    station: { site: "svalbard", antenna: { diameterM: 7.3, efficiency: 0.55 } },
    turbulence: { heightKm: 2.5, structureConstant: 2e-13, varyIntensity: false, growInRain: false },
    atmosphere: { temperatureK: 280, pressureHpa: 900, vapourKgPerM2: 20, cloudKgPerM2: 0.7 },
  },
  "placed cells and a pinned vapour density": {
    rain: {
      model: "cells",
      cells: [
        { eastKm: 1, northKm: -6, peakMmPerHour: 90, rho0Km: 1.2 },
        { eastKm: -1, northKm: 3, peakMmPerHour: 8, rho0Km: 6 },
        { eastKm: 0.5, northKm: 0, peakMmPerHour: 300, rho0Km: 0.1 },
      ],
    },
    wind: { towardDeg: 250 },
    atmosphere: { vapourGPerM3: 11 },
  },
  "the ends of the band": {
    station: { site: "louvain-la-neuve" },
    links: [4, 22.2, 55].map((frequencyGhz) => ({ frequencyGhz })),
  },
};

test.each(Object.entries(CASES))("the kernels match the float64 model: %s", async (_, sections) => {
  const scenario = scenarioWith(sections);
  const [plan, simulator] = [await makePlan(scenario), await createSimulator(scenario)];
  let deepestDb = 0;
  for (const pass of [0, 1, 2, 3, 4, 5, 6, 7, 8, 4294967294]) {
    const [table, rows] = [simulator.pass(pass), referencePass(plan, pass)];
    expect(table.numRows).toBe(rows.length);
    for (const [name, toleranceOf] of Object.entries(TOLERANCES)) {
      const values = column(table, name);
      const errorAt = (i) => {
        const error = Math.abs(values[i] - rows[i][name]);
        return name === "azimuth_deg" ? Math.min(error, 360 - error) : error;
      };
      const miss = rows.findIndex((row, i) => !(errorAt(i) <= toleranceOf(row)));
      expect(miss, `${name} of pass ${pass}: ${values[miss]} against ${rows[miss]?.[name]}`).toBe(-1);
    }
    deepestDb = Math.max(deepestDb, largest(column(table, "rain_db")));
  }
  expect(deepestDb).toBeGreaterThan(3);
});

test("the reference's generators give their authors' published sequences", () => {
  expect(Array.from({ length: 2 }, splitMix64(1234567n))).toEqual([6457827717110365317n, 3203168211198807973n]);
  expect(Array.from({ length: 3 }, xoshiro128PlusPlus([1, 2, 3, 4])).map((word) => word >>> 0)).toEqual([
    641, 1573767, 3222811527,
  ]);
});
