import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { lackOfRoom } from "../../src/input/files/file-errors.js";
import { bytesOfParts } from "../../src/run/campaign/size.js";
import { makePlan } from "../../src/run/make-plan.js";
import { formatBytes } from "../../src/run/store/room.js";
import { leofade } from "../support/command.js";
import { expectNear, scenarioFile, scenarioWith, scratchFolder } from "../support/helpers.js";
import { quickRun } from "../support/runs.js";

test.each([
  [{ links: [{ frequencyGhz: 20 }, { frequencyGhz: 30 }], campaign: { passes: 1500, sampleRateHz: 0.2 } }],
  [{ orbit: { type: "fixed", elevationDeg: 30 }, campaign: { passes: 300 }, output: { columns: ["time_s", "link"] } }],
])("the samples' size is foreseen to 3 %: %j", async (sections) => {
  const [plan, out] = [await makePlan(scenarioWith(sections)), scratchFolder()];
  await quickRun(scenarioWith(sections), { out, report: false });
  const sizes = readdirSync(join(out, "samples")).map((name) => statSync(join(out, "samples", name)).size);
  expectNear(
    bytesOfParts(plan, plan.parts),
    sizes.reduce((a, b) => a + b),
    0.03,
  );
});

test("sizes are given to three digits", () => {
  expect([0, 999, 999_600, 73.04e9, 1.2345e15].map(formatBytes)).toEqual([
    "0 bytes",
    "999 bytes",
    "1 MB",
    "73 GB",
    "1.23 PB",
  ]);
});

test("a lack of room is known by an error's message, which is all that crosses threads", () => {
  const quota = new Error("Cannot write", { cause: new Error("EDQUOT: disk quota exceeded, write") });
  expect([quota, new Error("EIO: i/o error")].map(lackOfRoom)).toEqual([expect.stringContaining("quota"), undefined]);
});

test.each([
  [["run"], /--no-samples/],
  [["run", "--resume"], /--no-samples/],
  [["compare", "--samples", "--vary", "rain.cellScale=1,2"], /Leave out --samples/],
  [["slurm", "--shards", "2"], /--no-samples/],
])("%j refuses samples that no disk could hold", async ([command, ...flags], advice) => {
  const campaign = { passes: 1e9, sampleRateHz: 100 };
  const [folder, file] = [scratchFolder(), scenarioFile(scenarioWith({ campaign }))];
  const { status, stderr } = await leofade(folder, command, file, "--out", "new/run", ...flags);
  expect(status).toBe(2);
  expect(stderr).toMatch(/would take about [\d.]+ PB, but .* of free space.*output.columns.*sampleRateHz/);
  expect(stderr).toMatch(advice);
  expect(existsSync(join(folder, "new"))).toBe(false);
});
