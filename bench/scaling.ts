// Estimates what would limit a machine with many cores. The pool starts up to `CORES` threads, however few cores there
// are, and the main thread's processor time is measured. The speed on that many cores is only projected from it.

import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { median, sum } from "../src/base/numerics/arrays.js";
import type { TaskResult } from "../src/measures/counting/part-runner.js";
import { runPlan } from "../src/run/campaign/run-plan.js";
import { threadsFor } from "../src/run/executors/dealing.js";
import type { Job } from "../src/run/executors/executor.js";
import { Pool } from "../src/run/executors/pool.js";
import { makePlan } from "../src/run/make-plan.js";
import { ROUNDS, runCommand } from "./command.js";
import { YARDSTICK_CASE } from "./yardstick.js";

const CORES = 64;
const CAMPAIGNS_S = [1e6, 1e8, 1e9];
const THREAD_CLOCK = "/proc/thread-self/schedstat";

const threadSeconds = (): number => Number.parseInt(readFileSync(THREAD_CLOCK, "utf8"), 10) / 1e9;

function bytesOf({ counts, passRows }: TaskResult): number {
  const arrays = [...counts.partSums, ...passRows.flatMap((rows) => rows.arrays)];
  const countBytes = (counts.batchEnds.at(-1)?.end ?? 0) * counts.packed.BYTES_PER_ELEMENT;
  return countBytes + sum(arrays.map((array) => (ArrayBuffer.isView(array) ? array.byteLength : 0)));
}

class MeteredPool extends Pool {
  readonly taskBytes: number[] = [];
  /** The main thread's processor time, from starting the workers to taking in the last result. */
  mainSeconds = 0;

  override async *run(job: Job): AsyncGenerator<TaskResult> {
    const startS = threadSeconds();
    for await (const result of super.run(job)) {
      this.taskBytes.push(bytesOf(result));
      yield result;
    }
    this.mainSeconds = threadSeconds() - startS;
  }
}

async function meter(out: string, linkSeconds: number) {
  const plan = await makePlan({ ...YARDSTICK_CASE, campaign: { ...YARDSTICK_CASE.campaign, linkSeconds } });
  const pool = new MeteredPool(CORES);
  rmSync(out, { recursive: true, force: true });
  await runPlan(pool, plan, { out, samples: false }).finally(() => pool.stop());
  return { threads: threadsFor(plan, CORES), taskBytes: pool.taskBytes, mainSeconds: pool.mainSeconds };
}

export async function benchScaling(scratch: string): Promise<void> {
  if (!existsSync(THREAD_CLOCK)) {
    console.log("\nSkipped the scaling: it reads a thread's processor time from Linux.");
    return;
  }
  const secondsFor = (linkSeconds: number): number =>
    median(Array.from({ length: ROUNDS }, () => runCommand(scratch, linkSeconds, 1, "--no-samples").seconds));
  const [shortS, longS] = [secondsFor(1e6), secondsFor(1e8)];
  const workPerLinkSecond = (longS - shortS) / (1e8 - 1e6);
  const fixedS = shortS - 1e6 * workPerLinkSecond;

  console.log(`\nUp to ${CORES} threads, without samples. Starting and finishing take ${fixedS.toFixed(2)} s.`);
  const rows = [];
  for (const linkSeconds of CAMPAIGNS_S) {
    const { threads, taskBytes, mainSeconds } = await meter(join(scratch, "scaling"), linkSeconds);
    const workS = linkSeconds * workPerLinkSecond;
    // The main thread's work is counted as if none of it overlapped the workers'.
    const projectedS = fixedS + mainSeconds + workS / threads;
    rows.push({
      "link s": linkSeconds.toExponential(),
      threads,
      tasks: taskBytes.length,
      "kB a task": Math.round(sum(taskBytes) / taskBytes.length / 1000),
      "main thread, s": Number(mainSeconds.toFixed(2)),
      "% of the work": Number(((100 * mainSeconds) / workS).toPrecision(2)),
      "projected s": Number(projectedS.toPrecision(2)),
      "projected speed-up": Number(((fixedS + workS) / projectedS).toPrecision(2)),
    });
  }
  console.table(rows);
}
