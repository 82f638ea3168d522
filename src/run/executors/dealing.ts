// How many threads a campaign gets, and how its parts are dealt to them. None of this shows in the output.

import { availableParallelism, totalmem } from "node:os";
import { clamp } from "../../base/numerics/arrays.js";
import type { Span, Workload } from "../../engine/plan/parts.js";

/** A thread costs more to start than a small part takes. */
const MIN_PARTS_PER_THREAD = 2;

/** Counts cost the main thread about as much for a task of many parts as for one. Larger tasks would delay progress. */
const MAX_TASK_PARTS = 8;

/** A task takes this fraction of a thread's share of what is left, so that tasks shrink and the threads end together. */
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
  // A part of one pass may be far longer than others are.
  return Math.min(most, passesPerPart === 1 ? parts : Math.ceil(parts / MIN_PARTS_PER_THREAD));
}

/** Every part once, in order, as the first part of each task and how many it has. */
export function* dealParts(spans: readonly Span[], threads: number): Generator<{ part: number; parts: number }, void> {
  for (const { first, end } of spans) {
    for (let part = first; part < end; ) {
      const parts = clamp(Math.floor((TASK_SHARE * (end - part)) / threads), 1, MAX_TASK_PARTS);
      yield { part, parts };
      part += parts;
    }
  }
}
