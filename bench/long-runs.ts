// The memory of a long campaign, and what shards and resuming cost.

import { spawnSync } from "node:child_process";
import { mkdtempSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { at, sum } from "../src/base/numerics/arrays.js";
import { COMMAND, compare, ROUNDS, runCommand, timeCommand } from "./command.js";

const SHARDS = 4;
const CAMPAIGN_S = 2e8;

export function benchLongRuns(scratch: string): void {
  const run = (linkSeconds: number, ...flags: string[]) =>
    runCommand(scratch, linkSeconds, 2, "--no-samples", ...flags);
  console.log(`\nLong runs, on two threads and without samples: median of ${ROUNDS} rounds`);
  const longPeaksMb = Array.from({ length: ROUNDS }, () => run(1e9).peakMb);
  for (const smallS of [1e6, 1e7, 1e8]) {
    compare(`Peak memory, 1e9 s against ${smallS.toExponential()} s`, "MB", 1, (round) => [
      at(longPeaksMb, round),
      run(smallS).peakMb,
    ]);
  }

  compare(`Time of ${SHARDS} shards in turn and their merge, against one run`, "s", 1, () => {
    const folder = mkdtempSync(join(scratch, "shards-"));
    const shards = Array.from({ length: SHARDS }, (_, index) => {
      const { out, seconds } = run(CAMPAIGN_S, "--shard", `${index}/${SHARDS}`);
      renameSync(out, join(folder, String(index)));
      return { path: join(folder, String(index)), seconds };
    });
    const merge = timeCommand("merge", ...shards.map(({ path }) => path), "--out", join(folder, "all"), "--no-report");
    rmSync(folder, { recursive: true });
    return [sum(shards.map(({ seconds }) => seconds)) + merge.seconds, run(CAMPAIGN_S).seconds];
  });

  compare("Time when killed half way and resumed, against one run", "s", 1, () => {
    const { args, out, seconds } = run(CAMPAIGN_S);
    rmSync(out, { recursive: true });
    spawnSync(process.execPath, [COMMAND, ...args], { timeout: Math.round(500 * seconds), killSignal: "SIGKILL" });
    return [seconds / 2 + timeCommand(...args, "--resume").seconds, seconds];
  });
}
