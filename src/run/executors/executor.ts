// An executor decides where a campaign's parts are simulated. No result depends on which one is used.

import type { Channel } from "../../engine/channel.js";
import type { Span, Workload } from "../../engine/plan/parts.js";
import type { Plan } from "../../engine/plan/plan.js";
import type { Receiver } from "../../engine/receiver.js";
import type { PartRunner, PartSink, TaskResult } from "../../measures/counting/part-runner.js";
import { createPartRunner } from "../../measures/counting/part-runner.js";

/** One campaign's work. It is plain data, so that it can be sent to a worker. */
export interface Job {
  readonly module: WebAssembly.Module;
  readonly plan: Plan;
  /** The path of the lock in the run's folder. Samples are written only if it is given. */
  readonly samplesLock?: string;
  /** The parts to simulate, by default all. */
  readonly spans?: readonly Span[];
  /** Parts whose samples are already written. Each is written again only if its file is wrong. */
  readonly keptParts?: ReadonlySet<number>;
}

export interface Executor {
  /** May be called before the plan is finished, so that threads can load their code in the meantime. */
  start(workload: Workload): void;
  /** Runs every part of the job, and yields the results in order. A result is valid until the next is asked for. */
  run(job: Job, signal?: AbortSignal): AsyncIterable<TaskResult>;
  /** Ends all work, and resolves once no thread is left. */
  stop(): Promise<void>;
  /** Waits for any threads that are already ending. */
  settle(): Promise<void>;
}

/** Creates a job's runner, in the thread that will use it. apache-arrow is loaded only if the job writes samples. */
export async function runnerFor({ module, plan, samplesLock, keptParts }: Job): Promise<PartRunner> {
  if (samplesLock === undefined) return createPartRunner(module, plan);
  const { PartWriter } = await import("./part-writer.js");
  const sinkFor = (channel: Channel, receiver: Receiver): PartSink =>
    new PartWriter(channel, receiver, plan.columns, samplesLock);
  return createPartRunner(module, plan, { sinkFor, keptParts });
}
