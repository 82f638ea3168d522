import { checkOptions } from "../campaign/options.js";
import { makePlan } from "../campaign/plan.js";
import { type Pool, withPool } from "../campaign/pool.js";
import { runPlan } from "../campaign/run-plan.js";
import { withScenarioFile } from "../scenario/load.js";
import { withSearchProgress } from "./progress.js";
import { formatSummary } from "./summary-text.js";
import { type RunFlags, runAndPrint } from "./watched-run.js";

async function runOn(pool: Pool, file: string, flags: RunFlags): Promise<void> {
  const { plan, warnings } = await withSearchProgress(flags.quiet, (watch) =>
    withScenarioFile(file, flags.set ?? [], async (scenario, warnings) => ({
      plan: await makePlan(scenario, { ...watch, onWorkload: (workload) => pool.start(workload) }),
      warnings,
    })),
  );
  await runAndPrint("run", file, flags, [...warnings, ...plan.warnings], async (options) => {
    const { summary } = await runPlan(pool, plan, options);
    return { json: summary, text: () => formatSummary(summary, plan) };
  });
}

export async function run(file: string, flags: RunFlags): Promise<void> {
  checkOptions(flags);
  await withPool(flags.threads, (pool) => runOn(pool, file, flags));
}
