import { spawnSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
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

for (const command of [
  "run case.json --no-report --json",
  "compare case.json --no-report --vary campaign.seed=1,2 --json",
  "passes case.json --json",
  "climate tampa --json",
  "init",
  "--help",
]) {
  posixTest("shell", `${command} fails if its output is cut short`, () => {
    const cwd = scratchFolder();
    writeFileSync(join(cwd, "case.json"), JSON.stringify(scenario));
    // The file is 10 bytes short of the limit, which bash counts in KiB.
    writeFileSync(join(cwd, "printed"), Buffer.alloc(8192 * 1024 - 10));
    const words = [
      "-c",
      'ulimit -f 8192; exec "$@" >>printed',
      "bash",
      process.execPath,
      COMMAND,
      ...command.split(" "),
    ];
    const { status, stderr } = spawnSync("bash", words, { cwd, encoding: "utf8" });
    expect(status).toBe(1);
    expect(stderr.match(/^leofade: .*/gm)).toEqual([expect.stringMatching(/standard output.*ulimit -f.*incomplete/)]);
  });
}

posixTest("shell", "output to a file is whole, and keeps its place among others' lines", () => {
  const cwd = scratchFolder();
  spawnSync("sh", ["-c", '{ echo a; "$@"; echo b; } >printed', "sh", process.execPath, COMMAND, "init"], { cwd });
  expect(readFileSync(join(cwd, "printed"), "utf8")).toBe(`a\n${readFileSync("examples/tampa-leo.yaml", "utf8")}b\n`);
});
