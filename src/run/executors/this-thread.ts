import { setImmediate } from "node:timers/promises";
import { spanOf } from "../../engine/plan/parts.js";
import type { TaskResult } from "../../measures/counting/part-runner.js";
import { dealParts } from "./dealing.js";
import type { Executor, Job } from "./executor.js";
import { runnerFor } from "./executor.js";

/** Runs a job in the calling thread. It starts at once, but nothing else in that thread runs during a task. */
export class ThisThread implements Executor {
  start(): void {}

  async *run(job: Job, signal?: AbortSignal): AsyncGenerator<TaskResult> {
    signal?.throwIfAborted();
    const runTask = await runnerFor(job);
    let last: TaskResult | undefined;
    for (const parts of dealParts(job.spans ?? [spanOf(job.plan)], 1)) {
      // Lets timers and signals run between tasks.
      await setImmediate();
      signal?.throwIfAborted();
      last = await runTask({ ...parts, packed: last?.counts.packed ?? new Uint32Array(), rowMemory: last?.rowMemory });
      yield last;
    }
  }

  async stop(): Promise<void> {}

  async settle(): Promise<void> {}
}
