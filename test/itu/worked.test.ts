// Branches that ITU-R's single examples miss, for machines without its tables. The figures were worked from the
// Recommendations' formulas by a separate program, which matches the tables of P.838, P.676 and P.618 to 2e-7.

import { expect, test } from "vitest";
import { rainAttenuationDb } from "../../src/physics/itu/p618.js";
import { zenithGasDb } from "../../src/physics/itu/p676.js";
import { monthlyRain } from "../../src/physics/itu/p837.js";
import { rainCoefficients } from "../../src/physics/itu/p838.js";
import { expectNear } from "../support/helpers.js";

test.each([
  [4, 10, 90, 0.0002439824, 1.249888],
  [8, 40, 0, 0.003977924, 1.388581],
  [20, 0, 90, 0.09611121, 0.9846899],
  [30, 25, 70, 0.23117, 0.9197712],
  [55, 60, 45, 0.7580951, 0.7757647],
])("P.838 at %d GHz, %d° high and tilted by %d°", (frequencyGhz, elevationDeg, tiltDeg, k, alpha) => {
  const found = rainCoefficients(frequencyGhz, elevationDeg, tiltDeg);
  expectNear(found.k, k, 1e-6);
  expectNear(found.alpha, alpha, 1e-6);
});

// The station's height counts only from 20 GHz, and up to 4 km.
test.each([
  [22.2, 2.2, 780, 275, 4, 9, 0.3479986],
  [30, 0.5, 1000, 300, 20, 50, 0.5689713],
  [40, 5, 560, 260, 1, 2, 0.08516163],
  [55, 0, 1000, 288, 7.5, 20, 26.89529],
])("P.676 at %d GHz and %d km", (frequencyGhz, heightKm, dryPressureHpa, temperatureK, vapourGPerM3, kgPerM2, db) => {
  expectNear(zenithGasDb(frequencyGhz, { dryPressureHpa, temperatureK, vapourGPerM3 }, kgPerM2, heightKm), db, 1e-6);
});

// β is 0 beyond 36° of latitude and from 1 %, and has one more term below 25° of elevation.
test.each([
  [-10, 15, 0.1, { frequencyGhz: 20, rainDepthKm: 4.5, dbPerKm: 9 }, 39.87108],
  [25, 50, 0.003, { frequencyGhz: 30, rainDepthKm: 4, dbPerKm: 14 }, 75.70579],
  [5, 20, 2, { frequencyGhz: 30, rainDepthKm: 4.5, dbPerKm: 20 }, 9.435427],
  [60, 70, 0.01, { frequencyGhz: 12, rainDepthKm: 1.5, dbPerKm: 0.3 }, 0.6762],
])("P.618's rain at latitude %d°, %d° high, for %d per cent", (latitudeDeg, elevationDeg, percent, path, db) => {
  expectNear(rainAttenuationDb({ ...path, latitudeDeg, elevationDeg }, percent), db, 1e-6);
});

test("P.837-7 over a year with frozen months, and months that reach the limit of 70 %", () => {
  const months = Array.from({ length: 12 }, (_, i) => ({ rainfallMm: 400 - 30 * i, temperatureK: 264.15 + 3 * i }));
  const percentAbove = monthlyRain(months);
  expectNear(percentAbove(0), 35.09429, 1e-6);
  expectNear(percentAbove(1), 7.98003, 1e-6);
  expectNear(percentAbove(30), 0.02248417, 1e-6);
  expect(monthlyRain(months.map((month) => ({ ...month, rainfallMm: 0 })))(0)).toBe(0);
});
