// The ways to run a plan: whole, resumed, or as one shard.

import { resolve } from "node:path";
import type { Curves } from "../../base/columns/curves.js";
import { type Shard, spanOf } from "../../engine/plan/parts.js";
import type { Plan } from "../../engine/plan/plan.js";
import { type Results, readResults } from "../../measures/results.js";
import type { Summary } from "../../measures/summary.js";
import { afterCompleting, writeReport } from "../../output/report/write-report.js";
import type { Pool } from "../executors/pool.js";
import { type Done, type OnResult, simulate } from "../executors/simulate.js";
import { removeCheckpoint } from "../store/checkpoint.js";
import { hasWholeReport } from "../store/folder.js";
import { writeManifest } from "../store/manifest.js";
import { claim } from "./claim.js";
import { completeRun, wholeSummary } from "./finish.js";
import { FolderRun } from "./folder-run.js";
import type { RunOptions } from "./options.js";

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
  const { lock, manifest, withReport } = run.claimed;
  const ledger = await run.count(onResult);
  const results = readResults(run.plan, ledger.totals);
  const [summary, curves] = [results.summary, results.curves()];
  await run.pool.settle();
  await completeRun(lock, manifest, { summary, curves, durable: ledger.isDurable });
  run.closeLedger();
  if (withReport) await report(run, summary, curves);
  return results;
}

async function finishRun(run: FolderRun): Promise<Summary> {
  const { folder, withReport, begun } = run.claimed;
  const summary = begun?.wasComplete ? await wholeSummary(folder, run.plan) : undefined;
  if (!summary) return (await countAndComplete(run)).summary;
  await run.remakeSamples({ passes: summary.passes, samples: summary.linkSeconds * run.plan.model.sampleRateHz });
  removeCheckpoint(folder);
  if (withReport && !(await hasWholeReport(folder))) {
    await run.pool.settle();
    await report(
      run,
      summary,
      await (await import("../store/curve-files.js")).readCurves(folder, run.claimed.manifest),
    );
  }
  return summary;
}

async function countShard(run: FolderRun): Promise<Done> {
  const { checkpoint, claimed, plan } = run;
  // A whole shard stays whole, whatever befalls this run.
  if (claimed.begun?.wasComplete && checkpoint?.nextPart === spanOf(plan, claimed.manifest.shard).end) {
    await run.remakeSamples(checkpoint.totals);
    return checkpoint.totals;
  }
  const { totals, isDurable } = await run.count();
  writeManifest(claimed.folder, { ...claimed.manifest, complete: true }, isDurable);
  return totals;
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
  if (options.out === undefined) return (await runPlan(pool, plan, options)).summary;
  return (await takeRun(pool, plan, options.out, options)).with(finishRun);
}

export async function runShard(
  pool: Pool,
  plan: Plan,
  shard: Shard,
  options: RunOptions & { out: string },
): Promise<Pick<Summary, "passes" | "linkSeconds">> {
  const { passes, samples } = await (await takeRun(pool, plan, options.out, options, shard)).with(countShard);
  return { passes, linkSeconds: samples / plan.model.sampleRateHz };
}
