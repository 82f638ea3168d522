import { makePlan } from "../../engine/plan/plan.js";
import type { ScenarioInput } from "../../input/scenario/schema.js";
import type { Summary } from "../../measures/summary.js";
import { withPool } from "../executors/pool.js";
import { checkOptions, type RunOptions } from "./options.js";
import { runOrResume } from "./run-plan.js";

export interface RunResult {
  readonly summary: Summary;
  readonly warnings: readonly string[];
}

/**
 * Simulates every pass of a scenario on a pool of threads.
 * @throws InputError for bad input, before anything is written.
 */
export async function runCampaign(scenario: ScenarioInput, options: RunOptions = {}): Promise<RunResult> {
  checkOptions(options);
  return withPool(options.threads, async (pool) => {
    const plan = await makePlan(scenario, { signal: options.signal, onWorkload: (workload) => pool.start(workload) });
    return { summary: await runOrResume(pool, plan, options), warnings: plan.warnings };
  });
}
