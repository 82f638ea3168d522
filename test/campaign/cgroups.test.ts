// The trees here are laid out as the kernel's cgroup-v1 and cgroup-v2 guides describe.

import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { groupLimits } from "../../src/run/executors/cgroups.js";
import { defaultThreads } from "../../src/run/executors/dealing.js";
import { makePlan } from "../../src/run/make-plan.js";
import { scenarioWith, scratchFolder } from "../support/helpers.js";
import { posixTest } from "../support/posix.js";

const [MB, NONE, V1_NONE] = [2 ** 20, Number.POSITIVE_INFINITY, "9223372036854771712"];
const OWN_BYTES = 50 * MB;

/** Each mount is its root, its folder, its type and its options. */
function limitsOf(groups, mounts, files) {
  const top = join(scratchFolder(), "a b");
  const place = (name) => join(top, name).replaceAll(" ", "\\040");
  const lines = mounts.map(
    ([root, name, type, options]) => `30 20 0:9 ${root} ${place(name)} rw shared:4 - ${type} none ${options}`,
  );
  for (const [name, text] of Object.entries({ ...files, cgroup: groups.join("\n"), mountinfo: lines.join("\n") })) {
    mkdirSync(dirname(join(top, name)), { recursive: true });
    writeFileSync(join(top, name), `${text}\n`);
  }
  return groupLimits(OWN_BYTES, top);
}

const V2 = [["/", "g", "cgroup2", "rw,nsdelegate"]];
const v1 = (root) => ["cpuset", "cpu,cpuacct", "memory"].map((name) => [root, name, "cgroup", `rw,${name}`]);

for (const [name, groups, mounts, files, cores, freeMb] of [
  ["a container", ["0::/"], V2, { "g/cpu.max": "150000 100000", "g/memory.max": 512 * MB }, 1.5, 462],
  ["no limit", ["0::/a"], V2, { "g/a/cpu.max": "max 100000", "g/a/memory.max": "max" }, NONE, NONE],
  [
    "a Slurm task, whose limits are on its job",
    ["0::/slurm/job_7/step_batch/task_0"],
    V2,
    {
      "g/slurm/cpu.max": "200000 50000",
      "g/slurm/job_7/cpu.max": "800000 100000",
      "g/slurm/job_7/memory.max": 1000 * MB,
      "g/slurm/job_7/memory.high": 800 * MB,
      "g/slurm/job_7/step_batch/task_0/memory.max": "max",
      "g/slurm/job_8/memory.max": 100 * MB,
    },
    4,
    750,
  ],
  [
    "a group that others have nearly filled, not counting cached files",
    ["0::/"],
    V2,
    {
      "g/memory.max": 4000 * MB,
      "g/memory.stat": `anon ${3000 * MB}\nfile ${900 * MB}\nshmem ${200 * MB}\nanon_thp 0`,
    },
    NONE,
    800,
  ],
  [
    "a container of version 1, which has only its own group mounted",
    ["5:cpuset:/", "4:memory:/docker/f0", "3:cpu,cpuacct:/docker/f0", "0::/"],
    [...v1("/docker/f0"), ...V2],
    {
      "cpu,cpuacct/cpu.cfs_quota_us": 50_000,
      "cpu,cpuacct/cpu.cfs_period_us": 100_000,
      "memory/memory.limit_in_bytes": V1_NONE,
      "memory/memory.stat": `rss 0\nhierarchical_memory_limit ${300 * MB}\ntotal_rss ${100 * MB}`,
    },
    0.5,
    200,
  ],
  [
    "a Slurm task of version 1",
    ["4:memory:/slurm/job_7/step_0", "3:cpu,cpuacct:/"],
    v1("/"),
    {
      "cpu,cpuacct/cpu.cfs_quota_us": -1,
      "cpu,cpuacct/cpu.cfs_period_us": 100_000,
      "memory/slurm/job_7/memory.limit_in_bytes": 600 * MB,
      "memory/slurm/job_7/step_0/memory.limit_in_bytes": V1_NONE,
    },
    NONE,
    550,
  ],
  ["files that make no sense", ["0::/"], V2, { "g/cpu.max": "x", "g/memory.max": "" }, NONE, NONE],
]) {
  posixTest("shell", `the limits of ${name}`, () => {
    expect(limitsOf(groups, mounts, files)).toEqual({ cores, freeBytes: freeMb * MB });
  });
}

test("a system without control groups has no limits", () => {
  expect(groupLimits(OWN_BYTES, scratchFolder())).toEqual({ cores: NONE, freeBytes: NONE });
});

test("the default threads follow the quota, and leave memory for themselves and the main thread", async () => {
  const plan = await makePlan(scenarioWith());
  const threads = (cores, freeBytes) => defaultThreads(plan, { cores, freeBytes });
  expect([0.2, 1.5, 4, 64].map((cores) => threads(cores, 1e11))).toEqual([1, 2, 4, 64]);
  expect([threads(64, -1), threads(64, 100e6)]).toEqual([1, 1]);
  // A thread that writes samples was measured at 31 MB, and the main thread grows by 70 MB.
  expect(threads(64, 400e6)).toBeGreaterThan(4);
  expect(threads(64, 400e6) * 31e6 + 70e6).toBeLessThan(400e6);
});
