import { Piscina } from "piscina";
import { packageFile } from "../package.js";
import type { Job, PartResult } from "./part-runner.js";

/** A second task in hand keeps a worker busy while its result travels. */
const TASKS_PER_THREAD = 2;

/** How far the pool may run ahead of the oldest unfinished part. It bounds the results that wait in memory. */
const PARTS_AHEAD_PER_THREAD = 4;

/**
 * Runs every part of the job, and hands the results to `onPart` in order.
 * The first failure ends it. However it ends, no thread is left running.
 */
export async function runParts(
  job: Job,
  threads: number,
  signal: AbortSignal | undefined,
  onPart: (result: PartResult) => void,
): Promise<void> {
  signal?.throwIfAborted();
  const pool = new Piscina<number, PartResult>({
    filename: packageFile("dist/campaign/worker.js").href,
    workerData: job,
    minThreads: threads,
    maxThreads: threads,
    concurrentTasksPerWorker: TASKS_PER_THREAD,
    // The caller's own flags, such as --input-type, can stop a worker from starting.
    execArgv: [],
    recordTiming: false,
  });
  const ended = new AbortController();
  const finished = new Map<number, PartResult>();
  let submitted = 0;
  let delivered = 0;

  try {
    await new Promise<void>((resolve, reject) => {
      const fail = (error: unknown): void => {
        ended.abort();
        reject(error);
      };
      const advance = (): void => {
        for (let result = finished.get(delivered); result && !ended.signal.aborted; result = finished.get(delivered)) {
          finished.delete(delivered++);
          onPart(result);
        }
        if (delivered === job.plan.parts) resolve();
        const limit = Math.min(delivered + PARTS_AHEAD_PER_THREAD * threads, job.plan.parts);
        while (submitted < limit && !ended.signal.aborted) {
          const part = submitted++;
          pool
            .run(part)
            .then((result) => finished.set(part, result))
            .then(advance)
            .catch(fail);
        }
      };
      pool.on("error", fail);
      signal?.addEventListener("abort", () => fail(signal.reason), { signal: ended.signal });
      advance();
    });
  } finally {
    ended.abort();
    await pool.destroy();
  }
}
