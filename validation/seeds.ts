// Runs one scenario on seed after seed, in this thread.

import { campaignKey } from "../src/engine/plan/channel-model.js";
import type { Plan } from "../src/engine/plan/plan.js";
import type { ScenarioInput } from "../src/index.js";
import { compileKernels } from "../src/input/kernel-file.js";
import { createPartRunner } from "../src/measures/part-runner.js";
import { type Tallies, Totals } from "../src/measures/totals.js";
import { makePlan } from "../src/run/make-plan.js";

export interface SeedRunner {
  readonly plan: Plan;
  /** Of every seed that has been run. */
  readonly together: Totals;
  run(seed: number, onTallies?: (tallies: Tallies) => void): Promise<Totals>;
}

export async function createSeedRunner(scenario: ScenarioInput): Promise<SeedRunner> {
  const plan = await makePlan(scenario);
  // One plan and one runner serve every seed, since only the key depends on it.
  const model = { ...plan.model };
  const runPart = await createPartRunner(await compileKernels(), { ...plan, model });
  const newTotals = (): Totals => new Totals(plan.tallies, model.weather, plan.passes);
  const together = newTotals();
  let packed: Uint32Array = new Uint32Array();
  const run: SeedRunner["run"] = async (seed, onTallies) => {
    model.key = campaignKey(seed);
    const totals = newTotals();
    for (let part = 0; part < plan.parts; part++) {
      const { tallies } = await runPart({ part, parts: 1, packed });
      totals.add(tallies);
      together.add(tallies);
      onTallies?.(tallies);
      packed = tallies.packed;
    }
    return totals;
  };
  return { plan, together, run };
}
