// On a real Slurm of one node, which the reference folder's with-slurm starts in its own network namespace.

import { execFile, spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import { expect } from "vitest";
import { runCampaign } from "../../src/index.js";
import { COMMAND, fileHashes, scenarioFile, scenarioWith, scratchFolder } from "../support/helpers.js";
import { REFERENCE_FOLDER } from "../support/reference-data.js";
import { testWhereAble } from "../support/shared.js";

const WITH_SLURM = resolve(REFERENCE_FOLDER, "slurm", "with-slurm");
const TIMEOUT_MS = 240_000;

function whyNoSlurm() {
  if (process.platform !== "linux") return "Slurm needs Linux";
  if (!existsSync(WITH_SLURM)) return `there is no ${WITH_SLURM}; set LEOFADE_REFERENCE_DIR`;
  const lacking = ["slurmctld", "slurmd", "sbatch", "munged", "ip"].filter(
    (name) => spawnSync("bash", ["-c", `command -v ${name}`]).status !== 0,
  );
  if (lacking.length > 0) return "Slurm needs Debian's slurmctld, slurmd, slurm-client, munge and iproute2";
  return spawnSync("unshare", ["--net", "true"]).status !== 0 && "a Slurm of its own needs root";
}

/** Runs a script on the cluster. In it, `lf` runs leofade, and each line of output is an exit code. */
async function onCluster(script, ...args) {
  const folder = scratchFolder();
  const whole = `node=$1 main=$2; shift 2; lf() { "$node" "$main" "$@"; }\n${script}`;
  const words = ["bash", "-c", whole, "bash", process.execPath, COMMAND, ...args];
  const { stdout } = await promisify(execFile)(WITH_SLURM, words, { cwd: folder });
  return {
    folder,
    statuses: stdout.trim().split("\n").map(Number),
    read: (name) => readFileSync(join(folder, name), "utf8"),
  };
}

async function expectOneRun(out, scenario, options = {}) {
  const one = scratchFolder();
  const { summary } = await runCampaign(scenario, { out: one, report: false, ...options });
  expect(fileHashes(out)).toMatchObject(fileHashes(one));
  return summary;
}

const onSlurm = (name, body) => testWhereAble(whyNoSlurm(), name, body, { timeout: TIMEOUT_MS });

onSlurm("on real Slurm, --wait fails with a task, and the same command then finishes the run", async () => {
  const [scenario, out] = [scenarioWith({ campaign: { passes: 300 } }), `my "run" it's $HOME \`x\` #1`];
  const script = `job=(slurm "$1" --shards 2 --out "$2"); options=(--json -- -c 2 --comment='a "b" $c')
    lf "\${job[@]}" >/dev/null; mkdir "$2/slurm/shards"; echo blocked >"$2/slurm/shards/1"
    lf "\${job[@]}" --submit --wait "\${options[@]}" 2>said; echo $?
    rm "$2/slurm/shards/1"
    lf "\${job[@]}" --submit --wait "\${options[@]}" >printed; echo $?`;
  const { folder, statuses, read } = await onCluster(script, scenarioFile(scenario), out);
  expect(statuses).toEqual([1, 0]);
  expect(read("said")).toMatch(/shard 1 \(job \d+_1\): FAILED. Its log is .*shard-1.log\n +leofade: Cannot use/);
  expect(read(join(out, "slurm/logs/shard-0.log"))).toMatch(/--threads 2.*Resuming/s);
  expect(JSON.parse(read("printed"))).toEqual(await expectOneRun(join(folder, out), scenario));
  expect(existsSync(join(folder, out, "report.html"))).toBe(true);
});

onSlurm("on real Slurm, a requeued task resumes", async () => {
  const [scenario, out] = [scenarioWith({ campaign: { passes: 250_000 } }), "100%j \\ sure"];
  const script = `job=(slurm "$1" --shards 1 --out "$2" --no-samples --no-report --submit)
    lf "\${job[@]}" >/dev/null; task=$(head -1 "$2/slurm/jobs.txt")_0
    lf "\${job[@]}"; echo $?
    for _ in $(seq 3000); do [ -e "$2/slurm/shards/0/totals.checkpoint" ] && break; sleep 0.02; done
    scontrol requeue $task
    for _ in $(seq 300); do [ "$(squeue -h -j $task -o %T)" = PENDING ] && break; sleep 0.2; done
    scontrol update jobid=$task StartTime=now
    lf "\${job[@]}" --wait >/dev/null; echo $?`;
  const { folder, statuses, read } = await onCluster(script, scenarioFile(scenario), out);
  expect(statuses).toEqual([2, 0]);
  expect(read(join(out, "slurm/logs/shard-0.log"))).toMatch(/--threads 1.*Resuming, with [\d,]+ of 250,000/s);
  await expectOneRun(join(folder, out), scenario, { samples: false });
});

onSlurm("on real Slurm, each job is queued once and recorded, whatever sbatch says", async () => {
  const script = `real=$(command -v sbatch); mkdir bin; PATH=$PWD/bin:$PATH; file=$1
    try() {
      printf '#!/bin/bash\\nreal=%s\\n%s\\n' "$real" "$2" >bin/sbatch; chmod +x bin/sbatch
      for _ in 1 2; do lf slurm "$file" --shards 2 --out $1 --submit -- --hold "\${@:3}" >/dev/null; echo $?; done
      squeue -h -o '%F %Z' | grep "/$1/slurm$" | cut -d' ' -f1 | sort -n | cmp -s - $1/slurm/jobs.txt; echo $?
    }
    SBATCH_WAIT=1 SBATCH_ARRAY_INX=0-5 try quiet '$real "$@"' --quiet
    try clustered '$real "$@"' -HQ
    try chatty 'echo Hours left:; echo 5000; $real "$@"; echo Bye'
    try failing '$real "$@" >/dev/null; echo Socket timed out >&2; exit 1'
    squeue -h --array | wc -l`;
  const { statuses } = await onCluster(script, scenarioFile(scenarioWith({ campaign: { passes: 300 } })));
  expect(statuses).toEqual([...Array(4).fill([0, 2, 0]).flat(), 12]);
});

onSlurm("on real Slurm, --wait tells of a partition that is down and a held merge, under ulimit -v", async () => {
  const scenario = scenarioWith({ campaign: { passes: 300 } });
  const script = `said() { for _ in $(seq 600); do grep -q "$1" said && return; sleep 0.2; done; }
    scontrol update PartitionName=main State=DOWN
    (ulimit -v 4000000; lf slurm "$1" --shards 2 --out out --no-report --submit --wait --quiet -- -c 2 >/dev/null 2>said) & job=$!
    said PartitionDown; merge=$(tail -1 out/slurm/jobs.txt); scontrol hold $merge
    scontrol update PartitionName=main State=UP
    said JobHeld; scontrol release $merge
    wait $job; echo $?`;
  const { folder, statuses, read } = await onCluster(script, scenarioFile(scenario));
  expect(statuses).toEqual([0]);
  expect(read("said").match(/shards.*is PartitionDown|merge.*is JobHeld/g)).toHaveLength(2);
  await expectOneRun(join(folder, "out"), scenario);
});
