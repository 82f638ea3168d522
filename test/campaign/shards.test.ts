import { cpSync, existsSync, mkdirSync, rmSync, statSync, symlinkSync, truncateSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { partsOf, spanOf } from "../../src/engine/plan/parts.js";
import { InputError, openRun } from "../../src/index.js";
import { settingsOf } from "../../src/output/report/write-report.js";
import { mergeShards, planMerge } from "../../src/run/campaign/merge.js";
import { runShard } from "../../src/run/campaign/run-plan.js";
import { withExecutor } from "../../src/run/executors/with-executor.js";
import { makePlan } from "../../src/run/make-plan.js";
import { leofade, leofadeWith } from "../support/command.js";
import { elementsScenario, LOW, POLAR } from "../support/elements.js";
import { showers, writeGrid } from "../support/grids.js";
import {
  copyOf,
  editJson,
  fileHashes,
  flipByte,
  scenarioFile,
  scenarioWith,
  scratchFolder,
} from "../support/helpers.js";
import { quickRun } from "../support/runs.js";
import { SLOW } from "../support/shared.js";

const output = { columns: ["pass", "attenuation_db"] };
const links = [{ frequencyGhz: 20 }, { frequencyGhz: 27.5 }];
const SCENARIO = scenarioWith({ links, campaign: { passes: 20 }, output });

/** Cuts SCENARIO into parts of about two passes. */
const PART_ROWS = 2560;

async function shard(scenario, index, count, { partRows = PART_ROWS, ...options } = {}) {
  const [plan, { out = scratchFolder(), threads }] = [await makePlan(scenario, { partRows }), options];
  await withExecutor({ threads, tuning: { inThisThread: threads === undefined } }, (executor) =>
    runShard(executor, plan, { index, count }, { ...options, out }),
  );
  return out;
}

async function shards(scenario, count, options) {
  const folders = [];
  for (let index = 0; index < count; index++) folders.push(await shard(scenario, index, count, options));
  return folders;
}

async function merged(folders, options = {}) {
  const { out = scratchFolder() } = options;
  await mergeShards(await planMerge(folders), settingsOf({ report: false, ...options, out }));
  return out;
}

async function hashesOfOneRun(scenario, { partRows = PART_ROWS, ...options } = {}) {
  const out = scratchFolder();
  await quickRun(scenario, { out, report: false, ...options }, { partRows });
  return fileHashes(out);
}

const three = [];
beforeAll(async () => {
  // One shard is made in this thread, and the others on pools of one and two threads.
  for (const [index, threads] of [undefined, 1, 2].entries()) three.push(await shard(SCENARIO, index, 3, { threads }));
});

test("shards hold every part once, in order, and differ in size by one at most", () => {
  const check = (parts, count) => {
    const dealt = Array.from({ length: count }, (_, index) => partsOf(spanOf({ parts }, { index, count })));
    expect(dealt.flat()).toEqual([...Array(parts).keys()]);
    expect(dealt.every(({ length }) => Math.abs(length - parts / count) < 1)).toBe(true);
  };
  fc.assert(fc.property(fc.integer({ min: 1, max: 300 }), fc.integer({ min: 1, max: 50 }), check), { seed: 1 });
});

describe("merged shards have the bytes of one run", () => {
  test("in any order, report and all, and are left as they were", async () => {
    const before = three.map(fileHashes);
    const out = await merged([three[2], three[0], three[1]], { report: true });
    expect(fileHashes(out)).toEqual(await hashesOfOneRun(SCENARIO, { report: true }));
    expect(statSync(join(out, "samples", "part-000000.arrow")).nlink).toBe(1);
    expect(three.map(fileHashes)).toEqual(before);
  });

  const fixed = { orbit: { type: "fixed", elevationDeg: 40 }, campaign: { passes: 80_000, runSeconds: 20 } };

  async function expectAsOneRun(scenario, count, options) {
    const out = await merged(await shards(scenario, count, options));
    expect(fileHashes(out)).toEqual(await hashesOfOneRun(scenario, options));
  }

  test("without samples", SLOW, () => expectAsOneRun(scenarioWith(fixed), 3, { samples: false, partRows: 40_000 }));

  test.each([
    ["with more shards than parts", () => scenarioWith({ campaign: { passes: 8 } }), 4, {}],
    ["with one shard", () => scenarioWith({ campaign: { passes: 1 } }), 1, {}],
    ["on real satellites", () => elementsScenario([LOW, POLAR], {}, { campaign: { passes: 20 }, output }), 2, {}],
  ])("%s", (_, make, count, options) => expectAsOneRun(make(), count, options));

  test("when their radar grids, which too few passes met, are gone", async () => {
    const rateAt = (x, y) => (x < 3 && y < 3 ? 1 + showers(x, y) : 0);
    const file = writeGrid(join(scratchFolder(), "grid.asc"), { columns: 200, rows: 200 }, rateAt);
    const scenario = scenarioWith({ rain: { model: "radar", files: [file] }, campaign: { passes: 200 }, output });
    const parts = { partRows: 32_768 };
    const [folders, wanted] = [await shards(scenario, 2, parts), await hashesOfOneRun(scenario, parts)];
    rmSync(file);
    expect(fileHashes(await merged(folders))).toEqual(wanted);
  });

  test("when one was stopped and resumed, which leaves it as if unbroken", async () => {
    const [out, controller] = [scratchFolder(), new AbortController()];
    const onProgress = ({ passesDone }) => passesDone > 0 && controller.abort(new Error("stop"));
    await expect(shard(SCENARIO, 1, 3, { out, signal: controller.signal, onProgress })).rejects.toThrow("stop");
    await expect(merged([three[0], out, three[2]])).rejects.toThrow(/shard 1\/3, is incomplete.*--shard 1\/3 --resume/);
    await expect(shard(SCENARIO, 2, 3, { out, resume: true })).rejects.toThrow("it is shard 1/3, not shard 2/3");
    await shard(SCENARIO, 1, 3, { out, resume: true });
    expect(fileHashes(out)).toEqual(fileHashes(three[1]));
  });

  test("as hard links, which a later run in the merged folder does not write through", async () => {
    const copies = three.map(copyOf);
    const out = await merged(copies, { hardLinks: true });
    expect(statSync(join(out, "samples", "part-000000.arrow")).nlink).toBe(2);
    expect(fileHashes(out)).toEqual(await hashesOfOneRun(SCENARIO));
    await quickRun(scenarioWith({ campaign: { passes: 9 } }), { out, force: true, report: false });
    expect(copies.map(fileHashes)).toEqual(three.map(fileHashes));
  });
});

describe("merge refuses, and writes nothing, given", () => {
  const harmed = (harm) => () => {
    const copy = copyOf(three[0]);
    harm(copy);
    return [three[1], three[2], copy];
  };
  const withLast = (make) => async () => [three[0], three[1], await make()];

  test.each([
    [/Shard 1\/3 is missing/, () => [three[0], three[2]]],
    [/Shards 0\/3, 2\/3 are missing/, () => [three[1]]],
    [/both shard 1\/3: it is repeated/, () => [...three, three[1]]],
    [/both shard 1\/3/, withLast(() => copyOf(three[1]))],
    [
      /different campaign.*seed is 2, not 1/s,
      withLast(() => shard({ ...SCENARIO, campaign: { passes: 20, seed: 2 } }, 2, 3)),
    ],
    [/one of 4 shards, not of 3/, withLast(() => shard(SCENARIO, 2, 4))],
    [/run with --no-samples/, withLast(() => shard(SCENARIO, 2, 3, { samples: false }))],
    [/is not a shard/, withLast(() => "test/fixtures/run-0.5.0")],
    [/manifest.json: there is no such file/, withLast(scratchFolder)],
    [/version 0.9.0/, harmed((out) => editJson(join(out, "manifest.json"), (old) => ({ ...old, version: "0.9.0" })))],
    [
      /part-000001.arrow is missing, cut off/,
      harmed((out) => truncateSync(join(out, "samples/part-000001.arrow"), 999)),
    ],
    [
      /part-000002.arrow is .* another's/,
      harmed((out) => cpSync(join(out, "samples/part-000001.arrow"), join(out, "samples/part-000002.arrow"))),
    ],
    [/part-000001.arrow is .* damaged/, harmed((out) => flipByte(join(out, "samples/part-000001.arrow"), 5001))],
    [
      /manifest.json is damaged/,
      harmed((out) => editJson(join(out, "manifest.json"), (old) => ({ ...old, warnings: ["mine"] }))),
    ],
    [/totals.checkpoint is missing/, harmed((out) => rmSync(join(out, "totals.checkpoint")))],
    [
      /parts.checkpoint is cut short/,
      harmed((out) => truncateSync(join(out, "parts.checkpoint"), statSync(join(out, "parts.checkpoint")).size >> 1)),
    ],
    [
      /not of the campaign in its manifest/,
      harmed((out) => cpSync(join(three[1], "parts.checkpoint"), join(out, "parts.checkpoint"))),
    ],
  ])("%s", async (message, folders) => {
    const out = join(scratchFolder(), "merged");
    const error = await merged(await folders(), { out }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
    expect(existsSync(out)).toBe(false);
  });

  test("an output that is a shard, is inside one, or leads to one", async () => {
    const [before, linked, sharing] = [
      three.map(fileHashes),
      join(scratchFolder(), "link"),
      join(scratchFolder(), "out"),
    ];
    symlinkSync(three[1], linked, "junction");
    mkdirSync(sharing);
    symlinkSync(join(three[2], "samples"), join(sharing, "samples"), "junction");
    for (const out of [three[0], join(three[0], "new", "deeper"), linked, sharing]) {
      await expect(merged(three, { out, force: true })).rejects.toThrow(/would put files in the shard/);
    }
    expect(three.map(fileHashes)).toEqual(before);
  });

  test("an output that holds a run, unless forced", async () => {
    const out = copyOf("test/fixtures/run-0.5.0");
    await expect(merged(three, { out })).rejects.toThrow(/not empty/);
    expect((await openRun(await merged(three, { out, force: true }))).summary.passes).toBe(20);
  });
});

test("resuming a whole shard writes nothing", async () => {
  const out = copyOf(three[0]);
  const times = () => Object.keys(fileHashes(out)).map((name) => statSync(join(out, name)).ctimeMs);
  const before = times();
  await shard(SCENARIO, 0, 3, { out, resume: true });
  expect(times()).toEqual(before);
});

test("a shard does not open as a run", () => expect(openRun(three[0])).rejects.toThrow(/only shard 0\/3.*merge/));

test("the commands shard and merge, and print the statistics of one run", async () => {
  const [folder, file] = [scratchFolder(), scenarioFile(SCENARIO)];
  const inSmallParts = (...args) => leofadeWith({ tuning: { partRows: PART_ROWS } }, folder, ...args);
  const parts = [];
  for (const which of ["0/2", "1/2"])
    parts.push(JSON.parse((await inSmallParts("run", file, "--shard", which, "--json")).stdout));
  const folders = [0, 1].map((index) => join("runs", `scenario-shard-${index}-of-2`));
  const { stdout } = await inSmallParts("merge", ...folders, "--out", "all", "--json", "--no-report");
  expect(stdout).toBe((await inSmallParts("run", file, "--json", "--no-report")).stdout);
  expect(parts[0].linkSeconds + parts[1].linkSeconds).toBe(JSON.parse(stdout).linkSeconds);
});

test.each([
  ["2/2", /count from 0, so the last of 2 is 1\/2/],
  ["0/0", /from 1 to/],
  ["1", /as in 0\/4/],
  ["0.5/2", /as in 0\/4/],
])("--shard %s is bad input", async (which, message) => {
  const result = await leofade(scratchFolder(), "run", scenarioFile(SCENARIO), "--shard", which);
  expect(result).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});
