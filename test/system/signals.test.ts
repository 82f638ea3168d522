import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { setTimeout } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { twoLinkRun } from "../export/support.js";
import { spawnLeofade } from "../support/command.js";
import { COMMAND, fileHashes, runFilesAnd, scratchFolder } from "../support/helpers.js";
import { posixTest } from "../support/posix.js";

const EXAMPLE = resolve("examples/tampa-leo.yaml");
const FEW = ["--set", "campaign.passes=40"];

/** Starts a long run, and sends it a signal once it has written a part. */
async function stopRun(signal, copies = 0) {
  const out = scratchFolder();
  const settings = ["--set", "campaign.passes=1e6", "--set", "output.columns=[link]"];
  const child = spawn(process.execPath, [COMMAND, "run", EXAMPLE, "--out", out, ...settings]);
  const exit = once(child, "exit");
  while (child.exitCode === null && !existsSync(join(out, "samples", "part-000000.arrow"))) await setTimeout(20);
  child.kill(signal);
  for (let copy = 0; copy < copies; copy++) await setTimeout(2).then(() => child.kill(signal));
  return { out, status: (await exit)[0] };
}

posixTest("signals", "Ctrl-C, which npx repeats, exits with 130 and leaves only whole files", async () => {
  const { out, status } = await stopRun("SIGINT", 1);
  expect(status).toBe(130);
  expect(Object.keys(fileHashes(out)).filter((name) => !/^samples.*\.arrow$|\.checkpoint$/.test(name))).toEqual([
    "manifest.json",
  ]);
});

test("a killed run is incomplete, and does not keep --force from replacing it", async () => {
  const { out } = await stopRun("SIGKILL");
  expect(JSON.parse(readFileSync(join(out, "manifest.json"), "utf8")).complete).toBe(false);
  expect(spawnLeofade(".", "run", EXAMPLE, ...FEW, "--out", out, "--force", "--no-report").status).toBe(0);
  expect(Object.keys(fileHashes(out))).toEqual(runFilesAnd("samples/part-000000.arrow", "samples/part-000001.arrow"));
});

describe("the command", () => {
  posixTest("signals", "exits with 130 on Ctrl-C, and leaves nothing", async () => {
    // Each sample becomes ten lines of the trace, so a small run gives a long export.
    const orbit = { type: "fixed", elevationDeg: 30 };
    const campaign = { passes: 300, sampleRateHz: 0.1, runSeconds: 86_400, weather: "clear" };
    const run = await twoLinkRun(campaign, { orbit, output: { columns: ["attenuation_db"] } });
    const cwd = scratchFolder();
    const child = spawn(process.execPath, [COMMAND, "export", run, "--format", "opensand", "--out", "new/out"], {
      cwd,
    });
    const exit = once(child, "exit");
    while (child.exitCode === null && readdirSync(cwd, { recursive: true }).length < 2) await setTimeout(5);
    child.kill("SIGINT");
    expect((await exit)[0]).toBe(130);
    expect(readdirSync(cwd)).toEqual([]);
  });
});
