// Times passes in this thread: the kernels against the float64 reference model, and the cost of each option.

import { at, median } from "../src/base/numerics/arrays.js";
import { Channel } from "../src/engine/channel.js";
import type { Observer } from "../src/engine/pass.js";
import { SampleRows } from "../src/engine/sample-rows.js";
import type { ScenarioInput } from "../src/index.js";
import { compileKernels } from "../src/input/kernel-file.js";
import { makePlan } from "../src/run/make-plan.js";
import { referencePass } from "../test/reference/model.js";
import { counterFor } from "./counter.js";
import { BUDGET } from "./features.js";
import { SHORT_ROUNDS, timeInRounds } from "./rounds.js";
import { rainVariants } from "./variants.js";
import { YARDSTICK_CASE } from "./yardstick.js";

/** Every case repeats the same passes, so that all meet the same rain. */
const PASSES = 64;

async function engineTask(
  changes: Partial<ScenarioInput>,
  { withRows = false, withSpectra = false } = {},
): Promise<() => void> {
  const plan = await makePlan({ ...YARDSTICK_CASE, ...changes });
  const channel = new Channel(await compileKernels(), plan.model, withRows);
  const observers: Observer[] = [counterFor(channel, plan, withSpectra)];
  if (withRows) observers.push(new SampleRows(channel, plan.columns, 2 ** 16, () => {}));
  return () => {
    for (let pass = 0; pass < PASSES; pass++) channel.simulate(pass, observers);
  };
}

export async function benchPasses(scratch: string): Promise<void> {
  const plan = await makePlan(YARDSTICK_CASE);
  const variants = await Promise.all(
    rainVariants(scratch).map(async ({ name, rain }) => [`  with ${name}`, await engineTask({ rain })]),
  );
  const tasks: Record<string, () => void> = {
    "kernels, with statistics": await engineTask({}),
    "  and the usual columns gathered": await engineTask({}, { withRows: true }),
    "  and spectra from every pass": await engineTask({}, { withSpectra: true }),
    "  and a second link": await engineTask({ links: [{ frequencyGhz: 27.5 }, { frequencyGhz: 20 }] }),
    "  and a budget with ACM": await engineTask({ links: [{ frequencyGhz: 27.5, budget: { ...BUDGET, acm: {} } }] }),
    "  and a second station": await engineTask({ diversity: [{ eastKm: 15 }] }),
    ...Object.fromEntries(variants),
    "  with no rain": await engineTask({ campaign: { weather: "clear" } }),
    "float64 reference model": () => {
      for (let pass = 0; pass < PASSES; pass++) referencePass(plan, pass);
    },
  };
  const rounds = await timeInRounds(Object.values(tasks));
  console.log(`\n${PASSES} passes in one thread: time against the first row, median of ${SHORT_ROUNDS} rounds`);
  Object.keys(tasks).forEach((name, i) => {
    const ratio = median(rounds.map((ms) => at(ms, i) / at(ms, 0)));
    console.log(name.padEnd(50) + ratio.toFixed(2).padStart(8));
  });
}
