// One pass in this thread: the kernels beside the float64 reference model, and what each option costs.

import { Bench } from "tinybench";
import { makePlan } from "../src/campaign/plan.js";
import { Channel, type Observer } from "../src/engine/channel.js";
import { compileKernels } from "../src/engine/kernels.js";
import { SampleRows } from "../src/engine/sample-rows.js";
import { SpectrumSummer } from "../src/engine/spectrum-summer.js";
import { Tallier } from "../src/engine/tallier.js";
import type { ScenarioInput } from "../src/index.js";
import { at } from "../src/numerics/arrays.js";
import { referencePass } from "../test/reference/model.js";
import { YARDSTICK_CASE } from "./yardstick.js";

/** Every task goes round the same passes, so that they meet the same rain. */
const PASSES = 64;
const ROUNDS = 15;

async function engineTask(
  changes: Partial<ScenarioInput>,
  { withRows = false, withSpectra = false } = {},
): Promise<() => void> {
  const plan = await makePlan({ ...YARDSTICK_CASE, ...changes });
  const channel = new Channel(await compileKernels(), plan.model, withRows);
  const observers: Observer[] = [new Tallier(channel, plan.tallies)];
  if (withRows) observers.push(new SampleRows(channel, plan.columns, 2 ** 16, () => {}));
  if (withSpectra) observers.push(new SpectrumSummer(channel, plan.tallies.segmentSamples));
  return () => {
    for (let pass = 0; pass < PASSES; pass++) channel.simulate(pass, observers);
  };
}

export async function benchPasses(): Promise<void> {
  const plan = await makePlan(YARDSTICK_CASE);
  const bench = new Bench({ time: 100, iterations: 1, warmupTime: 20, warmupIterations: 1, throws: true })
    .add("kernels, with statistics", await engineTask({}))
    .add("  and every column gathered", await engineTask({}, { withRows: true }))
    .add("  and spectra from every pass", await engineTask({}, { withSpectra: true }))
    .add("  and a second link", await engineTask({ links: [{ frequencyGhz: 27.5 }, { frequencyGhz: 20 }] }))
    .add("  with goldhirsh rain", await engineTask({ rain: { model: "goldhirsh" } }))
    .add("  with no rain", await engineTask({ campaign: { weather: "clear" } }))
    .add("float64 reference model", () => {
      for (let pass = 0; pass < PASSES; pass++) referencePass(plan, pass);
    });

  // Short rounds, each with its own ratios, keep a drift in the machine's speed out of the result.
  const rounds: number[][] = [];
  for (let round = 0; round < ROUNDS; round++) {
    bench.reset();
    const tasks = await bench.run();
    const medianMs = tasks.map(({ result }) => (result.state === "completed" ? result.latency.p50 : Number.NaN));
    rounds.push(medianMs.map((ms) => ms / at(medianMs, 0)));
  }
  console.log(`\n${PASSES} passes in one thread: time against the first row, median of ${ROUNDS} rounds`);
  bench.tasks.forEach(({ name }, i) => {
    const ratios = rounds.map((round) => at(round, i)).sort((a, b) => a - b);
    console.log(
      name.padEnd(50) +
        at(ratios, ROUNDS >> 1)
          .toFixed(2)
          .padStart(8),
    );
  });
}
