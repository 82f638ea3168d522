// Runs the variants one after another, on one executor.

import { join, resolve } from "node:path";
import { InputError } from "../../base/errors.js";
import { at, median, sum } from "../../base/numerics/arrays.js";
import type { Plan } from "../../engine/plan/plan.js";
import { BatchBins } from "../../measures/counting/batch-bins.js";
import type { TaskResult } from "../../measures/counting/part-runner.js";
import { type Resampled, resample } from "../../measures/estimators/resample.js";
import type { Figure } from "../../measures/results/comparison.js";
import { compareFigures } from "../../measures/results/difference.js";
import type { Summary } from "../../measures/results/summary.js";
import { startingManifest } from "../campaign/claim.js";
import { afterCompleting } from "../campaign/finish.js";
import { runOrResume, runPlan } from "../campaign/run-plan.js";
import type { Executor } from "../executors/executor.js";
import { withExecutor } from "../executors/with-executor.js";
import { layoutOf } from "../make-plan.js";
import type { RunSettings } from "../settings.js";
import { checksumOfJson, completed, isIntact } from "../store/checksums.js";
import { type ComparisonManifest, summaryNameOf, writeComparisonManifest } from "../store/comparison-folder.js";
import { COMPARISON_TABLE_FILE, variantFolder } from "../store/layout.js";
import { needsReport } from "../store/report-file.js";
import { claimComparison } from "./claim-comparison.js";
import type { ComparisonPlan } from "./plan-comparison.js";
import type { Variant } from "./result.js";
import { readSavedVariant, removeSavedVariant, type SavedVariant, saveVariant } from "./saved-variants.js";

/** The figures of each variant, from a comparison that was already complete. */
type StoredFigures = readonly (readonly Figure[])[];

/** Counts a variant's remaining passes or, if a stopped comparison had finished it, only mends its files. */
async function runVariant(
  executor: Executor,
  plan: Plan,
  options: RunSettings,
): Promise<SavedVariant & { summary: Summary }> {
  const { out, resume, samples = false } = options;
  const manifest = out === undefined ? undefined : startingManifest(plan, samples);
  const saved = out && manifest && resume ? readSavedVariant(out, manifest) : undefined;
  if (saved) return { ...saved, summary: await runOrResume(executor, plan, options) };

  const bins = new BatchBins(await layoutOf(plan));
  const speeds: number[] = [];
  const onResult = ({ counts, busyMs }: TaskResult): void => {
    speeds.push(counts.samples / plan.model.sampleRateHz / (busyMs / 1000));
  };
  const { summary, figures } = await runPlan(executor, plan, options, { bins, onResult });
  // The median leaves out the first tasks, during which the kernels are still being optimised.
  const linkSecondsPerSecond = speeds.length > 0 ? Math.round(median(speeds)) : Number.NaN;
  const counted = { resampled: resample(bins, figures()), linkSecondsPerSecond };
  if (out && manifest) saveVariant(out, manifest, counted);
  return { ...counted, summary };
}

async function runVariants(
  executor: Executor,
  { variants }: ComparisonPlan,
  options: RunSettings,
  stored?: StoredFigures,
): Promise<Variant[]> {
  const passes = sum(variants.map(({ plan }) => plan.passes));
  const results: Variant[] = [];
  let firstFigures: readonly Resampled[] | undefined;
  for (const [index, { name, values, plan, paired }] of variants.entries()) {
    const passesBefore = sum(results.map(({ summary }) => summary.passes));
    const secondsBefore = sum(results.map(({ summary }) => summary.linkSeconds));
    const runOptions: RunSettings = {
      ...options,
      out: options.out && join(options.out, variantFolder(index)),
      samples: options.samples ?? false,
      reporter: undefined,
      onProgress: ({ passesDone, linkSecondsDone }) =>
        options.onProgress?.({
          passesDone: passesBefore + passesDone,
          passes,
          linkSecondsDone: secondsBefore + linkSecondsDone,
        }),
    };
    const listed = { name, values, folder: options.out ? variantFolder(index) : null, paired };
    if (stored) {
      const summary = await runOrResume(executor, plan, runOptions);
      results.push({ ...listed, linkSecondsPerSecond: Number.NaN, figures: [...at(stored, index)], summary });
      continue;
    }
    const { resampled, linkSecondsPerSecond, summary } = await runVariant(executor, plan, runOptions);
    firstFigures ??= resampled;
    results.push({
      ...listed,
      linkSecondsPerSecond,
      figures: compareFigures(resampled, firstFigures, paired),
      summary,
    });
  }
  return results;
}

function runOnOneExecutor(
  comparison: ComparisonPlan,
  options: RunSettings,
  stored?: StoredFigures,
): Promise<Variant[]> {
  const plans = comparison.variants.map(({ plan }) => plan);
  const longest = plans.reduce((most, plan) => (plan.parts > most.parts ? plan : most));
  const kernelBytes = Math.max(...plans.map((plan) => plan.kernelBytes));
  const series = Math.max(...plans.map((plan) => plan.series));
  const run = (executor: Executor): Promise<Variant[]> => {
    executor.start({ ...longest, kernelBytes, series });
    return runVariants(executor, comparison, options, stored);
  };
  return withExecutor(options, run, plans.length);
}

/** The figures of a comparison that is complete, or undefined if it is not, or its manifest or table is damaged. */
async function storedFigures(out: string, earlier: ComparisonManifest | undefined): Promise<StoredFigures | undefined> {
  if (!earlier?.complete || !isIntact(earlier)) return undefined;
  const { readFigures } = await import("../store/comparison-file.js");
  return readFigures(out, earlier).catch((error: unknown) => {
    if (error instanceof InputError) return undefined;
    throw error;
  });
}

export async function runComparison(comparison: ComparisonPlan, options: RunSettings): Promise<Variant[]> {
  options.signal?.throwIfAborted();
  if (options.out === undefined) return runOnOneExecutor(comparison, options);

  const out = resolve(options.out);
  const { lock, manifest, earlier } = await claimComparison(out, comparison, options);
  try {
    const stored = await storedFigures(out, earlier);
    if (earlier && !stored) writeComparisonManifest(out, manifest);
    const variants = await runOnOneExecutor(comparison, { ...options, out }, stored);
    if (!stored) {
      const { writeComparison } = await import("../store/comparison-file.js");
      const checksums = Object.fromEntries([
        [COMPARISON_TABLE_FILE, writeComparison(out, comparison.keys, variants)],
        ...variants.map(({ summary }, index) => [summaryNameOf(index), checksumOfJson(summary)]),
      ]);
      writeComparisonManifest(out, completed(manifest, checksums));
    }
    for (const index of variants.keys()) removeSavedVariant(join(out, variantFolder(index)));
    if (!stored || (await needsReport(out))) {
      await afterCompleting(`The comparison in ${out}`, options.reporter?.ofComparison(out));
    }
    return variants;
  } finally {
    lock.release();
  }
}
