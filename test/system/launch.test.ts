import { spawnSync } from "node:child_process";
import { cpSync, readdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { COMMAND, fileHashes, scenarioWith, scratchFolder } from "../support/helpers.js";
import { posixTest } from "../support/posix.js";
import { quickRun } from "../support/runs.js";

const scenario = scenarioWith({ campaign: { passes: 50 } });

function runIn(cwd, program, ...args) {
  writeFileSync(join(cwd, "case.json"), JSON.stringify(scenario));
  return spawnSync(program, [...args, "run", "case.json", "--out", "run", "--no-report"], { cwd, encoding: "utf8" });
}

test.each([
  ["made for another Node", (path) => rmSync(path)],
  ["that V8 refuses", (path) => writeFileSync(path, "not bytecode")],
])("with bytecode %s, the command writes what the library does", async (_, spoil) => {
  const [copy, out] = [scratchFolder(), scratchFolder()];
  for (const name of ["dist", "bundle"]) cpSync(name, join(copy, name), { recursive: true });
  for (const name of ["build", "data", "examples", "node_modules"])
    symlinkSync(resolve(name), join(copy, name), "junction");
  cpSync("package.json", join(copy, "package.json"));
  const bytecode = readdirSync(join(copy, "bundle")).filter((name) => name.endsWith(".bytecode"));
  expect(bytecode.length).toBeGreaterThan(0);
  for (const name of bytecode) spoil(join(copy, "bundle", name));

  expect(runIn(copy, process.execPath, "dist/cli/main.js").status).toBe(0);
  await quickRun(scenario, { out, report: false });
  expect(fileHashes(join(copy, "run"))).toEqual(fileHashes(out));
});

posixTest("shell", "a write that stops short ends the run, and leaves no torn file", () => {
  const cwd = scratchFolder();
  // A limit on a file's size cuts a write short and fails the next, as a full disk does.
  const limited = ["-c", 'trap "" XFSZ; ulimit -f 1000; exec "$@"', "sh", process.execPath, COMMAND];
  expect(runIn(cwd, "sh", ...limited)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/Cannot write .*part-00000\d\.arrow: EFBIG/),
  });
  expect(Object.keys(fileHashes(join(cwd, "run")))).toEqual(["manifest.json"]);
});
