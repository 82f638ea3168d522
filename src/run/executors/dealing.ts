// Chooses a campaign's number of threads, and groups its parts into tasks. Neither choice affects the output.

import { availableParallelism, totalmem } from "node:os";
import { clamp } from "../../base/numerics/arrays.js";
import type { Span, Workload } from "../../engine/plan/parts.js";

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

/** Every core, unless the passes are so long that the workers would take more than half the memory. */
function defaultThreads(kernelBytes: number): number {
  const memoryBytes = Math.min(totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY);
  return clamp(Math.floor(memoryBytes / 2 / kernelBytes), 1, availableParallelism());
}

export function threadsFor(
  { parts, passesPerPart, kernelBytes }: Workload,
  most = defaultThreads(kernelBytes),
): number {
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
