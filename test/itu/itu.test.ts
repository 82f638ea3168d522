import { describe, expect, test } from "vitest";
import { wetRefractivity } from "../../src/physics/itu/p453.js";
import { apertureAveraging, rainAttenuationDb, scintillationSigmaDb } from "../../src/physics/itu/p618.js";
import { oxygenDbPerKm, vapourDbPerKm, zenithGasDb, zenithVapourDb } from "../../src/physics/itu/p676.js";
import { rainCoefficients } from "../../src/physics/itu/p838.js";
import { cloudDbPerKgPerM2 } from "../../src/physics/itu/p840.js";
import { fadeFactor } from "../reference/deepening.js";
import { expectNear } from "../support/helpers.js";
import { validationRows } from "../support/reference-data.js";
import { referenceTest } from "../support/shared.js";

const sine = (degrees) => Math.sin((degrees * Math.PI) / 180);

function scintillationFadeDb({ f, el, p, D, eta }, nWet) {
  const g = apertureAveraging(f, sine(el), { diameterM: D, efficiency: eta }, 1000);
  return scintillationSigmaDb(f, sine(el), nWet, g) * fadeFactor(p);
}

/** `pairsOf` gives a row's [found, wanted] pairs. */
function matchesTable(name, leastPairs, pairsOf) {
  referenceTest(`${name} to 1e-4`, () => {
    const pairs = validationRows(name).flatMap(pairsOf);
    expect(pairs.length).toBeGreaterThanOrEqual(leastPairs);
    for (const [found, wanted] of pairs) expectNear(found, wanted, 1e-4);
  });
}

describe("ITU-R validation tables", () => {
  matchesTable("838-3_rain_specific_attenuation", 192, (row) => {
    const { k, alpha } = rainCoefficients(row.f, row.el, row.tau);
    return [
      [k, row.k],
      [alpha, row.alpha],
      [k * row.R ** alpha, row.gamma_r],
    ];
  });

  matchesTable("676-12_gamma", 700, (row) => {
    const air = { dryPressureHpa: row.P, temperatureK: row.T, vapourGPerM3: row.rho };
    return [
      [oxygenDbPerKm(row.f, air), row.gamma0],
      [vapourDbPerKm(row.f, air), row.gammaw],
    ];
  });

  matchesTable("676-12_zenith_attenuation", 64, (row) => [[zenithVapourDb(row.f, row.V_t, row.h), row.Aw]]);

  matchesTable("676-12_A_gas", 64, (row) => {
    const air = { dryPressureHpa: row.P, temperatureK: row.T, vapourGPerM3: row.rho };
    return [[zenithGasDb(row.f, air, row.V_t, row.h) / sine(row.el), row.A_gas]];
  });

  // The table of liquid columns covers 17 of these rows.
  matchesTable("840-9_cloud_attenuation", 17, (row) =>
    validationRows("840-9_columnar_content_reduced_liquid")
      .filter(({ lat, lon, p }) => lat === row.lat && lon === row.lon && p === row.p)
      .map(({ Lred }) => [(cloudDbPerKgPerM2(row.f) * Lred) / sine(row.el), row.Ac]),
  );

  matchesTable("618-14_A_rain", 64, ({ f, el, tau, lat, Ls, R001, p, A_rain }) => {
    const { k, alpha } = rainCoefficients(f, el, tau);
    const path = { frequencyGhz: f, elevationDeg: el, latitudeDeg: lat, rainDepthKm: Ls * sine(el) };
    return [[rainAttenuationDb({ ...path, dbPerKm: k * R001 ** alpha }, p), A_rain]];
  });

  matchesTable("618-14_A_sci", 40, (row) =>
    validationRows("453-14_Nwet")
      .filter(({ lat, lon }) => lat === row.lat && lon === row.lon)
      .map(({ Nwet }) => [scintillationFadeDb(row, Nwet), row.A_scin]),
  );
});

describe("single figures from ITU-R's validation examples", () => {
  test("rain", () => {
    const { k, alpha } = rainCoefficients(14.25, 31.07699124, 0);
    expectNear(k, 0.03975488, 1e-6);
    expectNear(alpha, 1.12418043, 1e-6);
  });

  test("gas", () => {
    const air = { dryPressureHpa: 1009.485612, temperatureK: 283.6108756, vapourGPerM3: 13.79653679 };
    expectNear(zenithGasDb(14.25, air, 33.72946527, 0.031382984) / sine(31.07699124), 0.226874038, 1e-5);
  });

  test("cloud", () => {
    expectNear((cloudDbPerKgPerM2(30) * 0.0877674171) / sine(75), 0.0643180997, 1e-6);
  });

  test("scintillation", () => {
    expectNear(scintillationFadeDb({ f: 14.25, el: 31.076991, p: 1, D: 1, eta: 0.65 }, 50.38926222), 0.26193189, 1e-6);
  });
});

test("a large dish averages scintillation down to nothing, and never to NaN", () => {
  const factors = Array.from({ length: 4000 }, (_, i) =>
    apertureAveraging(30, 1, { diameterM: 0.01 + i / 200, efficiency: 0.65 }, 1000),
  );
  expect(factors).toEqual(factors.toSorted((a, b) => b - a));
  expect(factors.every(Number.isFinite)).toBe(true);
  expect(factors.at(-1)).toBe(0);
});

test("N_wet of the standard atmosphere is about 47.5", () => {
  // 7.5 g/m³ at 288.15 K is 9.973 hPa: 72 × 9.973 / 288.15 + 3.75e5 × 9.973 / 288.15².
  expectNear(wetRefractivity(7.5, 288.15), 47.534, 1e-4);
});
