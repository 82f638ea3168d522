// The command and the library under limits on their address space and memory.

import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { setTimeout } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { expect } from "vitest";
import { spawnLeofade } from "../support/command.js";
import { COMMAND, fileHashes, scenarioFile, scenarioWith, scratchFolder } from "../support/helpers.js";
import { testWhereAble } from "../support/shared.js";

const EXAMPLE = resolve("examples/tampa-leo.yaml");
const NO_GUARDS = "--disable-wasm-trap-handler";

const linuxTest = (name, body) =>
  testWhereAble(process.platform !== "linux" && "only Linux has these limits", name, body);

const limited = (gigabytes, args, ending = "") => [
  "-c",
  `ulimit -v ${gigabytes * 2 ** 20}; exec "$@" ${ending}`,
  "bash",
  process.execPath,
  ...args,
];
const runLimited = (cwd, ...rest) => spawnSync("bash", limited(...rest), { cwd, encoding: "utf8" });

/** Node's options that load a script first. It runs `before`, and notes the threads and peak memory of a run. */
function metered(cwd, before = "") {
  const script = `${before}
    let threads = 0;
    process.on("worker", () => threads++);
    process.on("exit", () => {
      const peakBytes = 1024 * process.resourceUsage().maxRSS;
      if (threads > 0) require("fs").writeFileSync("meter.json", JSON.stringify({ threads, peakBytes }));
    });`;
  writeFileSync(join(cwd, "meter.cjs"), script);
  return { options: ["-r", "./meter.cjs"], read: () => JSON.parse(readFileSync(join(cwd, "meter.json"), "utf8")) };
}

linuxTest("on 64 cores with 512 MB, the first example fits, and --threads is still obeyed", () => {
  const cwd = scratchFolder();
  const meter = metered(
    cwd,
    'require("os").availableParallelism = () => 64; process.constrainedMemory = () => 2 ** 29;',
  );
  const run = (...flags) => spawnSync(process.execPath, [...meter.options, COMMAND, "run", EXAMPLE, ...flags], { cwd });
  expect(run().status).toBe(0);
  expect(meter.read().peakBytes).toBeLessThan(2 ** 29);
  expect(run("--force", "--no-samples", "--no-report", "--threads", "12").status).toBe(0);
  expect(meter.read().threads).toBe(12);
});

linuxTest("under ulimit -v, a run has the same bytes, on as many threads as fit", () => {
  const cwd = scratchFolder();
  const meter = metered(cwd);
  const words = ["run", EXAMPLE, "--set", "campaign.passes=1000", "--threads", "12", "--out"];
  const { stdout } = spawnLeofade(cwd, ...words, "free");
  const threads = [16, 4, 2.5].map((gigabytes) => {
    const out = `under-${gigabytes}`;
    expect(runLimited(cwd, gigabytes, [...meter.options, COMMAND, ...words, out])).toMatchObject({ status: 0, stdout });
    expect(fileHashes(join(cwd, out))).toEqual(fileHashes(join(cwd, "free")));
    return meter.read().threads;
  });
  expect(threads[0]).toBe(12);
  expect(threads[1]).toBeGreaterThan(4);
  expect(threads[2]).toBeLessThan(12);
});

linuxTest("so do long passes, many links and a comparison", () => {
  const links = Array.from({ length: 16 }, (_, i) => ({ frequencyGhz: 15 + i }));
  const campaign = { passes: 2, weather: "rain", sampleRateHz: 100 };
  const file = scenarioFile(scenarioWith({ links, diversity: [{ eastKm: 9, northKm: 0 }], campaign }));
  const cwd = scratchFolder();
  const words = ["compare", file, "--vary", "campaign.sampleRateHz=1,100", "--no-report", "--out"];
  expect([spawnLeofade(cwd, ...words, "a").status, runLimited(cwd, 4, [COMMAND, ...words, "b"]).status]).toEqual([
    0, 0,
  ]);
  expect(fileHashes(join(cwd, "b/variant-001"))).toEqual(fileHashes(join(cwd, "a/variant-001")));
});

linuxTest("the restarted command keeps its exit code and its open files", () => {
  const file = scenarioFile(scenarioWith({ campaign: { passes: 3 } }));
  expect(runLimited(".", 8, [COMMAND, "run", "missing.yaml"])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^leofade: .*missing.yaml.*\n$/),
  });
  const { stdout } = spawnLeofade(".", "passes", file);
  for (const [name, ending] of [
    ["/dev/stdin", `<${file}`],
    ["/dev/fd/4", `4<${file}`],
  ]) {
    expect(runLimited(".", 8, [COMMAND, "passes", name], ending)).toMatchObject({ status: 0, stdout });
  }
});

for (const [signal, ending] of [
  ["SIGTERM", [130, null]],
  ["SIGHUP", [null, "SIGHUP"]],
  ["SIGKILL", [null, "SIGKILL"]],
]) {
  linuxTest(`${signal} stops the restarted command`, async () => {
    const out = scratchFolder();
    const words = [
      COMMAND,
      "run",
      EXAMPLE,
      "--out",
      out,
      "--set",
      "campaign.passes=1e6",
      "--set",
      "output.columns=[link]",
    ];
    const child = spawn("bash", limited(8, words));
    // The streams close only once every process that has them has ended.
    const closed = once(child, "close");
    for (const stream of [child.stdout, child.stderr]) stream.resume();
    while (child.exitCode === null && !existsSync(join(out, "samples", "part-000000.arrow"))) await setTimeout(20);
    child.kill(signal);
    expect(await closed).toEqual(ending);
    expect(JSON.parse(readFileSync(join(out, "manifest.json"), "utf8")).complete).toBe(false);
  });
}

linuxTest("the library runs on the threads that fit, or names the cause and the cure", () => {
  const script = `import { createSimulator, runCampaign } from "${pathToFileURL("dist/index.js")}";
    const scenario = ${JSON.stringify(scenarioWith({ campaign: { passes: 1000 } }))};
    const run = async () => (await runCampaign(scenario, { threads: 8 })).summary.passes;
    const pass = async () => (await createSimulator(scenario)).pass(0).numRows > 0;
    for (const use of [run, run, pass]) console.log(String(await use().catch((error) => error.message)));`;
  const lines = (gigabytes, ...options) =>
    runLimited(".", gigabytes, [...options, "--input-type=module", "-e", script])
      .stdout.trim()
      .split("\n");
  const refusal = expect.stringMatching(new RegExp(`ulimit -v.*${NO_GUARDS}`));
  expect(lines(4)).toEqual([refusal, refusal, refusal]);
  expect(lines(16)).toEqual([refusal, refusal, "true"]);
  expect(lines(40)).toEqual(["1000", "1000", "true"]);
  expect(lines(4, NO_GUARDS)).toEqual(["1000", "1000", "true"]);
});
