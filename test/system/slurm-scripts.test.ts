// The scripts, run by hand or against stand-ins for Slurm's commands. test/system/slurm.test.ts uses a real Slurm.

import { spawnSync } from "node:child_process";
import { appendFileSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { afterEach, describe, expect, test, vi } from "vitest";
import { leofade } from "../support/command.js";
import { elementsScenario, LOW, POLAR } from "../support/elements.js";
import { fileHashes, scenarioFile, scenarioWith, scratchFolder } from "../support/helpers.js";
import { posixTest } from "../support/posix.js";

const SCENARIO = scenarioWith({ campaign: { passes: 200 } });
const ODD = `a "b" it's $HOME $(touch struck) \`touch struck\` %j \\n #c`;

const prepare = (folder, file, ...words) => leofade(folder, "slurm", file, "--shards", "2", "--out", "out", ...words);

describe("the scripts", () => {
  posixTest("shell", "make the run in an oddly named folder, from inputs that have since gone", async () => {
    const links = [{ name: 'Zürich\u00a0\u{1f6f0}: "#1"', frequencyGhz: 20 }];
    const scenario = elementsScenario([LOW, POLAR], { satellites: [901] }, { links, campaign: { passes: 150 } });
    const [folder, file] = [scratchFolder(), scenarioFile(scenario)];
    writeFileSync(file, JSON.stringify(scenario).replace("\u00a0", "\\u00a0"));
    const flags = ["--set", "campaign.seed=7", "--no-report"];
    expect((await leofade(folder, "run", file, "--out", "one", ...flags)).status).toBe(0);
    expect((await leofade(folder, "slurm", file, "--shards", "2", "--out", ODD, ...flags)).status).toBe(0);
    for (const path of [file, scenario.orbit.file]) rmSync(path);

    const bash = (name, env) =>
      spawnSync("bash", [join(ODD, "slurm", name)], { cwd: folder, env: { ...process.env, ...env } }).status;
    expect(bash("shard.sh", { SLURM_ARRAY_TASK_ID: "1", SLURM_CPUS_PER_TASK: "3", SLURM_CPUS_ON_NODE: "4" })).toBe(0);
    expect(bash("merge.sh")).toBe(2);
    expect(bash("shard.sh", { SLURM_ARRAY_TASK_ID: "0", SLURM_CPUS_PER_TASK: "", SLURM_CPUS_ON_NODE: "2" })).toBe(0);
    expect(bash("merge.sh")).toBe(0);

    const log = (index) => readFileSync(join(folder, ODD, `slurm/logs/shard-${index}.log`), "utf8");
    expect([log(0), log(1)].map((text) => /--threads (\d+)/.exec(text)[1])).toEqual(["2", "3"]);
    expect(fileHashes(join(folder, ODD))).toMatchObject(fileHashes(join(folder, "one")));
    expect(Object.keys(fileHashes(folder)).filter((name) => name.endsWith("struck"))).toEqual([]);
  });

  posixTest("shell", "merge over no other run, and are not needed once the campaign is complete", async () => {
    const [folder, file] = [
      scratchFolder(),
      scenarioFile(elementsScenario([LOW, POLAR], { satellites: 901 }, { campaign: { passes: 9 } })),
    ];
    const env = { ...process.env, SLURM_ARRAY_TASK_ID: "0" };
    const bash = (name) => spawnSync("bash", [join(folder, "out/slurm", name)], { env, encoding: "utf8" });
    for (const shards of ["2000", "1"])
      expect((await prepare(folder, file, "--shards", shards, "--no-report")).status).toBe(0);
    expect([bash("shard.sh").status, bash("merge.sh").status, bash("merge.sh").status]).toEqual([0, 0, 0]);
    expect((await prepare(folder, file)).stderr).toMatch(/already complete/);
    await leofade(folder, "run", file, "--set", "campaign.seed=9", "--out", "out", "--force", "--no-report");
    const before = fileHashes(folder);
    expect(bash("merge.sh")).toMatchObject({ status: 2, stderr: expect.stringContaining("seed is 9, not 1") });
    expect(fileHashes(folder)).toEqual(before);
  });

  posixTest("shell", "are written again for the same campaign, apart from one that the user has edited", async () => {
    const [folder, file] = [scratchFolder(), scenarioFile(SCENARIO)];
    const script = (name) => join(folder, "out/slurm", name);
    await prepare(folder, file, "--", "--time=5");
    appendFileSync(script("merge.sh"), "# mine\n");
    for (const minutes of [6, 7])
      expect((await prepare(folder, file, "--", "-t", `${minutes}`)).stderr).toMatch(/merge.sh has been edited/);
    expect(readFileSync(script("shard.sh"), "utf8")).toMatch(/^#SBATCH --array=0-1$.*^#SBATCH -t 7$/ms);
    expect(readFileSync(script("merge.sh"), "utf8")).toMatch(/--time=5.*# mine/s);
    expect((await prepare(folder, file, "--set", "campaign.seed=2")).stderr).toMatch(
      /another campaign.*seed is 1, not 2/s,
    );
    expect(await prepare(folder, file, "--shards", "3")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("2 shards, not 3"),
    });
  });
});

test.each([
  [["--wait"], /--submit/],
  [["--shards", "0"], /from 1 to/],
  [["--set", "orbit.altitudeKm=-1"], /altitudeKm/],
  [["--", "--array=0-9"], /--shards sets the array/],
  [["--", "--arr", "0-9"], /--shards sets the array/],
  [["--", "--test"], /would not run/],
  [["--", "-QW"], /put --wait before/],
  [["--", "--comment=a\ntouch struck"], /line break/],
  [["other.yaml"], /not an option of sbatch/],
])("%j is bad input, and nothing is written", async (words, message) => {
  const folder = scratchFolder();
  expect(await prepare(folder, scenarioFile(SCENARIO), ...words)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
  expect(existsSync(join(folder, "out"))).toBe(false);
});

test("a folder of other files is refused", async () => {
  const folder = scratchFolder();
  mkdirSync(join(folder, "out"));
  writeFileSync(join(folder, "out", "notes.txt"), "mine");
  expect(await prepare(folder, scenarioFile(SCENARIO))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("not empty"),
  });
});

describe("against stand-ins,", () => {
  afterEach(() => vi.unstubAllEnvs());

  /** Each call of squeue outputs the next of `listings`, or fails for a null. */
  async function submitted(listings, { sbatch = "", scancel = "", words = ["--wait"] } = {}) {
    const folder = scratchFolder();
    const standIn = (name, body) =>
      writeFileSync(
        join(folder, name),
        `#!/bin/bash\ncd "\${0%/*}"\necho "${name} $*" >>calls\nn=$(grep -c ^${name} calls)\n${body}\n`,
        { mode: 0o755 },
      );
    standIn("sbatch", `${sbatch}\necho "$((40 + n));north"`);
    standIn("squeue", "cat listing-$n");
    standIn("scancel", scancel);
    for (const [i, rows] of listings.entries()) {
      if (rows) writeFileSync(join(folder, `listing-${i + 1}`), rows.map((row) => `${row}|/x\n`).join(""));
    }
    vi.stubEnv("PATH", folder + delimiter + process.env.PATH);
    const result = await prepare(folder, scenarioFile(SCENARIO), "--submit", ...words);
    const calls = () => readFileSync(join(folder, "calls"), "utf8").trim().split("\n");
    return { ...result, folder, calls: calls(), laterCalls: calls };
  }

  posixTest("shell", "both jobs get the user's options, and the merge depends on the array", async () => {
    const { status, calls } = await submitted([], { words: ["--", "-A", "my $lab", "--quiet", "-Q"] });
    expect(status).toBe(0);
    expect(calls).toEqual([
      "sbatch --parsable -A my $lab shard.sh",
      "sbatch --parsable -A my $lab --clusters=north --dependency=afterok:41 --kill-on-invalid-dep=yes merge.sh",
    ]);
  });

  posixTest("shell", "an array whose merge is turned down is cancelled", async () => {
    const { status, stderr, calls } = await submitted([], {
      sbatch: "[ $n = 1 ] || { echo over the limit >&2; exit 1; }",
    });
    expect({ status, last: calls.at(-1) }).toEqual({ status: 1, last: "scancel --clusters=north 41" });
    expect(stderr).toMatch(/not submitted.*over the limit/s);
  });

  for (const [what, sbatch] of [
    ["lines around the number", 'echo "Welcome. 12 nodes are free"; trap "echo Charged to project 7" EXIT'],
    [
      "sbatch's usual sentence",
      `printf '\\033[1mSubmitted batch job %d on cluster north\\033[0m\\r\\n' $((40 + n)); exit`,
    ],
  ]) {
    posixTest("shell", `a wrapper may print ${what}`, async () => {
      const { status, folder, calls } = await submitted([], { sbatch, words: [] });
      expect({ status, calls: calls.length }).toEqual({ status: 0, calls: 2 });
      expect(calls[1]).toContain("--dependency=afterok:41 ");
      expect(readFileSync(join(folder, "out/slurm/jobs.txt"), "utf8")).toBe("41;north\n42;north\n");
    });
  }

  for (const [what, standIns] of [
    ["no number and no answer from squeue", { sbatch: "exit" }],
    ["a time-out", { sbatch: "echo Socket timed out on send/recv operation >&2; exit 1" }],
    ["an array that cannot be cancelled", { sbatch: "[ $n = 1 ] || exit 1", scancel: "exit 1" }],
  ]) {
    posixTest("shell", `after ${what}, nothing more is sent until the queue is seen to be free`, async () => {
      const { status, stderr, folder, calls, laterCalls } = await submitted([], {
        ...standIns,
        words: ["--", "-M", "north"],
      });
      expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringContaining("may be in the queue") });
      const again = () => prepare(folder, scenarioFile(SCENARIO), "--submit");
      expect((await again()).stderr).toMatch(/Nothing was sent.*squeue failed/);
      const listing = (number, text) => writeFileSync(join(folder, `listing-${number}`), text);
      listing(3, `CLUSTER: north\n9_[0-5]|PENDING None|/x\n41_[0-1]|PENDING None|${join(folder, "out/slurm")}\n`);
      expect(await again()).toMatchObject({
        status: 2,
        stderr: expect.stringContaining("`scancel --clusters=north 41`"),
      });
      expect(laterCalls().slice(calls.length)).toEqual(
        Array(2).fill(expect.stringMatching(/^squeue --clusters=north/)),
      );
      listing(4, "");
      await again();
      expect(laterCalls()[calls.length + 3]).toMatch(/^sbatch .*shard.sh/);
    });
  }

  posixTest("shell", "--wait gives each unusual reason once, for the shards and the merge, even if quiet", async () => {
    const stuck = (node) => [
      "41_0|PENDING PartitionDown",
      "41_1|REQUEUE_HOLD job requeued in held state",
      `41_2|PENDING ReqNodeNotAvail, UnavailableNodes:${node}`,
      "41_3|PENDING QOSMaxCpuPerUserLimit",
      "41_4|PENDING SomethingNew",
      "42|PENDING JobHeldAdmin",
    ];
    const ordinary = [
      "41_0|RUNNING None",
      "41_1|PENDING BeginTime",
      "41_2|PENDING AssocGrpCpuLimit",
      "42|PENDING Dependency",
    ];
    const { stderr } = await submitted([stuck("a"), ordinary, stuck("b"), []], { words: ["--wait", "--quiet"] });
    expect(
      [...stderr.matchAll(/start the (\w+).*Its reason is (.*?)\. /g)].map(([, job, why]) => `${job} ${why}`),
    ).toEqual([
      "shards PartitionDown",
      "shards REQUEUE_HOLD (job requeued in held state)",
      "shards ReqNodeNotAvail",
      "shards QOSMaxCpuPerUserLimit",
      "shards SomethingNew",
      "merge JobHeldAdmin",
    ]);
    expect(stderr).toContain("`scontrol --clusters=north release 42`");
  });

  posixTest(
    "shell",
    "--wait outlasts a silent controller, and recalls a failure that Slurm has forgotten",
    async () => {
      const { status, stderr, calls } = await submitted([
        ["41_0|TIMEOUT", "41_1|RUNNING", "42|PENDING"],
        null,
        ["42|PENDING"],
      ]);
      expect({ status, last: calls.at(-1) }).toEqual({ status: 1, last: "scancel --clusters=north 42" });
      expect(stderr).toMatch(/A job failed:\n {2}shard 0 \(job 41_0\): TIMEOUT/);
    },
  );

  posixTest("shell", "--wait says once why shards cannot start, but not that they wait their turn", async () => {
    const { stderr } = await submitted(
      ["Priority", "PartitionConfig", "PartitionConfig"].map((reason) => [`41_0|PENDING ${reason}`]).concat([[]]),
    );
    expect(stderr.match(/Its reason is \w+/g)).toEqual(["Its reason is PartitionConfig"]);
    expect(stderr).toMatch(/scancel .*41 42`, and submit them again/);
  });

  for (const [listings, message] of [
    [[["41_0|COMPLETED", "42|OUT_OF_MEMORY"]], /the merge \(job 42\): OUT_OF_MEMORY/],
    [[["42|CANCELLED"]], /shard 1 \(job 41_1\): left the queue unfinished/],
    [[[]], /have ended, but left no whole run/],
  ]) {
    posixTest("shell", `--wait fails after ${JSON.stringify(listings)}`, async () => {
      expect(await submitted(listings)).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
    });
  }
});
