import { Piscina } from "piscina";
import { InputError } from "../../base/errors.js";
import { at } from "../../base/numerics/arrays.js";
import { roomForModel } from "../../engine/kernel-room.js";
import { spanOf, type Workload } from "../../engine/plan/parts.js";
import { addressLimitBytes } from "../../input/address-space.js";
import type { TaskResult } from "../../measures/counting/part-runner.js";
import { packageFile } from "../../package.js";
import { CODE_RANGE_MB, checkAddressLimit, threadsInAddressSpace } from "./address-room.js";
import { dealParts, threadsFor } from "./dealing.js";
import { endThreads } from "./end-threads.js";
import type { Executor, Job } from "./executor.js";
import type { JobRequest, JobTask, TaskOutcome } from "./worker.js";

/** A second, queued task keeps a worker busy while its last result travels to the main thread. */
const TASKS_PER_THREAD = 2;

/** How far the pool may run ahead of the oldest unfinished task. It bounds the results that wait in memory. */
const TASKS_AHEAD_PER_THREAD = 4;

/** A promise of a job, because a worker may ask for its job before the plan is finished. */
class AwaitedJob {
  give = (_: Job): void => {};
  readonly job = new Promise<Job>((resolve) => {
    this.give = resolve;
  });
}

/** Runs jobs on Piscina's worker threads. The jobs of one pool run one after another, on the same threads. */
export class Pool implements Executor {
  private piscina: Piscina<JobTask, TaskOutcome> | undefined;
  private stopped: Promise<void> | undefined;
  private readonly failures: unknown[] = [];
  private wake = (): void => {};
  private readonly jobs: readonly AwaitedJob[];
  private jobsBegun = 0;
  private readonly addressLimitBytes = addressLimitBytes();
  private workload: Workload | undefined;

  constructor(
    private readonly mostThreads: number | undefined,
    jobCount = 1,
  ) {
    this.jobs = Array.from({ length: jobCount }, () => new AwaitedJob());
  }

  /** Under a limit on the address space, threads wait for the first job. Only then is it known how much is left. */
  start(workload: Workload): void {
    this.workload ??= workload;
    if (this.addressLimitBytes !== undefined) checkAddressLimit(this.addressLimitBytes);
    else this.piscina ??= this.startThreads(threadsFor(workload, this.mostThreads));
  }

  private threadsToRun({ plan }: Job): number {
    const { workload = plan, addressLimitBytes: limitBytes } = this;
    const wanted = threadsFor(workload, this.mostThreads);
    if (limitBytes === undefined) return wanted;
    const roomBytes = Math.max(workload.kernelBytes, roomForModel(plan.model));
    return Math.min(wanted, threadsInAddressSpace(limitBytes, roomBytes));
  }

  private startThreads(threads: number): Piscina<JobTask, TaskOutcome> {
    const piscina = new Piscina<JobTask, TaskOutcome>({
      filename: packageFile("dist/run/launch/worker.cjs").href,
      minThreads: threads,
      maxThreads: threads,
      concurrentTasksPerWorker: TASKS_PER_THREAD,
      // Otherwise a task that finds every worker busy goes to the back of the queue, and holds up the results.
      stricterFIFO: true,
      // The caller's own flags, such as --input-type, can stop a worker from starting.
      execArgv: [],
      // Workers make only small, short-lived objects. Left alone, V8 would grow this space to 48 MB in each.
      resourceLimits: {
        maxYoungGenerationSizeMb: 6,
        ...(this.addressLimitBytes && { codeRangeSizeMb: CODE_RANGE_MB }),
      },
      recordTiming: false,
    });
    piscina.on("error", this.fail);
    piscina.on("message", ({ job, port }: JobRequest) =>
      at(this.jobs, job)
        .job.then((given) => port.postMessage(given))
        .catch(this.fail),
    );
    return piscina;
  }

  async *run(job: Job, signal?: AbortSignal): AsyncGenerator<TaskResult> {
    signal?.throwIfAborted();
    this.piscina ??= this.startThreads(this.threadsToRun(job));
    const { piscina } = this;
    const number = this.jobsBegun++;
    at(this.jobs, number).give(job);
    const ranges = dealParts(job.spans ?? [spanOf(job.plan)], piscina.maxThreads);
    const pending: { result?: TaskResult }[] = [];
    const submit = (packed: Uint32Array, rowMemory?: SharedArrayBuffer): void => {
      const { value: range } = ranges.next();
      if (!range) return;
      const slot: (typeof pending)[number] = {};
      pending.push(slot);
      piscina.run({ ...range, job: number, packed, rowMemory }).then((outcome) => {
        if ("refusal" in outcome) return this.fail(new InputError(outcome.refusal));
        slot.result = outcome;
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
          submit(result.counts.packed, result.rowMemory);
        } else {
          await new Promise<void>((resolve) => {
            this.wake = resolve;
          });
        }
      }
    } finally {
      signal?.removeEventListener("abort", abort);
      // The threads end while the caller reads the results.
      if (this.jobsBegun === this.jobs.length) void this.stop();
    }
  }

  async stop(): Promise<void> {
    const { piscina } = this;
    this.stopped ??= piscina && endThreads(() => piscina.destroy());
    await this.stopped;
  }

  /**
   * Must be awaited before more of the bundle is loaded. While threads end, `endThreads` has changed V8's flags, and V8
   * would refuse the bundle's bytecode.
   */
  async settle(): Promise<void> {
    await this.stopped;
  }

  private readonly fail = (error: unknown): void => {
    this.failures.push(error);
    this.wake();
  };
}
