import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { InputError } from "../../src/index.js";
import { bicubic, bilinear } from "../../src/input/maps/grid.js";
import { readNpz } from "../../src/input/maps/npz.js";
import { siteClimate } from "../../src/input/sites.js";
import { makePlan } from "../../src/run/make-plan.js";
import { leofade } from "../support/command.js";
import { damagedBytes } from "../support/damage.js";
import { expectNear, scenarioWith, scratchFolder } from "../support/helpers.js";
import { npz, writeMaps, zip } from "../support/maps.js";
import { SLOW } from "../support/shared.js";

const clone = scratchFolder();
const folder = writeMaps(join(clone, "itur", "data"));
const PLACE = { latitudeDeg: 20.1, longitudeDeg: 30 };

afterEach(() => vi.unstubAllEnvs());

function planAt(station, maps = folder) {
  vi.stubEnv("LEOFADE_MAPS", maps);
  return makePlan(scenarioWith({ station: { ...PLACE, ...station } }));
}

test("a climate from even maps is the one worked by hand", async () => {
  const { scenario, warnings } = await planAt({ altitudeM: 1200 });
  const { climate } = scenario.station;
  expect(warnings).toEqual([]);
  expect(climate).toMatchObject({
    name: "20.1° N 30° E",
    rainHeightKm: 4.36,
    temperatureK: 289.95,
    wetRefractivity: 80,
  });
  // The US Standard Atmosphere has 877.18 hPa at 1200 m.
  expectNear(climate.pressureHpa, 877.18, 1e-5);
  expectNear(climate.waterVapour[4].gPerM3, 10 * Math.exp(-0.5), 1e-5);
  // 1200 mm a year, at a mean of 0.5874 exp(0.0883 × 20) = 3.43477 mm/h.
  expectNear(climate.rainPercent, (100 * 1200) / 3.43477 / 8766, 1e-5);
});

test("edition 5, the map's own ground and the user's keys are taken, from a clone of ITU-Rpy", async () => {
  const { scenario, warnings } = await planAt({ rainEdition: 5, climate: { rainHeightKm: 3 } }, clone);
  const { rainPercent, rainRates, ...climate } = scenario.station.climate;
  expect(climate).toMatchObject({ altitudeM: 200, rainHeightKm: 3 });
  expect(warnings[0]).toMatch(/No altitude is given, so the station is put at 200 m/);
  expectNear(rainPercent, 40 * (1 - Math.exp((-0.0079 * 600) / 40)), 1e-5);
  // The Recommendation solves for the rate in closed form.
  const [b, ln] = [1200 / (21797 * rainPercent), Math.log(0.01 / rainPercent)];
  const [A, B] = [1.09 * b, 1.09 + 26.02 * b * ln];
  expectNear(rainRates[4].mmPerHour, (-B + Math.sqrt(B * B - 4 * A * ln)) / (2 * A), 1e-5);
});

test("interpolation is exact for a plane and, by cubics, for a parabola, and skips gaps", () => {
  const gridOf = (f) => {
    const layout = { rows: 21, columns: 39, firstLatitudeDeg: 100, stepDeg: -10, firstLongitudeDeg: -10 };
    return {
      ...layout,
      values: new Float64Array(21 * 39).map((_, i) => f(100 - 10 * Math.floor(i / 39), 10 * (i % 39) - 10)),
    };
  };
  expect(
    bilinear(
      gridOf((y, x) => 2 * y + x),
      { latitudeDeg: -33, longitudeDeg: -26 },
    ),
  ).toBeCloseTo(268, 9);
  expect(
    bicubic(
      gridOf((y, x) => y * y + x * y),
      { latitudeDeg: -87, longitudeDeg: -4 },
    ),
  ).toBeCloseTo(87 * 87 - 87 * 356, 8);
  const gappy = gridOf((y) => (y === 80 ? Number.NaN : y));
  expect([83, 80].map((latitudeDeg) => bilinear(gappy, { latitudeDeg, longitudeDeg: 5 }))).toEqual([90, 70]);
});

const NAME = "839/v4_esa0height.npz";
const good = readFileSync(join(folder, NAME));

test.each([
  ["cut short", good.subarray(0, -30), /not a whole zip archive/],
  ["empty", "", /not a whole zip archive/],
  ["a web page", "<html>Sign in</html>", /not a whole zip archive/],
  ["with a wrong CRC", Buffer.from(good).fill(0, good.length - 61, good.length - 57), /its checksum is wrong/],
  ["of another shape", npz(3, 3, new Float64Array(9)), /not a grid of 121 by 241/],
  ["a zip bomb", zip("arr_0.npy", Buffer.alloc(3e7)), /not a whole zip archive/],
  ["of another archive", zip("notes.txt", Buffer.from("a")), /holds no arr_0\.npy/],
  ["full of NaN", npz(121, 241, new Float64Array(121 * 241).fill(Number.NaN)), /no value at the station/],
  ["full of nonsense", npz(121, 241, new Float64Array(121 * 241).fill(-999)), /rainHeightKm/],
])("a map that is %s is refused, with the command that mends it", async (_, content, message) => {
  writeFileSync(join(folder, NAME), content);
  const error = await planAt({ rainEdition: 5 }).catch((thrown) => thrown);
  writeFileSync(join(folder, NAME), good);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(/damaged.*"leofade maps download"/);
  expect(error.message).toMatch(message);
});

test("whatever its bytes, a map gives its own values or an InputError", SLOW, async () => {
  const values = new Float64Array(12).map((_, i) => Math.sin(i));
  const check = async (bytes) => {
    const result = await readNpz(bytes, 3, 4).catch((error) => error);
    if (!(result instanceof InputError)) expect(result).toEqual(values);
  };
  expect(await readNpz(npz(3, 4, values), 3, 4)).toEqual(values);
  await fc.assert(fc.asyncProperty(damagedBytes(npz(3, 4, values)), check), { seed: 9, numRuns: 1000 });
});

test("an ITU-Rpy without the newest cloud maps is told apart", async () => {
  const old = scratchFolder();
  cpSync(folder, old, { recursive: true });
  rmSync(join(old, "840"), { recursive: true });
  await expect(planAt({}, old)).rejects.toThrow(/lacks 840\/v9_l_5\.npz and 10 more\. An older ITU-Rpy/);
});

test("leofade climate prints a site, and JSON that a scenario takes with no maps", async () => {
  expect((await leofade(".", "climate", "White", "Sands")).stdout).toMatch(
    /^white-sands: latitude 32\.54°.*\n +0\.01 +28\.4\n.*P\.837-7/s,
  );
  expect(JSON.parse((await leofade(".", "climate", "tampa", "--rain-edition", "5", "--json")).stdout)).toEqual(
    siteClimate("tampa", 5),
  );
  vi.stubEnv("LEOFADE_MAPS", folder);
  const climate = JSON.parse(
    (await leofade(".", "climate", "--lat", "-20,5", "--lon", "-70", "--altitude-m", "0", "--json")).stdout,
  );
  expect(climate).toMatchObject({ latitudeDeg: -20.5, longitudeDeg: -70, altitudeM: 0 });
  vi.unstubAllEnvs();
  expect((await makePlan(scenarioWith({ station: { climate } }))).scenario.station.climate).toEqual(climate);
});

test.each([
  [["--lat", "10", "--lon", "20"], /"leofade maps download"/],
  [["--lat", "-97", "--lon", "20"], /--lat is -97.*swapped/],
  [["--lat", "10N", "--lon", "20"], /South and west are negative/],
  [["tampa", "--lat", "10"], /or else --lat and --lon/],
  [["--lat", "10", "--lon", "20", "--altitude-m", "4,200"], /no comma/],
  [["tamppa"], /Did you mean "tampa"/],
])("leofade climate %j is refused", async (args, message) => {
  expect(await leofade(".", "climate", ...args)).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringMatching(message),
  });
});
