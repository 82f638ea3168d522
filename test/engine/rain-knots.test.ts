// Most samples' rain is interpolated between knots. These fields are made to hide something between two of them.

import fc from "fast-check";
import { expect, test } from "vitest";
import { createSimulator } from "../../src/index.js";
import { makePlan } from "../../src/run/make-plan.js";
import { referencePath, shareOfRainTolerance } from "../reference/path.js";
import { column, largest, scenarioWith } from "../support/helpers.js";

async function worstShare(sections, passes) {
  const scenario = scenarioWith({ ...sections, output: { columns: ["rain_db"] } });
  const [plan, simulator] = [await makePlan(scenario), await createSimulator(scenario)];
  const { frequencyGhz, tiltDeg = 45 } = scenario.links[0];
  const shares = passes.map((pass) => {
    const found = column(simulator.pass(pass), "rain_db");
    const exact = referencePath(plan, pass).rainDb(frequencyGhz, tiltDeg);
    return largest(exact.map((db, i) => shareOfRainTolerance(found[i], db)));
  });
  return largest(shares);
}

const first = (count) => Array.from({ length: count }, (_, pass) => pass);
const cell = (eastKm, northKm, peakMmPerHour, rho0Km) => ({ eastKm, northKm, peakMmPerHour, rho0Km });
const placed = (...cells) => ({ model: "cells", cells });
const polar = (altitudeKm) => ({ type: "circular", altitudeKm, inclinationDeg: 90 });

/** The path points east, and a wind that differs from pass to pass carries the cells north across it. */
const crossing = (elevationDeg, ...cells) => ({
  orbit: { type: "fixed", elevationDeg, azimuthDeg: 90 },
  wind: { medianKmPerHour: 200, sigmaLn: 0.3, towardDeg: 0 },
  campaign: { runSeconds: 400 },
  rain: placed(...cells),
});

test.each([
  ["a weak cell that is narrower than a stride", crossing(30, cell(3, -6, 0.6, 1.5))],
  ["a cell that the tip only grazes", crossing(75, cell(4.09, -12, 0.55, 31))],
  ["a sharp peak that barely rises through a wide cell", crossing(60, cell(1, -6, 16, 0.3), cell(1, -6, 9, 1e4))],
  ["one cell leaving as the next arrives", crossing(80, cell(0.4, -2.95, 0.55, 31), cell(0.4, -8.87, 0.55, 31))],
])("%s is not missed", async (_, sections) => {
  expect(await worstShare(sections, first(150))).toBeLessThan(1);
});

// These are too rare to meet by chance. A search of 1e8 samples found them, with the guard against each left out.
test.each([
  ["a gap that opens between two cells", { orbit: { type: "fixed", elevationDeg: 52 } }, "afixed", [43036, 81731]],
  [
    "a gap at the end of the track",
    { station: { site: "singapore" }, orbit: { type: "fixed", elevationDeg: 80 } },
    1,
    [38650],
  ],
  ["a track that swings round", { station: { site: "singapore", minElevationDeg: 60 } }, "asing60", [127179, 166946]],
])("%s is not missed in a random field", async (_, sections, seed, passes) => {
  expect(await worstShare({ ...sections, campaign: { weather: "rain", seed } }, passes)).toBeLessThan(1);
});

test("a strong, narrow peak that rises through a strong, wide cell is not missed", async () => {
  const sections = {
    orbit: { type: "fixed", elevationDeg: 75.23, azimuthDeg: 132.3 },
    wind: { medianKmPerHour: 61.92 },
    campaign: { sampleRateHz: 1.099, seed: 197 },
    rain: placed(cell(3.711, -2.836, 293.3, 9.265), cell(-0.91, -2.311, 208.8, 0.8214)),
  };
  expect(await worstShare(sections, first(100))).toBeLessThan(1);
});

test("any cells, on any path and at any rate, are within the tolerance", async () => {
  const share = fc.noBias(fc.integer({ min: 0, max: 1000 })).map((step) => step / 1000);
  const between = (min, max) => share.map((t) => min + (max - min) * t);
  const spread = (min, max) => share.map((t) => min * (max / min) ** t);
  const anyCell = fc.tuple(between(-6, 6), between(-6, 6), spread(0.6, 300), spread(0.1, 10));
  const sections = fc.record({
    orbit: fc.oneof(
      spread(200, 2000).map(polar),
      between(10, 90).map((elevationDeg) => ({ type: "fixed", elevationDeg })),
    ),
    wind: fc.record({ medianKmPerHour: spread(1, 200) }),
    campaign: fc.record({ sampleRateHz: spread(0.1, 3) }),
    rain: fc.array(anyCell, { minLength: 1, maxLength: 5 }).map((all) => placed(...all.map((one) => cell(...one)))),
  });
  const check = async (drawn) => {
    expect(await worstShare(drawn, first(2))).toBeLessThan(1);
  };
  await fc.assert(fc.asyncProperty(sections, check), { seed: 1, numRuns: 40 });
});

test("cells that add are within the tolerance at 50 GHz, where a jump inside rain is least like one at its edge", async () => {
  const sections = { rain: { model: "goldhirsh" }, links: [{ frequencyGhz: 50 }], campaign: { weather: "rain" } };
  expect(await worstShare(sections, first(30))).toBeLessThan(1);
});

test("cells that add are within the tolerance at 55 GHz, where two of their edges nearly coincide", async () => {
  const sections = {
    rain: { model: "goldhirsh" },
    links: [{ frequencyGhz: 55, tiltDeg: 90 }],
    campaign: { weather: "rain", seed: "goldhirsh, Tampa, 800 km" },
  };
  expect(await worstShare(sections, [1546])).toBeLessThan(1);
});
