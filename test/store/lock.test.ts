import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Worker } from "node:worker_threads";
import { afterEach, expect, test, vi } from "vitest";
import { openRun, runCampaign } from "../../src/index.js";
import { isLockName } from "../../src/run/store/layout.js";
import { lockFolder } from "../../src/run/store/lock.js";
import { thisProcess } from "../../src/run/store/owner.js";
import { scenarioWith, scratchFolder } from "../support/helpers.js";
import { quickRun } from "../support/runs.js";
import { testWhereAble } from "../support/shared.js";

const { machine, pid, started } = thisProcess();
const deadPid = () => spawnSync(process.execPath, ["--version"]).pid;
const ELSEWHERE = `.leofade-lock-abcdef-${pid}-1-00`;

function folderWith(name, text = "") {
  const folder = scratchFolder();
  writeFileSync(join(folder, name), text);
  return folder;
}

async function expectToTake(folder) {
  (await lockFolder(folder)).release();
  expect(readdirSync(folder)).toEqual([]);
}

afterEach(() => vi.restoreAllMocks());

test("of several runs that come at once, just one gets the folder", async () => {
  const folder = scratchFolder();
  const outcomes = await Promise.allSettled(Array.from({ length: 8 }, () => lockFolder(folder)));
  const locks = outcomes.flatMap(({ value }) => value ?? []);
  expect(locks.length).toBe(1);
  await expect(lockFolder(folder)).rejects.toThrow(/in use by another run/);
  locks[0].release();
  await expectToTake(folder);
});

test.each(["resume", "force"])("a second run with %s is refused, and the first is unharmed", async (option) => {
  const out = scratchFolder();
  const scenario = scenarioWith({ campaign: { passes: 30 } });
  await quickRun(scenario, { out, report: false });
  const lock = await lockFolder(out);
  await expect(quickRun(scenario, { out, [option]: true })).rejects.toThrow(/in use/);
  expect(existsSync(lock.path)).toBe(true);
  lock.release();
  expect((await openRun(out)).summary.passes).toBe(30);
});

test("a run that holds the folder refuses others at once, so its ending is not taken for giving way", async () => {
  const folder = scratchFolder();
  // Lock names are random, so several rounds are needed to try both orders.
  for (let round = 0; round < 20; round++) {
    const lock = await lockFolder(folder);
    // Only a waiting run reads the clock, so this releases the lock if the second run waits.
    vi.spyOn(performance, "now").mockImplementation(() => lock.release() ?? 0);
    await expect(lockFolder(folder)).rejects.toThrow(/in use/);
    vi.restoreAllMocks();
    lock.release();
  }
});

test("a dead owner's lock is cleared", () => expectToTake(folderWith(`.leofade-lock-${machine}-${deadPid()}-1-00`)));

testWhereAble(
  process.platform !== "linux" && "only Linux tells when a process started",
  "so is one whose number a later process has taken",
  () => expectToTake(folderWith(`.leofade-lock-${machine}-${pid}-${Number(started) - 1}-00`)),
);

testWhereAble(
  process.platform !== "linux" && "only Linux tells whether a thread lives",
  "a worker thread keeps its lock while it is blocked, and loses it once it is terminated",
  async () => {
    const folder = scratchFolder();
    const code = `const { parentPort, workerData } = require("node:worker_threads");
      import(workerData.url).then(async ({ lockFolder }) => {
        await lockFolder(workerData.folder);
        parentPort.postMessage("locked");
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
      });`;
    const workerData = { folder, url: pathToFileURL("dist/run/store/lock.js").href };
    const worker = new Worker(code, { eval: true, execArgv: [], workerData });
    try {
      await once(worker, "message");
      expect(readdirSync(folder).map(isLockName)).toEqual([true]);
      await expect(lockFolder(folder)).rejects.toThrow(/in use/);
    } finally {
      await worker.terminate();
    }
    await expectToTake(folder);
  },
);

test("a lock of version 0.5 holds just while its owner lives", async () => {
  const lockOf = (owner) => folderWith(".leofade-lock", JSON.stringify({ host: hostname(), pid: owner }));
  await expect(lockFolder(lockOf(pid))).rejects.toThrow(/in use/);
  await expectToTake(lockOf(deadPid()));
});

test("a lock from another machine holds while it is touched, whatever that machine's clock says", async () => {
  const folder = folderWith(ELSEWHERE);
  let seconds = 0;
  const beat = setInterval(() => utimesSync(join(folder, ELSEWHERE), ++seconds, seconds), 20);
  await expect(lockFolder(folder).finally(() => clearInterval(beat))).rejects.toThrow(/in use/);
  expect(readdirSync(folder)).toEqual([ELSEWHERE]);
});

test("and is cleared once it has been silent for a while", async () => {
  let nowMs = 0;
  vi.spyOn(performance, "now").mockImplementation(() => (nowMs += 4000));
  await expectToTake(folderWith(ELSEWHERE));
  expect(nowMs).toBeGreaterThan(15_000);
});

test("a run that has lost its lock writes no more", async () => {
  const out = scratchFolder();
  const onProgress = () => {
    for (const name of readdirSync(out)) if (name.startsWith(".leofade-lock")) rmSync(join(out, name));
  };
  await expect(runCampaign(scenarioWith({ campaign: { passes: 50 } }), { out, onProgress })).rejects.toThrow(
    /lock.*is gone/,
  );
  await expect(openRun(out)).rejects.toThrow(/incomplete/);
  expect(readdirSync(join(out, "samples"))).toEqual([]);
});
