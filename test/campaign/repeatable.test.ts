import { expect, test } from "vitest";
import { createSimulator, openRun } from "../../src/index.js";
import { column, fileHashes, scenarioWith, scratchFolder } from "../support/helpers.js";
import { quickRun } from "../support/runs.js";

const scenario = scenarioWith({
  links: [{ frequencyGhz: 20 }, { frequencyGhz: 27.5 }],
  campaign: { passes: 91, seed: "run-a" },
});

/** About 30 parts, which is enough to start five threads. */
const SMALL_PARTS = { partRows: 4096 };

async function written(input, options = {}) {
  const out = scratchFolder();
  await quickRun(input, { out, report: false, ...options }, SMALL_PARTS);
  return out;
}

const folder = await written(scenario, { threads: 1 });
const hashes = fileHashes(folder);

test.each([2, 5])("the same seed gives the same bytes on 1 and %d threads", async (threads) => {
  expect(Object.keys(hashes).filter((name) => name.startsWith("samples/")).length).toBeGreaterThan(5);
  expect(fileHashes(await written(scenario, { threads }))).toEqual(hashes);
});

test("the manifest's scenario makes the same run again", async () => {
  expect(fileHashes(await written((await openRun(folder)).manifest.scenario))).toEqual(hashes);
});

test("leaving out the samples, or all files, changes no statistic", async () => {
  const without = fileHashes(await written(scenario, { samples: false }));
  const others = Object.entries(hashes).filter(([name]) => !name.startsWith("samples/"));
  expect(without).toEqual({ ...Object.fromEntries(others), "manifest.json": expect.any(String) });
  expect((await quickRun(scenario, {}, SMALL_PARTS)).summary).toEqual((await openRun(folder)).summary);
});

test("a simulator makes any pass as the campaign wrote it, in any order", async () => {
  const simulator = await createSimulator(scenario);
  const tables = new Map([90, 0, 41].map((pass) => [pass, simulator.pass(pass)]));
  for await (const batch of (await openRun(folder)).samples()) {
    const passes = batch.getChild("pass").toArray();
    for (const [pass, table] of tables) {
      if (!passes.includes(pass)) continue;
      const rows = batch.slice(passes.indexOf(pass), passes.lastIndexOf(pass) + 1);
      for (const name of table.schema.names) expect(column(rows, name), name).toEqual(column(table, name));
      tables.delete(pass);
    }
  }
  expect(tables.size).toBe(0);
});

const passOf = async (sections) => (await createSimulator(scenarioWith(sections))).pass(5);

test("seeds are distinct, even those that seedrandom alone would confuse", async () => {
  const seeds = [0, 1, 11, 1.5, -1, "", "a", "aa", "run-a", "O", "я"];
  const ranges = await Promise.all(
    seeds.map(async (seed) => (await passOf({ campaign: { seed } })).get(0).scintillation_db),
  );
  expect(new Set(ranges).size).toBe(seeds.length);
});

test("another rain model leaves the geometry, wind and noise as they were", async () => {
  const common = { campaign: { weather: "rain" }, turbulence: { growInRain: false } };
  const [excell, goldhirsh] = [await passOf(common), await passOf({ ...common, rain: { model: "goldhirsh" } })];
  for (const name of ["azimuth_deg", "corner_hz", "scintillation_db"])
    expect(column(goldhirsh, name)).toEqual(column(excell, name));
  expect(column(goldhirsh, "rain_db")).not.toEqual(column(excell, "rain_db"));
});

test("a link is the same alone as among 16", async () => {
  const campaign = { weather: "rain" };
  const links = Array.from({ length: 16 }, (_, i) => ({ frequencyGhz: i === 15 ? 27.5 : 4 + 3.5 * i, tiltDeg: 3 * i }));
  const [alone, among] = [await passOf({ campaign }), await passOf({ campaign, links })];
  expect(among.numRows).toBe(16 * alone.numRows);
  expect(column(among, "path_gain_db").slice(-alone.numRows)).toEqual(column(alone, "path_gain_db"));
  expect(column(among, "link").at(-1)).toBe(15);
});

test("which samples a link integrates, and which it interpolates, does not depend on the others", async () => {
  const simulatorOf = (...frequencies) => {
    const links = frequencies.map((frequencyGhz) => ({ frequencyGhz }));
    return createSimulator(scenarioWith({ campaign: { weather: "rain" }, links, output: { columns: ["rain_db"] } }));
  };
  const [alone, beside] = [await simulatorOf(20), await simulatorOf(20, 50)];
  for (let pass = 0; pass < 300; pass++) {
    const rainDb = column(alone.pass(pass), "rain_db");
    expect(column(beside.pass(pass), "rain_db").slice(0, rainDb.length), `pass ${pass}`).toEqual(rainDb);
  }
});
