import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { runCampaign } from "../../src/index.js";
import { lackOfRoom } from "../../src/input/files/file-errors.js";
import { bytesOfParts } from "../../src/run/campaign/size.js";
import { makePlan } from "../../src/run/make-plan.js";
import { formatBytes } from "../../src/run/store/room.js";
import {
  COMMAND,
  expectNear,
  fileHashes,
  leofade,
  scenarioFile,
  scenarioWith,
  scratchFolder,
} from "../support/helpers.js";
import { testWhereAble } from "../support/shared.js";

test.each([
  [{ links: [{ frequencyGhz: 20 }, { frequencyGhz: 30 }], campaign: { passes: 1500, sampleRateHz: 0.2 } }],
  [{ orbit: { type: "fixed", elevationDeg: 30 }, campaign: { passes: 300 }, output: { columns: ["time_s", "link"] } }],
])("the samples' size is foreseen to 3 %: %j", async (sections) => {
  const [plan, out] = [await makePlan(scenarioWith(sections)), scratchFolder()];
  await runCampaign(scenarioWith(sections), { out, report: false });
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
])("%j refuses samples that no disk could hold", ([command, ...flags], advice) => {
  const campaign = { passes: 1e9, sampleRateHz: 100 };
  const [folder, file] = [scratchFolder(), scenarioFile(scenarioWith({ campaign }))];
  const { status, stderr } = leofade(folder, command, file, "--out", "new/run", ...flags);
  expect(status).toBe(2);
  expect(stderr).toMatch(/would take about [\d.]+ PB, but .* of free space.*output.columns.*sampleRateHz/);
  expect(stderr).toMatch(advice);
  expect(existsSync(join(folder, "new"))).toBe(false);
});

describe("on a disk that is really full,", () => {
  const noMounts =
    spawnSync("unshare", ["-rm", "mount", "-t", "tmpfs", "none", scratchFolder()]).status !== 0 &&
    "a small disk needs Linux's unshare, and the right to mount";

  /** Runs a script beside a disk of its own, and brings back the run that it leaves there. */
  function onDisk(size, scenario, script) {
    const [folder, file] = [scratchFolder(), scenarioFile(scenario)];
    const whole = `mkdir disk; mount -t tmpfs -o size=${size} none disk; run=("$@" --out disk/run --no-report)
      ${script}
      cp -r disk/run run`;
    const words = ["-rm", "bash", "-c", whole, "bash", process.execPath, COMMAND, "run", file];
    const { stdout } = spawnSync("unshare", words, { cwd: folder, encoding: "utf8" });
    const read = (name) => readFileSync(join(folder, name), "utf8");
    return { statuses: stdout.trim().split("\n").map(Number), read, hashes: fileHashes(join(folder, "run")) };
  }

  async function expectResumed({ statuses, read, hashes }, scenario, samples) {
    expect(statuses).toEqual([1, 0]);
    expect(read("said")).toMatch(/^leofade: No space is left.*the disk is full.\n.*make room, then add --resume.*\n$/);
    expect(read("left")).not.toMatch(/partial|lock/);
    expect(JSON.parse(read("manifest")).complete).toBe(false);
    const out = scratchFolder();
    await runCampaign(scenario, { out, samples, report: false });
    expect(hashes).toEqual(fileHashes(out));
  }

  const LOOK = "find disk/run >left; cp disk/run/manifest.json manifest";

  testWhereAble(noMounts, "a run says so, and resumes once there is room", async () => {
    const scenario = scenarioWith({ campaign: { passes: 20_000 }, output: { columns: ["rain_db"] } });
    const script = `"\${run[@]}" 2>said & job=$!
      until [ -e disk/run/samples/part-000002.arrow ] || ! kill -0 $job; do sleep 0.005; done
      kill -STOP $job; cat /dev/zero >disk/filler; kill -CONT $job
      wait $job; echo $?; ${LOOK}
      rm disk/filler; "\${run[@]}" --resume >/dev/null; echo $?`;
    await expectResumed(onDisk("64m", scenario, script), scenario, true);
  });

  testWhereAble(noMounts, "so does one without samples", async () => {
    const scenario = scenarioWith({
      orbit: { type: "fixed", elevationDeg: 40 },
      campaign: { passes: 1e5, runSeconds: 2 },
    });
    const script = `"\${run[@]}" --no-samples 2>said; echo $?; ${LOOK}
      mount -o remount,size=32m disk; "\${run[@]}" --no-samples --resume >/dev/null; echo $?`;
    await expectResumed(onDisk("3m", scenario, script), scenario, false);
  });

  testWhereAble(
    noMounts,
    "--force counts on the room of the run that it replaces, and keeps it if that is too little",
    () => {
      const script = `for passes in 300 250 600; do "\${run[@]}" --force --set campaign.passes=$passes >/dev/null; echo $?; cat /dev/zero >>disk/filler; done`;
      const { statuses, read } = onDisk("16m", scenarioWith(), script);
      expect(statuses).toEqual([0, 0, 2]);
      expect(JSON.parse(read("run/manifest.json"))).toMatchObject({ complete: true, passes: 250 });
    },
  );
});
