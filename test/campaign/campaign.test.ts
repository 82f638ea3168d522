import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { createSimulator, InputError, openRun, runCampaign } from "../../src/index.js";
import { SITE_NAMES } from "../../src/input/sites.js";
import { withExecutor } from "../../src/run/executors/with-executor.js";
import { makePlan } from "../../src/run/make-plan.js";
import { column, expectNear, fileHashes, mean, scenarioWith, scratchFolder } from "../support/helpers.js";
import { quickRun } from "../support/runs.js";
import { SLOW } from "../support/shared.js";

const TAMPA_WET_PROBABILITY = 0.05703;
const rainless = { site: "tampa", climate: { rainPercent: 0.002, rainRates: [] } };

describe("weather", () => {
  async function passesOf(weather, sections = {}, passes = 20000) {
    const out = scratchFolder();
    const campaign = { passes, weather, runSeconds: 1 };
    const result = await quickRun(scenarioWith({ orbit: { type: "fixed", elevationDeg: 40 }, campaign, ...sections }), {
      out,
      samples: false,
      report: false,
    });
    return { ...result, rows: (await (await openRun(out)).passes()).toArray() };
  }

  test("weighted makes 3 passes in 4 wet, and its weights restore the year", async () => {
    const { rows } = await passesOf("weighted");
    expectNear(mean(rows.map((row) => Number(row.wet))), 0.75, 0.02);
    expectNear(rows.find((row) => row.wet).weight, TAMPA_WET_PROBABILITY / 0.75, 1e-3);
    expectNear(rows.find((row) => !row.wet).weight, (1 - TAMPA_WET_PROBABILITY) / 0.25, 1e-3);
    const weightOf = (some) => some.reduce((total, row) => total + row.weight, 0);
    // Tampa's table: 41.5781 kg/m² of vapour is exceeded for 30 % of the year, and 0.084 kg/m² of cloud for 20 %.
    expectNear(weightOf(rows.filter((row) => row.vapour_kg_m2 > 41.5781)) / weightOf(rows), 0.3, 0.08);
    expectNear(weightOf(rows.filter((row) => row.cloud_kg_m2 > 0.084)) / weightOf(rows), 0.2, 0.1);
  });

  test.each([
    ["natural", TAMPA_WET_PROBABILITY, 0.12],
    ["rain", 1, 0],
    ["clear", 0, 0],
  ])("%s is wet with probability %d, at weight 1", async (weather, probability, tolerance) => {
    const { rows } = await passesOf(weather, {}, tolerance > 0 ? 20000 : 1000);
    expectNear(mean(rows.map((row) => Number(row.wet))), probability, tolerance);
    expect(rows.every((row) => row.weight === 1)).toBe(true);
  });

  test("a rainless site is dry at weight 1, with a warning", async () => {
    const { rows, warnings } = await passesOf("weighted", { station: rainless }, 1000);
    expect(rows.every((row) => !row.wet && row.weight === 1)).toBe(true);
    expect(warnings).toEqual([expect.stringContaining("rainless")]);
  });

  test("placed cells make every pass wet at weight 1, and conditional", async () => {
    const { rows, summary } = await passesOf("weighted", { rain: { model: "cells", cells: [] } }, 1000);
    expect(rows.every((row) => row.wet && row.weight === 1)).toBe(true);
    expect(summary).toMatchObject({ weather: "rain", conditional: true });
  });
});

test.each([8000, 1e5, 3e6])("linkSeconds: %d is met to 5 %", async (linkSeconds) => {
  const { summary } = await quickRun(scenarioWith({ campaign: { linkSeconds, weather: "clear", sampleRateHz: 0.1 } }));
  expectNear(summary.linkSeconds, linkSeconds, 0.05);
});

test("any allowed scenario gives finite samples that add up", SLOW, async () => {
  const between = (min, max) =>
    fc.oneof(
      fc.constantFrom(min, max),
      fc.integer({ min: 0, max: 1000 }).map((n) => min + ((max - min) * n) / 1000),
    );
  const scenarios = fc.record({
    station: fc.record({
      site: fc.constantFrom(...SITE_NAMES),
      minElevationDeg: between(5, 89),
      antenna: fc.record({ diameterM: between(0.01, 100) }),
      climate: fc.record({ latitudeDeg: between(-90, 90), rainHeightKm: between(0, 8) }),
    }),
    orbit: fc.oneof(
      fc.record({ type: fc.constant("circular"), altitudeKm: between(100, 25000), inclinationDeg: between(0, 180) }),
      fc.record({
        type: fc.constant("fixed"),
        elevationDeg: between(5, 90),
        azimuthDeg: between(-360, 360),
        rangeKm: between(100, 2e6),
      }),
    ),
    links: fc.array(fc.record({ frequencyGhz: between(4, 55), tiltDeg: between(0, 90) }), {
      minLength: 1,
      maxLength: 2,
    }),
    rain: fc.record({ model: fc.constantFrom("excell", "goldhirsh") }),
    wind: fc.record({ medianKmPerHour: between(0, 500), sigmaLn: between(0, 2) }),
    turbulence: fc.record({ heightKm: between(0.05, 20) }),
    atmosphere: fc.record(
      { temperatureK: between(180, 340), pressureHpa: between(250, 1100), vapourGPerM3: between(0, 60) },
      { requiredKeys: [] },
    ),
    campaign: fc.record({
      weather: fc.constant("rain"),
      sampleRateHz: between(0.1, 0.5),
      runSeconds: between(0.001, 3000),
    }),
  });
  const check = async (scenario) => {
    const simulator = await createSimulator(scenario).catch((error) => {
      fc.pre(!/mask/.test(error.message));
      throw error;
    });
    const table = simulator.pass(0);
    for (const name of table.schema.names) expect(column(table, name).every(Number.isFinite), name).toBe(true);
    const row = table.get(table.numRows - 1);
    expect(row.attenuation_db).toBeCloseTo(row.gas_db + row.cloud_db + row.rain_db + row.scintillation_db, 2);
    expect(row.path_gain_db).toBeCloseTo(-(row.free_space_db + row.attenuation_db), 2);
  };
  await fc.assert(fc.asyncProperty(scenarios, check), { seed: 1, numRuns: 60 });
});

describe("a run that stops short", () => {
  const long = scenarioWith({ campaign: { passes: 1e4 }, output: { columns: ["pass"] } });
  const runOnPool = (options) => quickRun(long, { threads: 2, ...options }, { partRows: 2048 });

  async function expectOnlyWholeFiles(out) {
    expect(JSON.parse(readFileSync(join(out, "manifest.json"), "utf8")).complete).toBe(false);
    expect(
      Object.keys(fileHashes(out)).filter(
        (name) => !/^(manifest\.json|\w+\.checkpoint|samples\/part-\d{6}\.arrow)$/.test(name),
      ),
    ).toEqual([]);
    await expect(openRun(out)).rejects.toThrow(/incomplete/);
  }

  test("by a signal rejects with its reason", async () => {
    const [out, controller] = [scratchFolder(), new AbortController()];
    const onProgress = ({ passesDone }) => passesDone > 0 && controller.abort(new Error("enough"));
    await expect(runOnPool({ out, signal: controller.signal, onProgress })).rejects.toThrow("enough");
    await expectOnlyWholeFiles(out);
  });

  test("by a signal that came first writes nothing", async () => {
    const out = join(scratchFolder(), "run");
    await expect(runOnPool({ out, signal: AbortSignal.abort() })).rejects.toThrow(/abort/);
    expect(existsSync(out)).toBe(false);
  });

  test("by a worker's failure rejects with that worker's error", async () => {
    const out = scratchFolder();
    const blockAPart = ({ passesDone }) =>
      passesDone === 0 && mkdirSync(join(out, "samples", "part-000002.arrow", "in-the-way"), { recursive: true });
    await expect(runOnPool({ out, onProgress: blockAPart })).rejects.toThrow(/part-000002/);
    await expectOnlyWholeFiles(out);
  });

  test("by a worker that cannot start rejects, and does not hang", async () => {
    const job = { module: "not a module", plan: await makePlan(long), samplesLock: undefined };
    await expect(withExecutor({ threads: 2 }, (pool) => pool.run(job).next())).rejects.toThrow(/WebAssembly/);
  });

  test("by an error in onProgress rejects with it", async () => {
    const onProgress = ({ passesDone }) => {
      if (passesDone > 0) throw new Error("mine");
    };
    await expect(runOnPool({ onProgress })).rejects.toThrow("mine");
  });
});

test("progress rises to the whole campaign", async () => {
  const reports = [];
  const { summary } = await runCampaign(scenarioWith({ campaign: { passes: 300 } }), {
    onProgress: (report) => reports.push(report),
  });
  const done = reports.map((report) => report.passesDone);
  expect(done).toEqual([...new Set(done)].sort((a, b) => a - b));
  expect(done.length).toBeGreaterThan(3);
  expect(reports.at(-1)).toEqual({ passesDone: 300, passes: 300, linkSecondsDone: summary.linkSeconds });
});

test("the built library exports six names, prints nothing and lets the process end", SLOW, () => {
  const program = `
    import * as leofade from "leofade";
    const { warnings } = await leofade.runCampaign(${JSON.stringify(scenarioWith({ station: rainless, campaign: { passes: 5 } }))});
    console.log(Object.keys(leofade).join(), warnings.length);`;
  const { stdout, stderr, status } = spawnSync(process.execPath, ["--input-type=module", "-e", program], {
    encoding: "utf8",
  });
  expect({ stdout, stderr, status }).toEqual({
    stdout: "InputError,compareScenarios,createSimulator,loadScenario,openRun,runCampaign 1\n",
    stderr: "",
    status: 0,
  });
});

test("bad arguments are InputErrors", async () => {
  for (const options of [{ threads: 0 }, { threads: 1.5 }, { out: "" }]) {
    await expect(runCampaign(scenarioWith(), options)).rejects.toThrow(InputError);
  }
  const simulator = await createSimulator(scenarioWith());
  for (const index of [-1, 0.5, 2 ** 32, "3"]) expect(() => simulator.pass(index)).toThrow(InputError);
});
