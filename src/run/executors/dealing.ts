// Chooses a campaign's number of threads, and groups its parts into tasks. Neither choice affects the output.

import { availableParallelism, totalmem } from "node:os";
import { clamp } from "../../base/numerics/arrays.js";
import type { Span, Workload } from "../../engine/plan/parts.js";
import { type GroupLimits, groupLimits } from "./cgroups.js";

/** A thread costs more to start than a small part takes. */
const MIN_PARTS_PER_THREAD = 2;

/**
 * Adding a task's counts costs the main thread about the same for many parts as for one, which favours large tasks.
 * Tasks larger than this would delay the reports of progress.
 */
const MAX_TASK_PARTS = 8;

/**
 * A task takes this fraction of one thread's share of the remaining parts. So tasks shrink towards the end, and the
 * threads finish together.
 */
const TASK_SHARE = 1 / 4;

/** A worker holds 15 MB before it simulates anything, and about as much again to write samples. */
const THREAD_BYTES = 34e6;
const THREAD_BYTES_PER_SERIES = 1e6;
/** The kernels' buffers for a pass take up to as much again as its columns. */
const KERNEL_COPIES = 2;

/** What the main thread takes after planning, for the totals, the files and the report. */
const MAIN_BYTES = 70e6;
const MAIN_BYTES_PER_SERIES = 13e6;

/** The rest of a group's free memory is for garbage, and for samples on their way to the disk. */
const GROUP_SHARE = 0.8;
const MACHINE_SHARE = 0.5;

/** What this process may use: the lesser of what the machine has and what its control groups allow. */
function allowance(): GroupLimits {
  const ownBytes = process.memoryUsage.rss();
  const { cores, freeBytes } = groupLimits(ownBytes);
  const groupBytes = Math.min(freeBytes, (process.constrainedMemory() || Number.POSITIVE_INFINITY) - ownBytes);
  return {
    cores: Math.min(cores, availableParallelism()),
    freeBytes: Math.min(GROUP_SHARE * groupBytes, MACHINE_SHARE * totalmem()),
  };
}

/** A thread for each core, as far as the memory holds them. */
export function defaultThreads({ series, kernelBytes }: Workload, { cores, freeBytes }: GroupLimits): number {
  const mainBytes = MAIN_BYTES + series * MAIN_BYTES_PER_SERIES;
  const threadBytes = THREAD_BYTES + series * THREAD_BYTES_PER_SERIES + KERNEL_COPIES * kernelBytes;
  return clamp(Math.floor((freeBytes - mainBytes) / threadBytes), 1, Math.ceil(cores));
}

export function threadsFor(workload: Workload, most = defaultThreads(workload, allowance())): number {
  const { parts, passesPerPart } = workload;
  // A part that holds a single pass may be far longer than a usual part, so each is worth a thread.
  return Math.min(most, passesPerPart === 1 ? parts : Math.ceil(parts / MIN_PARTS_PER_THREAD));
}

/** Yields tasks that cover every part once, in order. Each has its first part and its number of parts. */
export function* dealParts(spans: readonly Span[], threads: number): Generator<{ part: number; parts: number }, void> {
  for (const { first, end } of spans) {
    for (let part = first; part < end; ) {
      const parts = clamp(Math.floor((TASK_SHARE * (end - part)) / threads), 1, MAX_TASK_PARTS);
      yield { part, parts };
      part += parts;
    }
  }
}
