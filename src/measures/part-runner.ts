import type { Rows } from "../base/columns/column.js";
import { Channel, type Observer, type Pass } from "../engine/channel.js";
import { PassRows, passRowsBytes } from "../engine/pass-rows.js";
import { firstPassOf } from "../engine/plan/parts.js";
import type { Plan } from "../engine/plan/plan.js";
import { needsRainRate } from "../engine/sample-rows.js";
import { SpectrumSummer, type SpectrumSums } from "../engine/spectrum-summer.js";
import { Tallier } from "../engine/tallier.js";
import { loadOrbitCode } from "../physics/orbit/orbit.js";
import { batchOf } from "./batches.js";
import type { Tallies } from "./totals.js";

/** Takes the samples of each part, to write them. */
export interface PartSink {
  readonly observer: Observer;
  /** While this is true, `room` must be awaited before the next pass. */
  readonly isFull: boolean;
  room(): Promise<void>;
  beginPart(part: number): void;
  endPart(): void;
  /** Resolves once every part that was ended is written. */
  settle(): Promise<void>;
}

export interface SampleOutput {
  sinkFor(channel: Channel): PartSink;
  /** Parts whose samples are already written, and which are only to be counted. */
  readonly keptParts?: ReadonlySet<number>;
}

export interface Task {
  /** The first of `parts` consecutive parts. */
  readonly part: number;
  readonly parts: number;
  /** An earlier result's shared memory, to be used again for these parts' counts, so that results leave no garbage. */
  readonly packed: Uint32Array;
  /** The same, for their rows of the table of passes. */
  readonly rowMemory?: SharedArrayBuffer;
}

export interface TaskResult {
  /** The first of its parts. */
  readonly part: number;
  readonly tallies: Tallies;
  /** Of each part. */
  readonly passRows: readonly Rows[];
  readonly rowMemory: SharedArrayBuffer;
  /** How long the thread took. */
  readonly busyMs: number;
}

/** Takes one task at a time. */
export type PartRunner = (task: Task) => Promise<TaskResult>;

/** Puts `words` after the first `used` of `packed`, or of a larger copy if they do not fit. */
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
  const channel = new Channel(module, plan.model, output !== undefined && needsRainRate(plan.columns));
  const tallier = new Tallier(channel, plan.tallies);
  const summer = new SpectrumSummer(channel, plan.tallies);
  const writer = output?.sinkFor(channel);
  const partRowBytes = passRowsBytes(plan.passesPerPart);
  const counters = [tallier, summer];

  return async ({ part: firstPart, parts, packed, rowMemory: given }) => {
    const startMs = performance.now();
    const endPass = firstPassOf(plan, firstPart + parts);
    const batchEnds: { batch: number; end: number }[] = [];
    const spectra: SpectrumSums[] = [];
    const rows: Rows[] = [];
    const rowMemory =
      given && given.byteLength >= parts * partRowBytes ? given : new SharedArrayBuffer(parts * partRowBytes);
    let samples = 0;

    const simulatePass = (index: number, observers: readonly Observer[]): Pass => {
      const pass = channel.simulate(index, observers);
      samples += pass.samples;
      const batch = batchOf(index, plan.passes);
      if (index + 1 === endPass || batchOf(index + 1, plan.passes) !== batch) {
        const [used, words] = [batchEnds.at(-1)?.end ?? 0, tallier.takeCounts()];
        packed = append(packed, used, words);
        batchEnds.push({ batch, end: used + words.length });
      }
      return pass;
    };
    const simulatePart = async (part: number): Promise<void> => {
      const [first, end] = [firstPassOf(plan, part), firstPassOf(plan, part + 1)];
      const passes = new PassRows(end - first, rowMemory, (part - firstPart) * partRowBytes);
      const partWriter = output?.keptParts?.has(part) ? undefined : writer;
      const observers = partWriter ? [...counters, partWriter.observer] : counters;
      partWriter?.beginPart(part);
      for (let index = first; index < end; index++) {
        if (partWriter?.isFull) await partWriter.room();
        passes.add(simulatePass(index, observers));
      }
      partWriter?.endPart();
      spectra.push(summer.takeSums());
      rows.push(passes.rows());
    };

    try {
      for (let part = firstPart; part < firstPart + parts; part++) await simulatePart(part);
    } finally {
      await writer?.settle();
    }
    return {
      part: firstPart,
      tallies: { passes: endPass - firstPassOf(plan, firstPart), samples, packed, batchEnds, spectra },
      passRows: rows,
      rowMemory,
      busyMs: performance.now() - startMs,
    };
  };
}
