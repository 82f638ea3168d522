import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect } from "vitest";
import { runCampaign } from "../../src/index.js";
import { COMMAND, fileHashes, scenarioFile, scenarioWith, scratchFolder } from "../support/helpers.js";
import { testWhereAble } from "../support/shared.js";

describe("on a disk that is really full,", () => {
  const noMounts =
    spawnSync("unshare", ["-rm", "mount", "-t", "tmpfs", "none", scratchFolder()]).status !== 0 &&
    "a small disk needs Linux's unshare, and the right to mount";

  /** Runs a script with a small tmpfs mounted at disk/, and copies out the run that it leaves there. */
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

  testWhereAble(noMounts, "printed results that do not fit are a failure", () => {
    const script = `"\${run[@]}" >/dev/null; mkdir small; mount -t tmpfs -o size=4k none small; printf %4000s >small/out
      "\${run[@]}" --resume --json >>small/out 2>said; echo $?`;
    const { statuses, read } = onDisk("16m", scenarioWith({ campaign: { passes: 20 } }), script);
    expect(statuses).toEqual([1]);
    expect(read("said")).toMatch(/^leofade: Cannot write to standard output: the disk is full/m);
  });

  testWhereAble(noMounts, "a run without samples says so, and resumes", async () => {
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
