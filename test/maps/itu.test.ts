// Climates from ITU-R's own maps, against its validation examples and against ITU-Rpy.

import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { interpolate } from "../../src/base/numerics/interpolation.js";
import { createSimulator } from "../../src/index.js";
import { MAP_FILES } from "../../src/input/maps/catalogue.js";
import { mapClimates } from "../../src/input/maps/climates.js";
import { mapChecksums } from "../../src/input/maps/download.js";
import { stationClimate } from "../../src/input/scenario/station.js";
import { SITE_NAMES, siteClimate } from "../../src/input/sites.js";
import { rainDistribution } from "../../src/physics/climate/rain-distribution.js";
import { column, expectNear, largest, scenarioWith } from "../support/helpers.js";
import { REFERENCE_FOLDER, referenceText, validationRows } from "../support/reference-data.js";
import { referenceTest, slowReferenceTest } from "../support/shared.js";

const MAPS = join(REFERENCE_FOLDER, "itu-maps");
const TOLERANCE = 0.002;

afterEach(() => vi.unstubAllEnvs());

function validationChecks() {
  const cloudAt = ({ cloudLiquid }, percent) =>
    interpolate(
      cloudLiquid.map((row) => Math.log(row.percent)),
      cloudLiquid.map((row) => row.kgPerM2),
      Math.log(percent),
    );
  return [
    ["1510-1_temperature", (climate, row) => [climate.temperatureK, row.T]],
    ["453-14_Nwet", (climate, row) => [climate.wetRefractivity, row.Nwet]],
    ["837-7_rainfall_rate_probability", (climate, row) => [climate.rainPercent, row.p]],
    ["837-7_rainfall_rate", (climate, row) => [rainDistribution(climate).mmPerHourAt(row.p), row.Rp]],
    ["839-4_rain_height", (climate, row) => [climate.rainHeightKm, row.hr]],
    ["840-9_columnar_content_reduced_liquid", (climate, row) => [cloudAt(climate, row.p), row.Lred]],
  ].flatMap(([table, pair]) =>
    validationRows(table)
      .filter((row) => !table.startsWith("840") || row.p >= 5)
      .map((row) => ({ table, row, pair })),
  );
}

const EXTREMES = [
  [90, 0],
  [-90, 0],
  [88.9, 100],
  [88.875, 45],
  [23, 28],
  [-29.5, -70.25, 4000],
  [27.99, 86.93, 8848],
  [-27.5, -68.4, 0],
  [31.5, 35.5, -430],
];

/** Reading the maps takes a second, and any number of places can share one reading. */
async function readClimates(edition) {
  const groups = {
    examples: validationChecks().map(({ row }) => ({ latitudeDeg: row.lat, longitudeDeg: row.lon })),
    sites: SITE_NAMES.map((name) => siteClimate(name, edition)),
    seams: [179.999, 180, -179.999, -0.001, 0, 0.001].map((longitudeDeg) => ({ latitudeDeg: 5, longitudeDeg })),
    extremes: EXTREMES.map(([latitudeDeg, longitudeDeg, altitudeM]) => ({ latitudeDeg, longitudeDeg, altitudeM })),
  };
  const climates = await mapClimates(MAPS, Object.values(groups).flat(), edition);
  return Object.fromEntries(Object.entries(groups).map(([name, { length }]) => [name, climates.splice(0, length)]));
}

const readings = {};
const climatesOf = (edition) => (readings[edition] ??= readClimates(edition));

slowReferenceTest("climates match ITU-R's validation examples to 0.2 %", async () => {
  const checks = validationChecks();
  expect(checks.length).toBeGreaterThan(100);
  const climates = (await climatesOf(7)).examples;
  for (const [i, { table, row, pair }] of checks.entries())
    expectNear(...pair(climates[i], row), TOLERANCE, `${table} ${JSON.stringify(row)}`);
});

slowReferenceTest("the built-in sites are what the maps give, and match ITU-Rpy's to 0.2 %", async () => {
  for (const edition of [7, 5]) {
    const sites = SITE_NAMES.map((name) => siteClimate(name, edition));
    expect((await climatesOf(edition)).sites.map((climate, i) => ({ ...climate, name: SITE_NAMES[i] }))).toEqual(sites);
  }
  const near = (_, value) =>
    typeof value === "number"
      ? expect.toSatisfy((found) => Math.abs(found - value) <= TOLERANCE * Math.abs(value))
      : value;
  const reference = JSON.parse(referenceText("reference/site-climates.json"), near);
  expect(reference.map(({ name }) => siteClimate(name))).toEqual(reference);
  expect(reference).toHaveLength(5);
});

referenceTest("the checksums are those of the maps", () => {
  for (const { name, bytes, sha256 } of mapChecksums()) {
    const content = readFileSync(join(MAPS, name));
    expect([content.length, createHash("sha256").update(content).digest("hex")]).toEqual([bytes, sha256]);
  }
});

test("every map has a checksum", () => {
  expect(mapChecksums().map(({ name }) => name)).toEqual(MAP_FILES.map(({ name }) => name));
});

slowReferenceTest("two spellings of a longitude give one climate", async () => {
  vi.stubEnv("LEOFADE_MAPS", MAPS);
  const at = (longitudeDeg) => stationClimate({ latitudeDeg: -16.8, longitudeDeg, rainEdition: 5 });
  expect(await at(-180)).toEqual(await at(180));
  expect(await at(359.9)).toEqual(await at(-0.1));
  const sides = (await climatesOf(7)).seams;
  for (const i of [0, 2, 3, 5]) expectNear(sides[i].rainPercent, sides[i < 3 ? 1 : 4].rainPercent, 0.002);
});

slowReferenceTest("poles, deserts and mountains run, and stay finite", async () => {
  for (const edition of [7, 5]) {
    for (const climate of (await climatesOf(edition)).extremes) {
      const simulator = await createSimulator(scenarioWith({ station: { climate } }));
      const tables = [0, 1, 2, 3].map((pass) => simulator.pass(pass));
      const all = (name) => tables.flatMap((table) => column(table, name));
      expect(all("path_gain_db").every(Number.isFinite), climate.name).toBe(true);
      if (edition === 7 && [23, -29.5].includes(climate.latitudeDeg)) {
        expect(largest(all("rain_db"))).toBe(0);
        expect(simulator.warnings.join()).toMatch(/rainless|above the rain height/);
      }
    }
  }
});
