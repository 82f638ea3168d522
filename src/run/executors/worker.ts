// The entry point of a pool thread. It starts before the plan is finished, so it asks for each job.

import { once } from "node:events";
import { MessageChannel, type MessagePort, parentPort } from "node:worker_threads";
import { InputError } from "../../base/errors.js";
import type { PartRunner, Task, TaskResult } from "../../measures/counting/part-runner.js";
import { runnerFor } from "./executor.js";

/** A worker's request for a job, which the pool sends back on `port`. A pool numbers its jobs from 0. */
export interface JobRequest {
  readonly job: number;
  readonly port: MessagePort;
}

export interface JobTask extends Task {
  readonly job: number;
}

/** An error loses its class between threads, so an `InputError` is returned as a `refusal` and not thrown. */
export type TaskOutcome = TaskResult | { readonly refusal: string };

function startJob(job: number): { job: number; runner: Promise<PartRunner> } {
  const { port1, port2 } = new MessageChannel();
  parentPort?.postMessage({ job, port: port2 } satisfies JobRequest, [port2]);
  const runner = once(port1, "message").then(([given]) => {
    port1.close();
    return runnerFor(given);
  });
  // A failure to start is reported by the first task.
  runner.catch(() => {});
  return { job, runner };
}

let current = startJob(0);
let lastTask: Promise<unknown> = Promise.resolve();

/**
 * Runs a task after the previous one, and fails if that one failed. A failed task leaves counts and rows in the
 * thread's buffers, and they must not get into any result.
 */
export default function runTask(task: JobTask): Promise<TaskOutcome> {
  if (task.job !== current.job) current = startJob(task.job);
  const { runner } = current;
  const result = lastTask.then(async () => (await runner)(task));
  lastTask = result;
  return result.catch((error: unknown) => {
    if (error instanceof InputError) return { refusal: error.message };
    throw error;
  });
}
