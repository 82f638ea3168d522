// The ways to run a plan: from the start, resumed, or as one shard.

import { resolve } from "node:path";
import { type Shard, spanOf } from "../../engine/plan/parts.js";
import type { Plan } from "../../engine/plan/plan.js";
import type { Curves } from "../../measures/results/curves.js";
import { type Results, readResults } from "../../measures/results/results.js";
import type { Summary } from "../../measures/results/summary.js";
import type { Executor } from "../executors/executor.js";
import { type Done, type OnResult, simulate } from "../executors/simulate.js";
import type { RunSettings } from "../settings.js";
import { removeCheckpoint } from "../store/checkpoint.js";
import { completed } from "../store/checksums.js";
import { writeManifest } from "../store/manifest.js";
import { needsReport } from "../store/report-file.js";
import { claim } from "./claim.js";
import { afterCompleting, completeRun, wholeSummary } from "./finish.js";
import { FolderRun, type Gathering } from "./folder-run.js";

async function takeRun(
  executor: Executor,
  plan: Plan,
  out: string,
  options: RunSettings,
  { shard, gathering }: { readonly shard?: Shard; readonly gathering?: Gathering } = {},
): Promise<FolderRun> {
  options.signal?.throwIfAborted();
  // The path is made absolute because the caller may change its working folder while we run.
  return new FolderRun(await claim(resolve(out), plan, options, shard), executor, plan, options, gathering);
}

async function report(
  { claimed: { folder }, plan, options }: FolderRun,
  summary: Summary,
  curves: Curves,
): Promise<void> {
  const input = { run: plan, model: plan.model, summary, curves, warnings: plan.warnings };
  await afterCompleting(`The run in ${folder}`, options.reporter?.ofRun(folder, input));
}

async function countAndComplete(run: FolderRun): Promise<Results> {
  const { lock, manifest, withReport } = run.claimed;
  const ledger = await run.count();
  const results = readResults(ledger.totals);
  const [summary, curves] = [results.summary, results.curves()];
  await run.executor.settle();
  await completeRun(lock, manifest, { summary, curves, checksums: run.checksums, durable: ledger.isDurable });
  run.closeLedger();
  if (withReport) await report(run, summary, curves);
  return results;
}

async function finishRun(run: FolderRun): Promise<Summary> {
  const { folder, withReport, begun } = run.claimed;
  const summary = begun?.isFinished ? await wholeSummary(folder, run.plan, begun.earlier) : undefined;
  if (!begun || !summary) return (await countAndComplete(run)).summary;
  const samples = summary.linkSeconds * run.plan.model.sampleRateHz;
  await run.remakeSamples(begun.earlier, { passes: summary.passes, samples });
  removeCheckpoint(folder);
  if (withReport && (await needsReport(folder))) {
    await run.executor.settle();
    await report(
      run,
      summary,
      await (await import("../store/curve-files.js")).readCurves(folder, begun.earlier, summary),
    );
  }
  return summary;
}

async function countShard(run: FolderRun): Promise<Done> {
  const { checkpoint, claimed, plan } = run;
  // A complete shard stays marked complete, even if this run fails or is stopped.
  if (claimed.begun?.isFinished && checkpoint?.nextPart === spanOf(plan, claimed.manifest.shard).end) {
    await run.remakeSamples(claimed.begun.earlier, checkpoint.totals);
    return checkpoint.totals;
  }
  const { totals, isDurable } = await run.count();
  writeManifest(claimed.folder, completed(claimed.manifest, run.checksums), isDurable);
  return totals;
}

/** Counts every part of a plan that no checkpoint has, even if a resumed run is complete, so as to fill `gathering`. */
export async function runPlan(
  executor: Executor,
  plan: Plan,
  options: RunSettings,
  gathering?: Gathering,
): Promise<Results> {
  options.signal?.throwIfAborted();
  if (options.out !== undefined) {
    return (await takeRun(executor, plan, options.out, options, { gathering })).with(countAndComplete);
  }
  const onResult: OnResult = (result) => {
    gathering?.bins.add(result.counts);
    return gathering?.onResult(result);
  };
  return readResults(await simulate(executor, plan, options, onResult));
}

/** Runs a plan or, with `options.resume`, finishes the run in `options.out`. */
export async function runOrResume(executor: Executor, plan: Plan, options: RunSettings): Promise<Summary> {
  if (options.out === undefined) return (await runPlan(executor, plan, options)).summary;
  return (await takeRun(executor, plan, options.out, options)).with(finishRun);
}

/** Runs or resumes one shard. It leaves its counts in a checkpoint, for a merge to read. */
export async function runShard(
  executor: Executor,
  plan: Plan,
  shard: Shard,
  options: RunSettings & { out: string },
): Promise<Pick<Summary, "passes" | "linkSeconds">> {
  const { passes, samples } = await (await takeRun(executor, plan, options.out, options, { shard })).with(countShard);
  return { passes, linkSeconds: samples / plan.model.sampleRateHz };
}
