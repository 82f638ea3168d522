// Times each kernel against the float64 reference. Kernels are timed within whole passes, each with different rain.

import type { Fn } from "tinybench";
import { at, median, sum } from "../src/base/numerics/arrays.js";
import { Channel } from "../src/engine/channel.js";
import type { Plan } from "../src/engine/plan/plan.js";
import { compileKernels } from "../src/input/kernel-file.js";
import { makePlan } from "../src/run/make-plan.js";
import { counterFor } from "./counter.js";
import { SHORT_ROUNDS, timeInRounds } from "./rounds.js";
import { prepare, SPECTRA, STAGES, type Stage } from "./stages.js";
import { YARDSTICK_CASE } from "./yardstick.js";

const PASSES = 512;
/** The reference is too slow to time on more passes than this. */
const REFERENCE_PASSES = 16;

/** Reports a time to tinybench as milliseconds per million samples, which equals nanoseconds per sample. */
const perMillion = (ms: number, samples: number) => ({ overriddenDuration: (1e6 * ms) / samples });

/** Times the stage's kernels or, with no stage, the whole of each pass. */
async function kernelTask(plan: Plan, stage?: Stage): Promise<Fn> {
  const channel = new Channel(await compileKernels(), plan.model, false);
  const observers = [counterFor(channel, plan, stage === SPECTRA)];
  let stageMs = 0;
  for (const name of stage?.kernels ?? []) {
    const kernel = channel.kernels[name] as (...values: number[]) => unknown;
    const timed = (...values: number[]): unknown => {
      const startMs = performance.now();
      const result = kernel(...values);
      stageMs += performance.now() - startMs;
      return result;
    };
    Object.assign(channel.kernels, { [name]: timed });
  }
  return () => {
    const startMs = performance.now();
    let samples = 0;
    stageMs = 0;
    for (let pass = 0; pass < PASSES; pass++) samples += channel.simulate(pass, observers).samples;
    return perMillion(stage ? stageMs : performance.now() - startMs, samples);
  };
}

function referenceTask(passes: readonly ReturnType<typeof prepare>[], { reference }: Stage): Fn {
  const samples = sum(passes.map(({ path }) => path.samples.length));
  return () => {
    const startMs = performance.now();
    passes.map(reference);
    return perMillion(performance.now() - startMs, samples);
  };
}

export async function benchKernels(): Promise<void> {
  const plan = await makePlan(YARDSTICK_CASE);
  const passes = Array.from({ length: REFERENCE_PASSES }, (_, pass) => prepare(plan, pass));
  const stages = [...STAGES, SPECTRA];
  const tasks = [await kernelTask(plan)];
  for (const stage of stages) tasks.push(await kernelTask(plan, stage), referenceTask(passes, stage));
  const rounds = await timeInRounds(tasks);
  const over = (top: number, bottom: number): number => median(rounds.map((ns) => at(ns, top) / at(ns, bottom)));

  const wholeNs = median(rounds.map((ns) => at(ns, 0)));
  console.log(
    `\nThe stages of a pass, which takes ${wholeNs.toFixed(0)} ns a sample: median of ${SHORT_ROUNDS} rounds`,
  );
  const row = (i: number) => ({
    "% of a pass": Math.round(100 * over(2 * i + 1, 0)),
    "times as fast as the reference": Number(over(2 * i + 2, 2 * i + 1).toPrecision(2)),
  });
  console.table(Object.fromEntries(stages.map(({ name }, i) => [name, row(i)])));
}
