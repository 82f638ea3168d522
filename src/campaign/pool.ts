import { Piscina } from "piscina";
import { packageFile } from "../package.js";
import type { Job, PartResult, Task } from "./part-runner.js";

/** A second task in hand keeps a worker busy while its result travels. */
const TASKS_PER_THREAD = 2;

/** How far the pool may run ahead of the oldest unfinished part. It bounds the results that wait in memory. */
const PARTS_AHEAD_PER_THREAD = 4;

/**
 * Runs every part of the job, and yields the results in order. A result's counts hold only until the next is asked
 * for. However it ends, no thread is left running.
 */
export async function* runParts(job: Job, threads: number, signal?: AbortSignal): AsyncGenerator<PartResult> {
  signal?.throwIfAborted();
  const pool = new Piscina<Task, PartResult>({
    filename: packageFile("dist/campaign/worker.js").href,
    workerData: job,
    minThreads: threads,
    maxThreads: threads,
    concurrentTasksPerWorker: TASKS_PER_THREAD,
    // The caller's own flags, such as --input-type, can stop a worker from starting.
    execArgv: [],
    // Workers make only small, short-lived objects. Left alone, V8 would grow this space to 48 MB in each.
    resourceLimits: { maxYoungGenerationSizeMb: 6 },
    recordTiming: false,
  });
  const finished = new Map<number, PartResult>();
  const failures: unknown[] = [];
  let wake = (): void => {};
  const fail = (error: unknown): void => {
    failures.push(error);
    wake();
  };
  const abort = (): void => fail(signal?.reason);
  const submit = (part: number, packed: Uint32Array): void => {
    if (part >= job.plan.parts) return;
    pool.run({ part, packed }).then((result) => {
      finished.set(part, result);
      wake();
    }, fail);
  };
  pool.on("error", fail);
  signal?.addEventListener("abort", abort);

  try {
    const ahead = Math.min(PARTS_AHEAD_PER_THREAD * threads, job.plan.parts);
    for (let part = 0; part < ahead; part++) submit(part, new Uint32Array());
    for (let part = 0; part < job.plan.parts; ) {
      if (failures.length > 0) throw failures[0];
      const result = finished.get(part);
      if (result) {
        finished.delete(part);
        yield result;
        submit(ahead + part++, result.tallies.packed);
      } else {
        await new Promise<void>((resolve) => {
          wake = resolve;
        });
      }
    }
  } finally {
    signal?.removeEventListener("abort", abort);
    await pool.destroy();
  }
}
