// The ways to run a plan: whole, resumed, or as one shard.

import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import type { Curves } from "../curve-columns.js";
import { InputError } from "../errors.js";
import { type Results, readResults } from "../statistics/results.js";
import type { Summary } from "../statistics/summary.js";
import { removeCheckpoint } from "../store/checkpoint.js";
import { CURVE_FILES, ELEMENTS_FILE, PASSES_FILE, REPORT_FILE, SUMMARY_FILE } from "../store/layout.js";
import { readJsonFile, writeManifest } from "../store/manifest.js";
import { isWholeArrowFile } from "../store/wholeness.js";
import { claim } from "./claim.js";
import { completeRun, isSummaryOf, writeElements } from "./finish.js";
import { FolderRun } from "./folder-run.js";
import type { RunOptions } from "./options.js";
import type { Shard } from "./parts.js";
import type { Plan } from "./plan.js";
import type { Pool } from "./pool.js";
import { type OnResult, simulate } from "./simulate.js";
import { afterCompleting, writeReport } from "./write-report.js";

async function takeRun(pool: Pool, plan: Plan, out: string, options: RunOptions, shard?: Shard): Promise<FolderRun> {
  options.signal?.throwIfAborted();
  // The path is made absolute because the caller may change its working folder while we run.
  return new FolderRun(await claim(resolve(out), plan, options, shard), pool, plan, options);
}

async function report({ claimed: { folder }, plan }: FolderRun, summary: Summary, curves: Curves): Promise<void> {
  await afterCompleting(
    `The run in ${folder}`,
    writeReport(folder, { plan, summary, curves, warnings: plan.warnings }),
  );
}

async function countAndComplete(run: FolderRun, onResult?: OnResult): Promise<Results> {
  const { folder, manifest, withReport } = run.claimed;
  const results = readResults(run.plan, await run.count(onResult));
  const curves = results.curves();
  await run.pool.settle();
  await completeRun(folder, manifest, results.summary, curves);
  run.closeLedger();
  if (withReport) await report(run, results.summary, curves);
  return results;
}

/** undefined if any of the run's statistics must be counted again. */
async function wholeSummary({ claimed: { folder, begun }, plan }: FolderRun): Promise<Summary | undefined> {
  const tables = [PASSES_FILE, ...Object.values(CURVE_FILES)];
  if (!begun?.wasComplete || !tables.every((name) => isWholeArrowFile(join(folder, name)))) return undefined;
  const summary = await readJsonFile(join(folder, SUMMARY_FILE)).catch((error: unknown) => {
    if (!(error instanceof InputError)) throw error;
  });
  return isSummaryOf(plan, summary) ? summary : undefined;
}

async function resume(run: FolderRun): Promise<Summary> {
  const summary = await wholeSummary(run);
  if (!summary) return (await countAndComplete(run)).summary;
  const { folder, withReport } = run.claimed;
  await run.remakeSamples({ passes: summary.passes, samples: summary.linkSeconds * run.plan.model.sampleRateHz });
  if (!existsSync(join(folder, ELEMENTS_FILE))) writeElements(folder, run.plan);
  removeCheckpoint(folder);
  if (withReport && !existsSync(join(folder, REPORT_FILE))) {
    await run.pool.settle();
    await report(run, summary, await (await import("../store/curve-files.js")).readCurves(folder));
  }
  return summary;
}

/** From the first part, so that `onResult` sees them all. */
export async function runPlan(
  pool: Pool,
  plan: Plan,
  options: Omit<RunOptions, "resume">,
  onResult?: OnResult,
): Promise<Results> {
  options.signal?.throwIfAborted();
  if (options.out === undefined) return readResults(plan, await simulate(pool, plan, options, onResult));
  return (await takeRun(pool, plan, options.out, options)).with((run) => countAndComplete(run, onResult));
}

export async function runOrResume(pool: Pool, plan: Plan, options: RunOptions): Promise<Summary> {
  if (!options.resume || options.out === undefined) return (await runPlan(pool, plan, options)).summary;
  return (await takeRun(pool, plan, options.out, options)).with(resume);
}

export async function runShard(
  pool: Pool,
  plan: Plan,
  shard: Shard,
  options: RunOptions & { out: string },
): Promise<Pick<Summary, "passes" | "linkSeconds">> {
  return (await takeRun(pool, plan, options.out, options, shard)).with(async (run) => {
    const { passes, samples } = await run.count();
    writeManifest(run.claimed.folder, { ...run.claimed.manifest, complete: true });
    return { passes, linkSeconds: samples / plan.model.sampleRateHz };
  });
}
