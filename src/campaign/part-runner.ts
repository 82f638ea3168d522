import type { Rows } from "../columns.js";
import { Channel, type Observer, type Pass } from "../engine/channel.js";
import { passRows } from "../engine/pass-rows.js";
import { needsRainRate, SampleRows } from "../engine/sample-rows.js";
import { Tallier } from "../engine/tallier.js";
import type { Tallies } from "../statistics/totals.js";
import type { ArrowFile } from "../store/arrow.js";
import { partFile } from "../store/layout.js";
import type { Plan } from "./plan.js";

const BATCH_ROWS = 2 ** 16;

/** What a worker is given when it starts. */
export interface Job {
  readonly module: WebAssembly.Module;
  readonly plan: Plan;
  /** The run's folder, if samples are to be written. */
  readonly samplesFolder: string | undefined;
}

export interface Task {
  readonly part: number;
  /** Shared memory for the part's histograms. It is used again and again, so that results leave no garbage. */
  readonly histograms: Uint32Array;
}

export interface PartResult {
  readonly tallies: Tallies;
  readonly passRows: Rows;
}

/** Returns a function that simulates one part, and writes its samples if the job asks for them. */
export async function createPartRunner({ module, plan, samplesFolder }: Job): Promise<(task: Task) => PartResult> {
  const channel = new Channel(module, plan.model, samplesFolder !== undefined && needsRainRate(plan.columns));
  const tallier = new Tallier(channel, plan.slopes, plan.scales);

  const simulate = ({ part, histograms }: Task, observers: readonly Observer[]): PartResult => {
    const passes: Pass[] = [];
    const end = Math.min((part + 1) * plan.passesPerPart, plan.passes);
    for (let index = part * plan.passesPerPart; index < end; index++) passes.push(channel.simulate(index, observers));
    const samples = passes.reduce((total, pass) => total + pass.samples, 0);
    tallier.moveTo(histograms);
    return { tallies: { passes: passes.length, samples, histograms }, passRows: passRows(passes) };
  };
  if (samplesFolder === undefined) return (task) => simulate(task, [tallier]);

  const arrow = await import("../store/arrow.js");
  let file: ArrowFile;
  const sampleRows = new SampleRows(channel, plan.columns, BATCH_ROWS, (rows) => file.write(rows));
  return (task) => {
    file = new arrow.ArrowFile(partFile(samplesFolder, task.part), plan.columns);
    try {
      const result = simulate(task, [tallier, sampleRows]);
      sampleRows.flush();
      file.finish();
      return result;
    } finally {
      file.close();
    }
  };
}
