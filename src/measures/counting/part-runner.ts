// What a thread does with a task: simulates its passes, counts them, and hands on their samples.

import type { Rows } from "../../base/columns/column.js";
import { Channel } from "../../engine/channel.js";
import type { Observer, Pass } from "../../engine/pass.js";
import { PassRows, passRowsBytes } from "../../engine/pass-rows.js";
import { firstPassOf } from "../../engine/plan/parts.js";
import type { Plan } from "../../engine/plan/plan.js";
import { Receiver } from "../../engine/receiver.js";
import { needsRainRate, needsXpd } from "../../engine/sample-rows.js";
import { loadOrbitCode } from "../../physics/orbit/orbit.js";
import { batchOf } from "./batches.js";
import { Counter } from "./counter.js";
import { layOutCounts } from "./place-counts.js";
import type { TaskCounts } from "./totals.js";

/** Receives the samples of each part, and writes them. */
export interface PartSink {
  readonly observer: Observer;
  /** While this is true, `room` must be awaited before the next pass. */
  readonly isFull: boolean;
  room(): Promise<void>;
  beginPart(part: number): void;
  endPart(): void;
  /** As `beginPart`, but the samples are only held against the part's existing file. */
  beginCheck(part: number): void;
  /** Resolves to whether the file holds exactly the samples since `beginCheck`. */
  endCheck(): Promise<boolean>;
  /** Resolves once every part that was ended is written. */
  settle(): Promise<void>;
  /** The checksum of each part that was written, or found to be right, since the last call. */
  takeChecksums(): Map<number, string>;
}

export interface SampleOutput {
  sinkFor(channel: Channel, receiver: Receiver): PartSink;
  /** Parts whose samples are already written. Each is written again only if its file is wrong. */
  readonly keptParts?: ReadonlySet<number>;
}

export interface Task {
  /** The first of `parts` consecutive parts. */
  readonly part: number;
  readonly parts: number;
  /** A reusable buffer for the task's counts. It is taken from an earlier result, to avoid garbage. */
  readonly packed: Uint32Array;
  /** A reusable buffer for the rows of passes.arrow. */
  readonly rowMemory?: SharedArrayBuffer;
}

export interface TaskResult {
  /** The task's first part. */
  readonly part: number;
  readonly counts: TaskCounts;
  /** Each part's rows of passes.arrow. They lie in `rowMemory`. */
  readonly passRows: readonly Rows[];
  readonly rowMemory: SharedArrayBuffer;
  /** The checksum of each part's samples file, by the part's number. Absent if no samples are written. */
  readonly checksums?: ReadonlyMap<number, string>;
  /** How long the thread took. */
  readonly busyMs: number;
}

/** Runs one task. A task must finish before the next begins. */
export type PartRunner = (task: Task) => Promise<TaskResult>;

/** Appends `words` to the first `used` words of `packed`. Returns `packed`, or a larger copy if they do not fit. */
function append(packed: Uint32Array, used: number, words: Uint32Array): Uint32Array {
  let roomy = packed;
  if (used + words.length > packed.length) {
    roomy = new Uint32Array(new SharedArrayBuffer(2 * (used + words.length) * Uint32Array.BYTES_PER_ELEMENT));
    roomy.set(packed.subarray(0, used));
  }
  roomy.set(words, used);
  return roomy;
}

/** Returns a function that simulates and counts consecutive parts. With an `output`, it also hands on their samples. */
export async function createPartRunner(
  module: WebAssembly.Module,
  plan: Plan,
  output?: SampleOutput,
): Promise<PartRunner> {
  await loadOrbitCode(plan.model.orbit);
  const columns = output ? plan.columns : [];
  const channel = new Channel(module, plan.model, needsRainRate(columns), needsXpd(columns));
  const receiver = new Receiver(channel);
  const counter = new Counter(channel, layOutCounts(plan, channel.kernels), receiver);
  const writer = output?.sinkFor(channel, receiver);
  const partRowBytes = passRowsBytes(plan.passesPerPart);

  /** Writes the samples of a part that is already counted. */
  const writeAgain = async (sink: PartSink, part: number): Promise<void> => {
    sink.beginPart(part);
    for (let index = firstPassOf(plan, part); index < firstPassOf(plan, part + 1); index++) {
      if (sink.isFull) await sink.room();
      channel.simulate(index, [sink.observer]);
    }
    sink.endPart();
  };

  return async ({ part: firstPart, parts, packed, rowMemory: given }) => {
    const startMs = performance.now();
    const endPass = firstPassOf(plan, firstPart + parts);
    const batchEnds: { batch: number; end: number }[] = [];
    const partSums: Float64Array[] = [];
    const rows: Rows[] = [];
    const rowMemory =
      given && given.byteLength >= parts * partRowBytes ? given : new SharedArrayBuffer(parts * partRowBytes);
    let samples = 0;

    const simulatePass = (index: number, observers: readonly Observer[]): Pass => {
      const pass = channel.simulate(index, observers);
      samples += pass.samples;
      const batch = batchOf(index, plan.passes);
      if (index + 1 === endPass || batchOf(index + 1, plan.passes) !== batch) {
        const [used, words] = [batchEnds.at(-1)?.end ?? 0, counter.memory.takeCounts()];
        packed = append(packed, used, words);
        batchEnds.push({ batch, end: used + words.length });
      }
      return pass;
    };
    const simulatePart = async (part: number): Promise<void> => {
      const [first, end] = [firstPassOf(plan, part), firstPassOf(plan, part + 1)];
      const passes = new PassRows(end - first, rowMemory, (part - firstPart) * partRowBytes);
      const observers = writer ? [counter, writer.observer] : [counter];
      const isKept = output?.keptParts?.has(part);
      if (isKept) writer?.beginCheck(part);
      else writer?.beginPart(part);
      for (let index = first; index < end; index++) {
        if (writer?.isFull) await writer.room();
        passes.add(simulatePass(index, observers));
      }
      if (!isKept) writer?.endPart();
      else if (writer && !(await writer.endCheck())) await writeAgain(writer, part);
      partSums.push(counter.memory.takeSums());
      rows.push(passes.rows());
    };

    try {
      for (let part = firstPart; part < firstPart + parts; part++) await simulatePart(part);
    } finally {
      await writer?.settle();
    }
    return {
      part: firstPart,
      counts: { passes: endPass - firstPassOf(plan, firstPart), samples, packed, batchEnds, partSums },
      passRows: rows,
      rowMemory,
      checksums: writer?.takeChecksums(),
      busyMs: performance.now() - startMs,
    };
  };
}
