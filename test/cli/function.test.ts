// The command as a function, and what only the real process adds to it.

import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { closeSync, existsSync, openSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { expect, test } from "vitest";
import { openRun } from "../../src/index.js";
import { leofade, leofadeWith } from "../support/command.js";
import { COMMAND, scenarioFile, scenarioWith, scratchFolder } from "../support/helpers.js";
import { testWhereAble } from "../support/shared.js";

const file = scenarioFile(scenarioWith({ campaign: { passes: 4 } }));
const RUN = ["run", file, "--out", "run", "--no-report"];

test("a call leaves no listener, exit code or option behind", async () => {
  const stateOf = () => [process.exitCode, process.listenerCount("SIGINT"), process.listenerCount("SIGTERM")];
  const [cwd, before] = [scratchFolder(), stateOf()];
  expect((await leofade(cwd, ...RUN, "--force")).status).toBe(0);
  expect((await leofade(cwd, ...RUN)).status).toBe(2);
  expect(stateOf()).toEqual(before);
});

test("the caller's signal interrupts a run, and its tuning reaches the run that resumes it", async () => {
  const [cwd, tuning] = [scratchFolder(), { partRows: 1 }];
  expect(await leofadeWith({ tuning, listenForInterrupt: () => AbortSignal.abort() }, cwd, ...RUN)).toEqual({
    status: 130,
    stdout: "",
    stderr: expect.stringMatching(/^leofade: Interrupted.*--resume/),
  });
  expect((await leofadeWith({ tuning }, cwd, ...RUN, "--resume")).status).toBe(0);
  expect((await openRun(join(cwd, "run"))).manifest.sampleParts).toBe(4);
});

test("a reader that closes the pipe early is no failure", async () => {
  const child = spawn(process.execPath, [COMMAND, "passes", file, "--set", "campaign.passes=1e8"]);
  child.stdout.once("data", () => child.stdout.destroy());
  expect(await Promise.all([text(child.stderr), once(child, "exit")])).toEqual(["", [0, null]]);
});

testWhereAble(!existsSync("/dev/full") && "there is no /dev/full", "output that cannot be written exits with 1", () => {
  const full = openSync("/dev/full", "w");
  const result = spawnSync(process.execPath, [COMMAND, "sites"], { stdio: ["ignore", full, "pipe"], encoding: "utf8" });
  closeSync(full);
  expect(result).toMatchObject({ status: 1, stderr: expect.stringMatching(/^leofade: .*the disk is full.*\n$/) });
});
