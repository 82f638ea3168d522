import { ecfToLookAngles, eciToEcf, geodeticToEcf } from "satellite.js";
import { describe, expect, test } from "vitest";
import { createSimulator } from "../../src/index.js";
import { drawTrack } from "../../src/physics/orbit/orbit.js";
import { makePlan } from "../../src/run/make-plan.js";
import { uniforms } from "../reference/random.js";
import { column, expectNear, largest, mean, scenarioWith } from "../support/helpers.js";
import { SLOW } from "../support/shared.js";

const DEG = Math.PI / 180;
const stationAt = (latitudeDeg, minElevationDeg = 10) => ({ site: "tampa", minElevationDeg, climate: { latitudeDeg } });

/** Flies the orbit through evenly spread nodes, one revolution each, and looks with satellite.js. */
function flyRevolutions(latitudeDeg, maskDeg, altitudeKm, inclinationDeg) {
  const [nodes, steps] = [1500, 500];
  const radiusKm = 6378.137 + altitudeKm;
  const periodS = 2 * Math.PI * Math.sqrt(radiusKm ** 3 / 398600.4418);
  const station = { latitude: latitudeDeg * DEG, longitude: 0, height: 0.003 };
  const seen = { rises: 0, elevations: [] };
  for (let node = 0; node < nodes; node++) {
    let wasUp = true;
    for (let step = 0; step <= steps; step++) {
      const u = (2 * Math.PI * (step + ((node * 0.618034) % 1))) / steps;
      const [x, along] = [radiusKm * Math.cos(u), radiusKm * Math.sin(u)];
      const inertial = { x, y: along * Math.cos(inclinationDeg * DEG), z: along * Math.sin(inclinationDeg * DEG) };
      const earthAngle = (2 * Math.PI * node) / nodes + (7.292115e-5 * periodS * u) / (2 * Math.PI);
      const elevationDeg = ecfToLookAngles(station, eciToEcf(inertial, earthAngle)).elevation / DEG;
      const isUp = elevationDeg >= maskDeg;
      if (isUp && step > 0) seen.elevations.push(elevationDeg);
      if (isUp && !wasUp) seen.rises++;
      wasUp = isUp;
    }
  }
  return {
    passesPerDay: ((seen.rises / nodes) * 86400) / periodS,
    meanPassS: (seen.elevations.length * periodS) / steps / seen.rises,
    meanElevationDeg: mean(seen.elevations),
  };
}

describe("circular passes have the long-run statistics of a satellite flown round and round", SLOW, () => {
  test.each([
    [28, 10, 800, 90],
    [50.67, 10, 550, 53],
    [-35, 5, 1200, 120],
    [78.23, 10, 700, 98],
    [90, 20, 800, 86],
    [1.35, 10, 8062, 0],
    [45, 5, 23222, 56],
  ])("latitude %d°, mask %d°, %d km, inclined %d°", async (latitudeDeg, maskDeg, altitudeKm, inclinationDeg) => {
    const flown = flyRevolutions(latitudeDeg, maskDeg, altitudeKm, inclinationDeg);
    const orbit = { type: "circular", altitudeKm, inclinationDeg };
    const { model } = await makePlan(scenarioWith({ station: stationAt(latitudeDeg, maskDeg), orbit }));
    expectNear(model.orbit.passesPerDay, flown.passesPerDay, 0.01);
    expectNear(model.orbit.meanPassS, flown.meanPassS, 0.01);

    const uniform = uniforms(1n);
    const tracks = Array.from({ length: 20000 }, () => drawTrack(model.orbit, uniform));
    const meanPassS = mean(tracks.map((track) => track.durationS));
    const elevationSeconds = tracks.map(({ durationS, stateAt }, i) => {
      const { eastKm, northKm, upKm } = stateAt(durationS * ((i * 0.618034) % 1));
      return (durationS * Math.atan2(upKm, Math.hypot(eastKm, northKm))) / DEG;
    });
    expectNear(meanPassS, flown.meanPassS, 0.015);
    expectNear(mean(elevationSeconds) / meanPassS, flown.meanElevationDeg, 0.015);
  });
});

test("an equatorial pass over the equator has its closed-form length and goes from west to east", async () => {
  const station = { site: "tampa", climate: { latitudeDeg: 0, altitudeM: 0 } };
  const scenario = scenarioWith({ station, orbit: { type: "circular", altitudeKm: 800, inclinationDeg: 0 } });
  const table = (await createSimulator({ ...scenario, campaign: { sampleRateHz: 10 } })).pass(0);
  const reachRad = Math.acos((6378.137 / 7178.137) * Math.cos(10 * DEG)) - 10 * DEG;
  const radPerS = Math.sqrt(398600.4418 / 7178.137 ** 3) - 7.292115e-5;
  expect(Math.abs(table.numRows / 10 - (2 * reachRad) / radPerS)).toBeLessThan(0.06);
  expect(largest(column(table, "range_km").map((km) => -km))).toBeCloseTo(-800, 2);
  expect(column(table, "azimuth_deg")[0]).toBeCloseTo(270, 3);
  expect(column(table, "azimuth_deg").at(-1)).toBeCloseTo(90, 3);
});

test.each([5, 70, 89])("every sample is above a mask of %d°, and the first is on it", async (maskDeg) => {
  const simulator = await createSimulator(
    scenarioWith({ station: stationAt(45, maskDeg), campaign: { sampleRateHz: 2 } }),
  );
  for (let pass = 0; pass < 200; pass++) {
    const elevations = column(simulator.pass(pass), "elevation_deg");
    expect(Math.min(...elevations)).toBeGreaterThanOrEqual(maskDeg);
    expect(elevations[0]).toBeLessThan(maskDeg + 0.001);
  }
});

test("half of a polar orbit's passes fly north", async () => {
  const { model } = await makePlan(scenarioWith());
  const uniform = uniforms(2n);
  const northward = Array.from({ length: 10000 }, () =>
    Number(drawTrack(model.orbit, uniform).stateAt(0).northKmPerS > 0),
  );
  expectNear(mean(northward), 0.5, 0.04);
});

test("ACTS, at 100° W, stands 52° high and 214° round from Tampa", async () => {
  const table = (await createSimulator(scenarioWith({ orbit: { type: "geostationary", longitudeDeg: -100 } }))).pass(0);
  const { x, y, z } = geodeticToEcf({ latitude: 28 * DEG, longitude: -82.5 * DEG, height: 0.003 });
  const rangeKm = Math.hypot(42164.17 * Math.cos(-100 * DEG) - x, 42164.17 * Math.sin(-100 * DEG) - y, z);
  expect(table.numRows).toBe(1200);
  for (const row of [table.get(0), table.get(1199)]) {
    expect(row.elevation_deg).toBeCloseTo(52, 0);
    expect(row.azimuth_deg).toBeCloseTo(214, 0);
    expect(row.range_km).toBeCloseTo(rangeKm, 1);
    expect(Math.abs(row.range_rate_km_s)).toBe(0);
  }
});
