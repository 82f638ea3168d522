// The library's `runCampaign` and `compareScenarios`. Like the commands, they connect a run to the report writer.

import type { Workload } from "./engine/plan/parts.js";
import { objectSource } from "./input/scenario/load.js";
import type { ScenarioInput } from "./input/scenario/schema.js";
import type { Summary } from "./measures/results/summary.js";
import { settingsOf } from "./output/report/write-report.js";
import type { RunOptions } from "./run/campaign/options.js";
import { checkOptions, unknownOptionWarnings } from "./run/campaign/options.js";
import { runOrResume } from "./run/campaign/run-plan.js";
import { planComparison } from "./run/compare/plan-comparison.js";
import type { Variant } from "./run/compare/result.js";
import { runComparison } from "./run/compare/run-comparison.js";
import { axesOf } from "./run/compare/variants.js";
import { withExecutor } from "./run/executors/with-executor.js";
import { makePlan } from "./run/make-plan.js";
import type { Tuning } from "./run/settings.js";

export interface RunResult {
  readonly summary: Summary;
  readonly warnings: readonly string[];
}

export interface CompareOptions extends RunOptions {
  /**
   * The values of each dotted key, as in `{ "rain.cellScale": [1, 0.5, 2] }`. With several keys, every combination is
   * run. A value of null removes the key.
   */
  vary: Readonly<Record<string, readonly unknown[]>>;
  /** true writes each variant's time series too. */
  samples?: boolean;
}

export interface Comparison {
  /** The variants in order, with the last key changing fastest. Differences are from the first variant. */
  readonly variants: readonly Variant[];
  readonly warnings: readonly string[];
}

/** @internal `runCampaign`, with the settings that tests may change. */
export async function runTuned(scenario: ScenarioInput, options: RunOptions, tuning: Tuning): Promise<RunResult> {
  checkOptions(options);
  const settings = settingsOf(options, tuning);
  return withExecutor(settings, async (executor) => {
    const onWorkload = (workload: Workload): void => executor.start(workload);
    const plan = await makePlan(scenario, { signal: options.signal, partRows: tuning.partRows, onWorkload });
    const warnings = [...unknownOptionWarnings(options), ...plan.warnings];
    return { summary: await runOrResume(executor, plan, settings), warnings };
  });
}

/** @internal `compareScenarios`, with the settings that tests may change. */
export async function compareTuned(
  scenario: ScenarioInput,
  options: CompareOptions,
  tuning: Tuning,
): Promise<Comparison> {
  const axes = axesOf(options?.vary);
  checkOptions(options);
  const comparison = await planComparison(objectSource(scenario), axes, {
    signal: options.signal,
    partRows: tuning.partRows,
  });
  const warnings = [...unknownOptionWarnings(options, ["vary"]), ...comparison.warnings];
  return { variants: await runComparison(comparison, settingsOf(options, tuning)), warnings };
}

/**
 * Simulates every pass of a scenario on a pool of threads.
 * @throws InputError for bad input, before anything is written.
 */
export async function runCampaign(scenario: ScenarioInput, options: RunOptions = {}): Promise<RunResult> {
  return runTuned(scenario, options, {});
}

/**
 * Runs a scenario with each combination of some keys' values, on the same seed and one pool of threads.
 * @throws InputError for bad input in any variant, before anything is written.
 */
export async function compareScenarios(scenario: ScenarioInput, options: CompareOptions): Promise<Comparison> {
  return compareTuned(scenario, options, {});
}
