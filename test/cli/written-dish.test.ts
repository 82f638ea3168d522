// A dish of the default size is held against the G/T if the user wrote it, and not otherwise.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { planFile } from "../../src/cli/run.js";
import { loadScenario } from "../../src/index.js";
import { linkWith } from "../support/budgets.js";
import { leofade } from "../support/command.js";
import { scenarioFile, scenarioWith, scratchFolder } from "../support/helpers.js";
import { quickCompare, quickRun } from "../support/runs.js";
import { SLOW } from "../support/shared.js";

// 0.65 (π 1.2 m / 14.99 mm)² is 46.1 dB, which over 220 K is 22.7 dB/K.
const WARNING = /is 35, but a dish of 1.2 m .* G\/T of 22.7 dB\/K/;
const SETTING = "station.antenna.diameterM=1.2";

const links = [linkWith({ gainOverTemperatureDbPerK: 35, receiverTemperatureK: 220 }, { frequencyGhz: 20 })];
const fileWith = (antenna) =>
  scenarioFile(scenarioWith({ station: { site: "madrid", antenna }, links, campaign: { passes: 2 } }));
const warningsOf = async (file, set = []) => (await planFile({ stderr: {} }, file, { set, quiet: true })).warnings;

test.each([
  [{ diameterM: 1.2 }, [], true],
  [{ diameterM: 1.2, efficiency: 0.65 }, [], true],
  [undefined, [SETTING], true],
  [undefined, ["station.antenna={diameterM: 1.2}"], true],
  [undefined, [], false],
  [null, [], false],
  [{ efficiency: 0.65 }, [], false],
  [{ diameterM: 1.2 }, ["station.antenna.diameterM=null"], false],
])("a file's antenna of %j, with the settings %j, warns: %s", async (antenna, set, warns) => {
  expect(await warningsOf(fileWith(antenna), set)).toEqual(warns ? [expect.stringMatching(WARNING)] : []);
});

test("a loaded scenario stays quiet, changed or saved, until the diameter is set", async () => {
  const loaded = await loadScenario(fileWith(undefined));
  const changed = { ...loaded, campaign: { passes: 1 } };
  expect((await quickRun(changed)).warnings).toEqual([]);
  expect((await quickCompare(changed, { vary: { "campaign.seed": [1, 2] } })).warnings).toEqual([]);
  expect(await warningsOf(scenarioFile(loaded), ["campaign.passes=1"])).toEqual([]);
  expect(await warningsOf(scenarioFile(loaded), [SETTING])).toEqual([expect.stringMatching(WARNING)]);
});

test("slurm warns of a written dish, and its jobs do not take the default for one", async () => {
  const [cwd, file] = [scratchFolder(), fileWith(undefined)];
  const prepare = (out, ...args) => leofade(cwd, "slurm", file, "--shards", "1", "--out", out, ...args);
  expect((await prepare("written", "--set", SETTING)).stderr).toMatch(WARNING);
  expect(readFileSync(join(cwd, "written", "slurm", "campaign.json"), "utf8")).toMatch(WARNING);
  expect((await prepare("plain")).stderr).toBe("");
  expect(await warningsOf(join(cwd, "plain", "slurm", "scenario.json"))).toEqual([]);
});

test("a run, its shards' merge and a new report all hold the warning, in the same bytes", SLOW, async () => {
  const [cwd, file] = [scratchFolder(), fileWith({ diameterM: 1.2 })];
  const filesOf = (out) => ["manifest.json", "report.html"].map((name) => readFileSync(join(cwd, out, name), "utf8"));
  expect((await leofade(cwd, "run", file, "--out", "whole")).stderr).toMatch(WARNING);
  const whole = filesOf("whole");
  for (const text of whole) expect(text).toMatch(WARNING);
  for (const shard of ["0", "1"]) await leofade(cwd, "run", file, "--shard", `${shard}/2`, "--out", shard);
  await leofade(cwd, "merge", "0", "1", "--out", "merged");
  expect(filesOf("merged")).toEqual(whole);
  await leofade(cwd, "report", "whole");
  expect(filesOf("whole")).toEqual(whole);
});

test("a comparison names the variant whose dish was written, once", SLOW, async () => {
  const out = scratchFolder();
  const vary = "station.antenna.diameterM=null,1.2";
  const { stderr } = await leofade(".", "compare", fileWith(undefined), "--out", out, "--vary", vary);
  const page = () => readFileSync(join(out, "report.html"), "utf8");
  const first = page();
  for (const text of [stderr, first]) expect(text.match(/Variant 1: links.0|a dish of/g)).toHaveLength(2);
  await leofade(".", "report", out);
  expect(page()).toBe(first);
});
