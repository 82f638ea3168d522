// Runs the variants one after another, on one executor.

import { join, resolve } from "node:path";
import { at, median, sum } from "../../base/numerics/arrays.js";
import { describeCase } from "../../engine/plan/describe.js";
import { BatchBins } from "../../measures/counting/batch-bins.js";
import type { TaskResult } from "../../measures/counting/part-runner.js";
import { type Resampled, resample } from "../../measures/estimators/resample.js";
import { compareFigures } from "../../measures/results/difference.js";
import { afterCompleting } from "../campaign/finish.js";
import { runPlan } from "../campaign/run-plan.js";
import { bytesOfParts, samplesNeed } from "../campaign/size.js";
import type { Executor } from "../executors/executor.js";
import { withExecutor } from "../executors/with-executor.js";
import { layoutOf } from "../make-plan.js";
import type { RunSettings } from "../settings.js";
import { type ComparisonManifest, claimComparisonFolder, writeComparisonManifest } from "../store/comparison-folder.js";
import { variantFolder } from "../store/layout.js";
import { startingVersion } from "../store/manifest.js";
import type { ComparisonPlan } from "./plan-comparison.js";
import type { Variant } from "./result.js";

async function runVariants(executor: Executor, { variants }: ComparisonPlan, options: RunSettings): Promise<Variant[]> {
  const plans = variants.map(({ plan }) => plan);
  const passes = sum(plans.map((plan) => plan.passes));
  const results: Variant[] = [];
  let firstFigures: Resampled[] | undefined;
  for (const [index, { name, values, plan, paired }] of variants.entries()) {
    const passesBefore = sum(results.map(({ summary }) => summary.passes));
    const secondsBefore = sum(results.map(({ summary }) => summary.linkSeconds));
    const bins = new BatchBins(await layoutOf(plan));
    const speeds: number[] = [];
    const onResult = ({ counts, busyMs }: TaskResult): void => {
      bins.add(counts);
      speeds.push(counts.samples / plan.model.sampleRateHz / (busyMs / 1000));
    };
    const runOptions: RunSettings = {
      out: options.out && join(options.out, variantFolder(index)),
      samples: options.samples ?? false,
      tuning: options.tuning,
      force: options.force,
      signal: options.signal,
      onProgress: ({ passesDone, linkSecondsDone }) =>
        options.onProgress?.({
          passesDone: passesBefore + passesDone,
          passes,
          linkSecondsDone: secondsBefore + linkSecondsDone,
        }),
    };
    const { summary, figures } = await runPlan(executor, plan, runOptions, onResult);
    const resampled = resample(bins, figures());
    firstFigures ??= resampled;
    results.push({
      name,
      values,
      folder: options.out ? variantFolder(index) : null,
      paired,
      // The median leaves out the first tasks, during which the kernels are still being optimised.
      linkSecondsPerSecond: Math.round(median(speeds)),
      figures: compareFigures(resampled, firstFigures, paired),
      summary,
    });
  }
  return results;
}

function runOnOneExecutor(comparison: ComparisonPlan, options: RunSettings): Promise<Variant[]> {
  const plans = comparison.variants.map(({ plan }) => plan);
  const longest = plans.reduce((most, plan) => (plan.parts > most.parts ? plan : most));
  const kernelBytes = Math.max(...plans.map((plan) => plan.kernelBytes));
  const run = (executor: Executor): Promise<Variant[]> => {
    executor.start({ ...longest, kernelBytes });
    return runVariants(executor, comparison, options);
  };
  return withExecutor(options, run, plans.length);
}

function startingManifest({ keys, variants, warnings }: ComparisonPlan): ComparisonManifest {
  return {
    ...startingVersion(),
    title: describeCase(at(variants, 0).plan),
    keys: [...keys],
    variants: variants.map(({ name, values, paired }, i) => ({ name, values, folder: variantFolder(i), paired })),
    warnings: [...warnings],
  };
}

export async function runComparison(comparison: ComparisonPlan, options: RunSettings): Promise<Variant[]> {
  options.signal?.throwIfAborted();
  if (options.out === undefined) return runOnOneExecutor(comparison, options);

  const out = resolve(options.out);
  const withReport = options.reporter !== undefined;
  const manifest = startingManifest(comparison);
  const scenarios = comparison.variants.map(({ plan }) => plan.scenario);
  const bytes = sum(comparison.variants.map(({ plan }) => bytesOfParts(plan, plan.parts)));
  const need = options.samples ? samplesNeed(bytes, "Leave out --samples") : undefined;
  const claim = { force: options.force ?? false, withReport, need, signal: options.signal };
  const lock = await claimComparisonFolder(out, manifest, scenarios, claim);
  try {
    const variants = await runOnOneExecutor(comparison, { ...options, out });
    (await import("../store/comparison-file.js")).writeComparison(out, comparison.keys, variants);
    writeComparisonManifest(out, { ...manifest, complete: true });
    await afterCompleting(`The comparison in ${out}`, options.reporter?.ofComparison(out));
    return variants;
  } finally {
    lock.release();
  }
}
