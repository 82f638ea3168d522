import type { ScenarioInput } from "../scenario/schema.js";
import type { Summary } from "../statistics/summary.js";
import type { RunOptions } from "./options.js";
import { makePlan } from "./plan.js";
import { runPlan } from "./run-plan.js";

export interface RunResult {
  readonly summary: Summary;
  readonly warnings: readonly string[];
}

/**
 * Simulates every pass of a scenario on a pool of threads.
 * @throws InputError for bad input, before anything is written.
 */
export async function runCampaign(scenario: ScenarioInput, options: RunOptions = {}): Promise<RunResult> {
  const plan = await makePlan(scenario, { signal: options.signal });
  return { summary: await runPlan(plan, options), warnings: plan.warnings };
}
