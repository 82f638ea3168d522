import type { Rows } from "../columns.js";
import { Channel, type Observer, type Pass } from "../engine/channel.js";
import { passRows } from "../engine/pass-rows.js";
import { needsRainRate, SampleRows } from "../engine/sample-rows.js";
import { SpectrumSummer } from "../engine/spectrum-summer.js";
import { Tallier } from "../engine/tallier.js";
import { loadOrbitCode } from "../orbit/orbit.js";
import { batchOf } from "../statistics/batches.js";
import type { Tallies } from "../statistics/totals.js";
import type { ArrowFile } from "../store/arrow.js";
import { partFile } from "../store/layout.js";
import type { Plan } from "./plan.js";

const RECORD_BATCH_ROWS = 2 ** 16;

/** What a worker is given when it starts. */
export interface Job {
  readonly module: WebAssembly.Module;
  readonly plan: Plan;
  /** The run's folder, if samples are to be written. */
  readonly samplesFolder: string | undefined;
}

export interface Task {
  readonly part: number;
  /** An earlier result's shared memory, to be used again for this part's counts, so that results leave no garbage. */
  readonly packed: Uint32Array;
}

export interface PartResult {
  readonly tallies: Tallies;
  readonly passRows: Rows;
}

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

/** Returns a function that simulates one part, and writes its samples if the job asks for them. */
export async function createPartRunner({ module, plan, samplesFolder }: Job): Promise<(task: Task) => PartResult> {
  await loadOrbitCode(plan.model.orbit);
  const channel = new Channel(module, plan.model, samplesFolder !== undefined && needsRainRate(plan.columns));
  const tallier = new Tallier(channel, plan.tallies);
  const spectra = new SpectrumSummer(channel, plan.tallies.segmentSamples);

  const simulate = ({ part, packed }: Task, observers: readonly Observer[]): PartResult => {
    const passes: Pass[] = [];
    const batchEnds: { batch: number; end: number }[] = [];
    const end = Math.min((part + 1) * plan.passesPerPart, plan.passes);
    for (let index = part * plan.passesPerPart; index < end; index++) {
      passes.push(channel.simulate(index, observers));
      const batch = batchOf(index, plan.passes);
      if (index + 1 < end && batchOf(index + 1, plan.passes) === batch) continue;
      const [used, words] = [batchEnds.at(-1)?.end ?? 0, tallier.takeCounts()];
      packed = append(packed, used, words);
      batchEnds.push({ batch, end: used + words.length });
    }
    const samples = passes.reduce((total, pass) => total + pass.samples, 0);
    return {
      tallies: { passes: passes.length, samples, packed, batchEnds, spectra: spectra.takeSums() },
      passRows: passRows(passes),
    };
  };
  if (samplesFolder === undefined) return (task) => simulate(task, [tallier, spectra]);

  const arrow = await import("../store/arrow.js");
  let file: ArrowFile;
  const sampleRows = new SampleRows(channel, plan.columns, RECORD_BATCH_ROWS, (rows) => file.write(rows));
  return (task) => {
    file = new arrow.ArrowFile(partFile(samplesFolder, task.part), plan.columns);
    try {
      const result = simulate(task, [tallier, spectra, sampleRows]);
      sampleRows.flush();
      file.finish();
      return result;
    } finally {
      file.close();
    }
  };
}
