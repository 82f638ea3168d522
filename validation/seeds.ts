// Runs one scenario on seed after seed, in this thread.

import { campaignKey } from "../src/engine/plan/channel-model.js";
import type { Plan } from "../src/engine/plan/plan.js";
import type { ScenarioInput } from "../src/index.js";
import { compileKernels } from "../src/input/kernel-file.js";
import { createPartRunner } from "../src/measures/counting/part-runner.js";
import { type TaskCounts, Totals } from "../src/measures/counting/totals.js";
import { layoutOf, makePlan } from "../src/run/make-plan.js";

export interface SeedRunner {
  readonly plan: Plan;
  /** The totals of all the seeds that have been run. */
  readonly together: Totals;
  run(seed: number, onCounts?: (counts: TaskCounts) => void): Promise<Totals>;
}

export async function createSeedRunner(scenario: ScenarioInput): Promise<SeedRunner> {
  const plan = await makePlan(scenario);
  // One plan and one runner serve every seed, since only the key depends on it.
  const model = { ...plan.model };
  const runPart = await createPartRunner(await compileKernels(), { ...plan, model });
  const layout = await layoutOf(plan);
  const together = new Totals(layout);
  let packed: Uint32Array = new Uint32Array();
  const run: SeedRunner["run"] = async (seed, onCounts) => {
    model.key = campaignKey(seed);
    const totals = new Totals(layout);
    for (let part = 0; part < plan.parts; part++) {
      const { counts } = await runPart({ part, parts: 1, packed });
      totals.add(counts);
      together.add(counts);
      onCounts?.(counts);
      packed = counts.packed;
    }
    return totals;
  };
  return { plan, together, run };
}
