import { join, parse } from "node:path";
import { checkOptions, type Progress } from "../campaign/options.js";
import { makePlan } from "../campaign/plan.js";
import { type Pool, withPool } from "../campaign/pool.js";
import { runPlan } from "../campaign/run-plan.js";
import { withScenarioFile } from "../scenario/load.js";
import { REPORT_FILE } from "../store/layout.js";
import { interruptSignal } from "./interrupt.js";
import { printWarnings } from "./output.js";
import { progressBar, showCampaign, withSearchProgress } from "./progress.js";
import { formatSummary } from "./summary-text.js";

export interface RunFlags {
  readonly out?: string;
  readonly threads?: number;
  readonly set?: string[];
  readonly samples: boolean;
  readonly report: boolean;
  readonly force?: boolean;
  readonly json?: boolean;
  readonly quiet?: boolean;
}

async function runOn(pool: Pool, file: string, flags: RunFlags): Promise<void> {
  const { out = join("runs", parse(file).name), samples, report, force } = flags;
  const { plan, warnings } = await withSearchProgress(flags.quiet, (watch) =>
    withScenarioFile(file, flags.set ?? [], async (scenario, warnings) => ({
      plan: await makePlan(scenario, { ...watch, onWorkload: (workload) => pool.start(workload) }),
      warnings,
    })),
  );

  const bar = await progressBar(flags.quiet);
  const onProgress = (progress: Progress): void => {
    // The run has started, so no refusal can follow the warnings.
    if (progress.passesDone === 0) printWarnings([...warnings, ...plan.warnings]);
    if (bar) showCampaign(bar, progress);
  };
  const signal = interruptSignal(`Interrupted. The run in ${out} is incomplete; use --force to run it again.`);
  const summary = await runPlan(pool, plan, { out, samples, report, force, signal, onProgress }).finally(() =>
    bar?.stop(),
  );

  process.stdout.write(flags.json ? `${JSON.stringify(summary, null, 2)}\n` : formatSummary(summary, plan));
  const charts = report ? ` The charts are in ${join(out, REPORT_FILE)}.` : "";
  if (!flags.quiet) process.stderr.write(`Wrote ${out} in ${process.uptime().toFixed(1)} s.${charts}\n`);
}

export async function run(file: string, flags: RunFlags): Promise<void> {
  checkOptions(flags);
  await withPool(flags.threads, (pool) => runOn(pool, file, flags));
}
