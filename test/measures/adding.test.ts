// What happens when a release lists one more measure.

import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { tableFromIPC } from "apache-arrow";
import { beforeAll, expect, test } from "vitest";
import { openRun } from "../../src/index.js";
import { compareTuned } from "../../src/library.js";
import { reportAgain } from "../../src/output/report/report-again.js";
import { copyOf, editJson, expectNear, fileHashes, scenarioWith } from "../support/helpers.js";
import { merged, readJson, shard, TUNING, whole } from "./support.js";
import { withTrial } from "./trial-measure.js";

const scenario = scenarioWith({
  campaign: { passes: 40, sampleRateHz: 0.2, weather: "clear" },
  output: { columns: ["scintillation_db"] },
});

const made = {};
beforeAll(async () => {
  Object.assign(made, { whole: await whole(scenario), first: await shard(scenario, 0) });
  await withTrial(async () => {
    Object.assign(made, { later: await whole(scenario), laterSecond: await shard(scenario, 1) });
  });
});

const withoutTrial = (summary) => ({ ...summary, links: summary.links.map(({ scintillation, ...rest }) => rest) });

test("it is in the summary and has a table, and no other figure changes", async () => {
  const run = await openRun(made.later);
  const samples = [];
  for await (const recordBatch of run.samples()) samples.push(...recordBatch.getChild("scintillation_db"));
  const [{ percent, db }] = run.summary.links[0].scintillation;
  // A bin is 0.8 % wide at most.
  expectNear(db, samples.sort((a, b) => b - a)[Math.floor((samples.length * percent) / 100)], 0.008);
  const table = tableFromIPC(readFileSync(join(made.later, "scintillation.arrow")));
  expect(table.get(0).toJSON()).toMatchObject({ link: 0, percent, loss_db: db, conditional: true });
  expect(withoutTrial(run.summary)).toEqual(readJson(made.whole, "summary.json"));
});

test("a comparison gives its paired difference", async () => {
  const vary = { "station.antenna.diameterM": [1.2, 12] };
  const { variants } = await withTrial(() => compareTuned(scenario, { vary }, TUNING));
  const [small, large] = variants.map(({ figures }) => figures.find((one) => one.statistic === "scintillation_db"));
  // A large dish averages scintillation away.
  expect(large.difference).toBeCloseTo(large.value - small.value, 5);
  expect(large.differenceLow).toBeLessThan(large.difference);
  expect(large.differenceHigh).toBeLessThan(0);
});

test("it is null, with a warning, if one shard lacks it, and the rest is as in one run", async () => {
  const out = await withTrial(() => merged([made.first, made.laterSecond]));
  const { summary, manifest } = await openRun(out);
  expect(summary.links[0].scintillation).toBeNull();
  expect(manifest.warnings).toEqual([expect.stringMatching(/did not count the statistic "trial", so it is null/)]);
  expect(withoutTrial(summary)).toEqual(readJson(made.whole, "summary.json"));
  const any = expect.any(String);
  expect(fileHashes(out)).toEqual({ ...fileHashes(made.whole), "summary.json": any, "manifest.json": any });
});

test("the shards of 1.0.0 merge without it, and the run is reported", async () => {
  const stored = join("test", "fixtures", "shards-1.0.0");
  await withTrial(async () => {
    const out = await merged([join(stored, "0"), join(stored, "1")]);
    const summary = readJson(out, "summary.json");
    expect(summary.links.map(({ scintillation }) => scintillation)).toEqual([null, null]);
    expect(summary).toMatchObject(readJson(stored, "summary-of-one-run.json"));
    await reportAgain(out, () => {});
    expect(readFileSync(join(out, "report.html"), "utf8")).toContain("did not count the statistic");
  });
});

test("a release that does not know it merges the rest", async () => {
  expect(fileHashes(await merged([made.first, made.laterSecond]))).toEqual(fileHashes(made.whole));
});

test("resuming a shard that lacks it counts the passes again", async () => {
  await withTrial(async () => {
    const resumed = await shard(scenario, 0, { out: copyOf(made.first), resume: true });
    const out = await merged([resumed, made.laterSecond]);
    expect(existsSync(join(out, "scintillation.arrow"))).toBe(true);
    expect(fileHashes(out)).toEqual(fileHashes(made.later));
  });
});

test("resuming a finished run that lacks it changes nothing", async () => {
  const out = await withTrial(() => whole(scenario, { out: copyOf(made.whole), resume: true }));
  expect(fileHashes(out)).toEqual(fileHashes(made.whole));
});

test("resuming does not replace a user's file that has the name of its table", async () => {
  const out = copyOf(made.whole);
  editJson(join(out, "manifest.json"), (manifest) => ({ ...manifest, complete: false }));
  writeFileSync(join(out, "scintillation.arrow"), "mine");
  const before = fileHashes(out);
  await expect(withTrial(() => whole(scenario, { out, resume: true }))).rejects.toThrow(/holds scintillation\.arrow/);
  expect(fileHashes(out)).toEqual(before);
});
