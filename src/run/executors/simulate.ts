// Runs a campaign's parts on an executor, adds up the results, and reports progress.

import type { Plan } from "../../engine/plan/plan.js";
import { compileKernels } from "../../input/kernel-file.js";
import type { TaskResult } from "../../measures/counting/part-runner.js";
import { Totals } from "../../measures/counting/totals.js";
import { layoutOf } from "../make-plan.js";
import type { Executor, Job } from "./executor.js";
import type { Watch } from "./watch.js";

/** Sees each task's result, in order. */
export type OnResult = (result: TaskResult) => void | Promise<void>;

export type Done = Pick<Totals, "passes" | "samples">;

interface Work extends Partial<Omit<Job, "module" | "plan">> {
  /** The passes and samples counted so far. `onResult` must keep them up to date. */
  readonly done: Done;
  /** The value that `done.passes` will have at the end. */
  readonly passes: number;
  readonly onResult: OnResult;
}

export async function runWork(executor: Executor, plan: Plan, watch: Watch, work: Work): Promise<void> {
  const { done, passes, onResult, samplesLock, spans, keptParts } = work;
  const report = (): void =>
    watch.onProgress?.({ passesDone: done.passes, passes, linkSecondsDone: done.samples / plan.model.sampleRateHz });
  const job = { module: await compileKernels(), plan, samplesLock, spans, keptParts };
  report();
  for await (const result of executor.run(job, watch.signal)) {
    await onResult(result);
    report();
  }
}

/** Simulates a whole campaign and returns its totals, without writing any file. */
export async function simulate(executor: Executor, plan: Plan, watch: Watch, onResult?: OnResult): Promise<Totals> {
  const totals = new Totals(await layoutOf(plan));
  const add: OnResult = (result) => {
    totals.add(result.counts);
    return onResult?.(result);
  };
  await runWork(executor, plan, watch, { done: totals, passes: plan.passes, onResult: add });
  return totals;
}
