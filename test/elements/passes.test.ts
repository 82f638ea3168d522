import { join } from "node:path";
import fc from "fast-check";
import { degreesLat, degreesLong, eciToGeodetic, gstime, sgp4 } from "satellite.js";
import { describe, expect, test } from "vitest";
import { createSimulator, InputError } from "../../src/index.js";
import { parseScenario } from "../../src/input/scenario/parse.js";
import { listPasses, makePlan } from "../../src/run/make-plan.js";
import { againstSgp4 } from "../reference/against-sgp4.js";
import { looker, recordsIn, scan } from "../reference/scan.js";
import { elementsScenario, LOW, POLAR } from "../support/elements.js";
import { column, largest, scenarioWith } from "../support/helpers.js";
import { REFERENCE_FOLDER, referenceText } from "../support/reference-data.js";
import { referenceTest, SLOW } from "../support/shared.js";

const TAMPA = { latitudeDeg: 28, longitudeDeg: -82.5, altitudeM: 3 };
const EPOCH_MS = Date.parse(LOW.EPOCH);
const CLEAR = { campaign: { weather: "clear" } };

const recordsOf = (sets) => recordsIn(JSON.stringify(sets));
const timeAt = (seconds) => new Date(EPOCH_MS + 1000 * seconds).toJSON();
const masked = (minElevationDeg, climate) => ({ station: { site: "tampa", minElevationDeg, climate }, ...CLEAR });

async function passesOf(scenario) {
  const { count, pass, warnings } = await listPasses(parseScenario(scenario));
  return { passes: Array.from({ length: count }, (_, i) => pass(i)), warnings };
}

async function expectAsSgp4(scenario, records) {
  const found = await againstSgp4(scenario, records);
  expect(found).toMatchObject({ missed: 0, invented: 0 });
  // The scan has whole seconds, and a pass starts up to 2 ms after its rise.
  expect(found.worstEndS).toBeLessThan(1.003);
  expect(found.worstAngleDeg).toBeLessThan(0.01);
  // As far along the path as 0.01° is across it.
  expect(found.worstRangeShare).toBeLessThan((0.01 * Math.PI) / 180);
  return found;
}

const expectSetsAsSgp4 = (sets, orbit, sections = CLEAR) =>
  expectAsSgp4(elementsScenario(sets, { start: LOW.EPOCH, ...orbit }, sections), recordsOf(sets));

const HIGH = {
  ...LOW,
  OBJECT_NAME: "HIGH",
  MEAN_MOTION: 1.0027,
  ECCENTRICITY: 0.0002,
  INCLINATION: 0.05,
  RA_OF_ASC_NODE: 250,
  BSTAR: 0,
};
const FALLING = {
  ...LOW,
  OBJECT_NAME: "FALLING",
  NORAD_CAT_ID: 903,
  MEAN_MOTION: 15.7,
  ECCENTRICITY: 0.0001,
  BSTAR: 0.05,
};
/** SGP4 gives this one up while it is still high, when drag takes its eccentricity below zero. */
const ABANDONED = { ...FALLING, MEAN_MOTION: 16.25, INCLINATION: 30, BSTAR: 0.002 };

describe("passes are those of a scan at 1 s, and samples those of SGP4", SLOW, () => {
  test.each([
    ["low orbits", [LOW, POLAR], 10, 1],
    ["a 70° mask", [{ ...LOW, INCLINATION: 28 }], 70, 3],
    ["a retrograde orbit", [{ ...LOW, INCLINATION: 150 }], 5, 1],
    ["a navigation orbit", [{ ...LOW, MEAN_MOTION: 2.0056 }], 10, 1],
    [
      "a Molniya orbit",
      [{ ...LOW, MEAN_MOTION: 2.006, ECCENTRICITY: 0.72, INCLINATION: 63.4, ARG_OF_PERICENTER: 270 }],
      10,
      1,
    ],
    ["a geostationary satellite", [HIGH], 10, 1],
    ["an inclined one that dips below the mask", [{ ...HIGH, INCLINATION: 14 }], 45, 1],
    ["an orbit that decays in the window", [FALLING], 5, 4],
    ["an orbit that SGP4 gives up", [ABANDONED], 5, 3],
  ])("for %s", async (_, sets, maskDeg, days) => {
    expect((await expectSetsAsSgp4(sets, { days }, masked(maskDeg))).passes).toBeGreaterThan(0);
  });

  const [first, second] = scan(recordsOf([LOW]).get(901), TAMPA, 10, EPOCH_MS, 1);

  test("for passes under way at both ends of the window", async () => {
    const [startS, endS] = [first.firstS + 30, second.lastS - 30];
    const orbit = { start: timeAt(startS), days: (endS - startS) / 86400 };
    expect((await expectSetsAsSgp4([LOW], orbit)).passes).toBe(2);
    const { passes } = await passesOf(elementsScenario([LOW], orbit));
    expect(passes[0].startTime).toBe(orbit.start);
    expect(Date.parse(passes[1].startTime) + 1000 * passes[1].durationS).toBeCloseTo(EPOCH_MS + 1000 * endS, -1);
  });

  test("for a pass of a few seconds, whose peak is listed", async () => {
    const lookAt = looker(recordsOf([LOW]).get(901), TAMPA);
    const seconds = Array.from({ length: 10 * (second.lastS - second.firstS) }, (_, i) => second.firstS + i / 10);
    const peakDeg = (largest(seconds.map((timeS) => lookAt(EPOCH_MS + 1000 * timeS).elevation)) * 180) / Math.PI;
    const [orbit, sections] = [{ start: timeAt(second.firstS - 1500), days: 0.04 }, masked(peakDeg - 0.005)];
    expect((await expectSetsAsSgp4([LOW], orbit, sections)).passes).toBe(1);
    const { passes } = await passesOf(elementsScenario([LOW], orbit, sections));
    expect(passes[0].durationS).toBeLessThan(10);
    expect(passes[0].maxElevationDeg).toBeCloseTo(peakDeg, 2);
  });

  test("for any orbit and station", async () => {
    const between = (min, max) => fc.noBias(fc.nat(1000)).map((n) => min + ((max - min) * n) / 1000);
    const orbits = fc.record({
      MEAN_MOTION: fc.oneof(between(0.5, 15), between(12, 15.5)),
      shape: fc.oneof(fc.constant(0), between(0, 1)),
      INCLINATION: between(0, 180),
      RA_OF_ASC_NODE: between(0, 360),
      ARG_OF_PERICENTER: between(0, 360),
    });
    let passes = 0;
    const check = async ({ shape, ...orbit }, latitudeDeg, maskDeg) => {
      const set = { ...LOW, ...orbit, ECCENTRICITY: shape * (1 - (orbit.MEAN_MOTION / 16) ** (2 / 3)) };
      const sections = { ...masked(maskDeg, { latitudeDeg }), campaign: { weather: "clear", sampleRateHz: 0.1 } };
      passes += (await expectSetsAsSgp4([set], { days: 0.5 }, sections)).passes;
    };
    await fc.assert(fc.asyncProperty(orbits, between(-90, 90), between(5, 30), check), { seed: 5, numRuns: 16 });
    expect(passes).toBeGreaterThan(10);
  });

  test.each([FALLING, ABANDONED])("where SGP4 fails in the middle of a pass, at $MEAN_MOTION a day", async (set) => {
    const lookAt = looker(recordsOf([set]).get(903), TAMPA);
    let endS = 0;
    while (lookAt(EPOCH_MS + 1000 * endS)) endS++;
    const place = groundPoint(set, endS - 1);
    const sections = masked(5, {
      latitudeDeg: place.latitudeDeg + 0.02,
      longitudeDeg: place.longitudeDeg,
      altitudeM: -500,
    });
    const scenario = elementsScenario([set], { start: timeAt(endS - 600), days: 0.02 }, sections);
    expect((await expectAsSgp4(scenario, recordsOf([set]))).passes).toBe(1);
  });

  for (const [file, start, every] of [
    ["starlink.tle", "2026-05-30", 1700],
    ["oneweb.tle", "2026-05-30", 170],
    ["geo.tle", "2026-05-30", 140],
    ["resource.tle", "2026-05-30", 40],
    ["resource.json", "2026-04-01", 40],
    ["stations.tle", "2020-12-15", 20],
  ]) {
    referenceTest(`for a sample of ${file}`, async () => {
      const records = new Map([...recordsIn(referenceText(`orbits/${file}`))].filter((_, i) => i % every === 0));
      const orbit = {
        type: "elements",
        file: join(REFERENCE_FOLDER, "orbits", file),
        satellites: [...records.keys()],
        start,
        days: 0.5,
      };
      expect((await expectAsSgp4(scenarioWith({ orbit, ...CLEAR }), records)).passes).toBeGreaterThan(0);
    });
  }
});

referenceTest("the five formats of the same sets give the same passes, to 1 s", async () => {
  const listOf = async (ending) =>
    (
      await passesOf(
        scenarioWith({
          orbit: { type: "elements", file: join(REFERENCE_FOLDER, `orbits/stations.${ending}`), days: 2 },
        }),
      )
    ).passes;
  const wanted = await listOf("json");
  expect(wanted.length).toBeGreaterThan(400);
  for (const ending of ["csv", "xml", "kvn"]) expect(await listOf(ending)).toEqual(wanted);
  const byNumber = (passes) => passes.toSorted((a, b) => a.catalogNumber - b.catalogNumber);
  const [fromTle, fromJson] = [byNumber(await listOf("tle")), byNumber(wanted)];
  expect(fromTle.map((pass) => pass.catalogNumber)).toEqual(fromJson.map((pass) => pass.catalogNumber));
  expect(
    largest(fromTle.map((pass, i) => Math.abs(Date.parse(pass.startTime) - Date.parse(fromJson[i].startTime)))),
  ).toBeLessThan(1000);
  expect(largest(fromTle.map((pass, i) => Math.abs(pass.durationS - fromJson[i].durationS)))).toBeLessThan(1);
});

/** Where the satellite is exactly overhead, by satellite.js. */
function groundPoint(set, timeS) {
  const { position } = sgp4(recordsOf([set]).get(set.NORAD_CAT_ID), timeS / 60);
  const { latitude, longitude } = eciToGeodetic(position, gstime(new Date(timeAt(timeS))));
  return { latitudeDeg: degreesLat(latitude), longitudeDeg: degreesLong(longitude) };
}

test("a pass exactly overhead is finite, and its rain continuous", async () => {
  const sections = {
    station: { site: "tampa", climate: groundPoint(LOW, 100) },
    rain: { model: "cells", cells: [{ eastKm: 0.5, northKm: 0.3, peakMmPerHour: 50, rho0Km: 2 }] },
    wind: { medianKmPerHour: 0 },
    campaign: { sampleRateHz: 10 },
  };
  const table = (await createSimulator(elementsScenario([LOW], {}, sections))).pass(0);
  expect(column(table, "elevation_deg")[1000]).toBeGreaterThan(89.999);
  for (const { name } of table.schema.fields) expect(column(table, name).every(Number.isFinite), name).toBe(true);
  const rain = column(table, "rain_db").slice(950, 1050);
  expect(rain[50]).toBeGreaterThan(10);
  expect(largest(rain.slice(1).map((db, i) => Math.abs(db - rain[i])))).toBeLessThan(0.05);
});

test("a satellite that stays up is cut into runs, which join", async () => {
  const { passes } = await passesOf(elementsScenario([HIGH], { days: 0.5 }, { campaign: { runSeconds: 20000 } }));
  expect(passes.map(({ startTime, durationS }) => [startTime, durationS])).toEqual([
    [timeAt(0), 20000],
    [timeAt(20000), 20000],
    [timeAt(40000), 3200],
  ]);
});

describe("a satellite that decays", () => {
  test("in the window has no later passes, and is named", async () => {
    const { passes, warnings } = await passesOf(elementsScenario([LOW, FALLING], { days: 29 }));
    const lookAt = looker(recordsOf([FALLING]).get(903), TAMPA);
    const [, time] = /FALLING \(903\) by (.{19}) UTC/.exec(warnings.join());
    const endMs = Date.parse(`${time}Z`);
    expect([lookAt(endMs - 1000), lookAt(endMs + 2000)]).toEqual([expect.anything(), undefined]);
    const starts = (name) =>
      passes.filter(({ satellite }) => satellite === name).map(({ startTime }) => Date.parse(startTime));
    expect(largest(starts("FALLING"))).toBeLessThan(endMs);
    expect(largest(starts(LOW.OBJECT_NAME))).toBeGreaterThan(endMs + 20 * 86_400_000);
  });

  test("before the window has none, though SGP4 gives positions again", async () => {
    const record = recordsOf([FALLING]).get(903);
    const gives = Array.from({ length: 400 }, (_, day) => sgp4(record, 1440 * day) !== null);
    const revival = gives.indexOf(true, gives.indexOf(false));
    expect(revival).toBeGreaterThan(0);
    const start = timeAt(86400 * revival);
    const { passes, warnings } = await passesOf(elementsScenario([LOW, FALLING], { start }));
    expect(new Set(passes.map(({ satellite }) => satellite))).toEqual(new Set([LOW.OBJECT_NAME]));
    expect(warnings.join()).toMatch(/decay.*FALLING \(903\)/);
    await expect(makePlan(elementsScenario([FALLING], { start }))).rejects.toThrow(
      /no satellite is left.*FALLING \(903\)/,
    );
  });
});

test.each([
  [
    "an orbit that never clears the mask",
    [{ ...LOW, INCLINATION: 2 }],
    {},
    /TEST SAT \(A\) \(901\) never rises above the mask of 10°/,
  ],
  ["a geostationary satellite below the horizon", [{ ...HIGH, RA_OF_ASC_NODE: 70 }], {}, /HIGH \(901\) never rises/],
  ["an orbit inside the Earth", [{ ...LOW, MEAN_MOTION: 17.9 }], {}, /no satellite is left/],
  ["too many runs", [HIGH], { campaign: { runSeconds: 0.01 } }, /more than 10000000 passes.*runSeconds/],
  ["too many rows", [HIGH], { campaign: { runSeconds: 86400, sampleRateHz: 1000 } }, /86400000 rows in one pass/],
])("%s is refused", async (_, sets, sections, message) => {
  const error = await makePlan(elementsScenario(sets, { days: 60 }, sections)).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});

test("any element set gives finite samples or an InputError", SLOW, async () => {
  const among = (...values) => fc.constantFrom(...values);
  const sets = fc.record({
    MEAN_MOTION: among(0.01, 0.1, 1.0027, 2, 6.4, 12, 16, 16.6, 17, 18),
    ECCENTRICITY: among(0, 0, 1e-7, 0.01, 0.3, 0.74, 0.97, 0.9999999),
    INCLINATION: among(0, 28, 63.4349, 90, 180),
    BSTAR: among(0, 1e-4, 0.05, -0.05, 1, 1000, -1000),
  });
  let flown = 0;
  const check = async (set, start) => {
    const simulator = await createSimulator(
      elementsScenario([{ ...LOW, ...set }], { start }, { campaign: { sampleRateHz: 0.1 } }),
    ).catch((error) => {
      if (!(error instanceof InputError)) throw error;
    });
    for (const table of simulator ? [0, 1, 50].map((pass) => simulator.pass(pass)) : []) {
      flown++;
      for (const { name } of table.schema.fields) expect(column(table, name).every(Number.isFinite), name).toBe(true);
    }
  };
  await fc.assert(fc.asyncProperty(sets, among(undefined, undefined, "2026-02-20", "2027-03-01"), check), {
    seed: 6,
    numRuns: 120,
  });
  expect(flown).toBeGreaterThan(30);
});

test("a long search tells of its progress, and can be stopped", async () => {
  const sets = Array.from({ length: 2000 }, (_, i) => ({ ...LOW, NORAD_CAT_ID: i }));
  const [controller, seen] = [new AbortController(), []];
  const onSearch = (done, total) => {
    seen.push([done, total]);
    controller.abort(new Error("enough"));
  };
  await expect(makePlan(elementsScenario(sets, { days: 60 }), { signal: controller.signal, onSearch })).rejects.toThrow(
    "enough",
  );
  expect(seen).toEqual([[expect.any(Number), 2000]]);
});
