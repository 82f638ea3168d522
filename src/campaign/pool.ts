import type { MessagePort } from "node:worker_threads";
import { Piscina } from "piscina";
import { packageFile } from "../package.js";
import type { Job, Task, TaskResult } from "./part-runner.js";
import { dealParts, threadsFor, type Workload } from "./parts.js";

/** A second task in hand keeps a worker busy while its result travels. */
const TASKS_PER_THREAD = 2;

/** How far the pool may run ahead of the oldest unfinished task. It bounds the results that wait in memory. */
const TASKS_AHEAD_PER_THREAD = 4;

/** The threads of one campaign. */
export class Pool {
  private piscina: Piscina<Task, TaskResult> | undefined;
  private stopped: Promise<void> | undefined;
  private readonly failures: unknown[] = [];
  private wake = (): void => {};
  private giveJob = (_: Job): void => {};
  private readonly job = new Promise<Job>((resolve) => {
    this.giveJob = resolve;
  });

  constructor(private readonly mostThreads: number | undefined) {}

  /** Called before the plan is finished, this lets the threads load their code in the meantime. */
  start(workload: Workload): Piscina<Task, TaskResult> {
    if (this.piscina) return this.piscina;
    const threads = threadsFor(workload, this.mostThreads);
    this.piscina = new Piscina({
      filename: packageFile("dist/launch/worker.cjs").href,
      minThreads: threads,
      maxThreads: threads,
      concurrentTasksPerWorker: TASKS_PER_THREAD,
      // Otherwise a task that finds every worker busy goes to the back of the queue, and holds up the results.
      stricterFIFO: true,
      // The caller's own flags, such as --input-type, can stop a worker from starting.
      execArgv: [],
      // Workers make only small, short-lived objects. Left alone, V8 would grow this space to 48 MB in each.
      resourceLimits: { maxYoungGenerationSizeMb: 6 },
      recordTiming: false,
    });
    this.piscina.on("error", this.fail);
    this.piscina.on("message", (port: MessagePort) => this.job.then((job) => port.postMessage(job)).catch(this.fail));
    return this.piscina;
  }

  /** Runs every part of the job, and yields the results in order. A result's counts hold until the next is asked for. */
  async *run(job: Job, signal?: AbortSignal): AsyncGenerator<TaskResult> {
    signal?.throwIfAborted();
    const piscina = this.start(job.plan);
    this.giveJob(job);
    const ranges = dealParts(job.plan, piscina.maxThreads);
    const pending: { result?: TaskResult }[] = [];
    const submit = (packed: Uint32Array): void => {
      const { value: range } = ranges.next();
      if (!range) return;
      const slot: (typeof pending)[number] = {};
      pending.push(slot);
      piscina.run({ ...range, packed }).then((result) => {
        slot.result = result;
        this.wake();
      }, this.fail);
    };
    const abort = (): void => this.fail(signal?.reason);
    signal?.addEventListener("abort", abort);

    try {
      for (let task = 0; task < TASKS_AHEAD_PER_THREAD * piscina.maxThreads; task++) submit(new Uint32Array());
      while (pending.length > 0) {
        if (this.failures.length > 0) throw this.failures[0];
        const result = pending[0]?.result;
        if (result) {
          pending.shift();
          yield result;
          submit(result.tallies.packed);
        } else {
          await new Promise<void>((resolve) => {
            this.wake = resolve;
          });
        }
      }
    } finally {
      signal?.removeEventListener("abort", abort);
      // The threads end while the caller reads the results.
      void this.stop();
    }
  }

  /** Resolves once no thread is left. */
  async stop(): Promise<void> {
    this.stopped ??= this.piscina?.destroy();
    await this.stopped;
  }

  private readonly fail = (error: unknown): void => {
    this.failures.push(error);
    this.wake();
  };
}

/** However `use` ends, no thread is left running. */
export async function withPool<T>(mostThreads: number | undefined, use: (pool: Pool) => Promise<T>): Promise<T> {
  const pool = new Pool(mostThreads);
  try {
    return await use(pool);
  } finally {
    await pool.stop();
  }
}
