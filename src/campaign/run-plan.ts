import { join, resolve } from "node:path";
import { compileKernels } from "../engine/kernels.js";
import { passColumns } from "../engine/pass-rows.js";
import { packageVersion } from "../package.js";
import { type Results, readResults } from "../statistics/results.js";
import { Totals } from "../statistics/totals.js";
import { claimFolder, removePartialFiles } from "../store/folder.js";
import { ELEMENTS_FILE, SUMMARY_FILE } from "../store/layout.js";
import { digestOf, FORMAT_VERSION, gridsDigest, type Manifest, PRODUCT, writeManifest } from "../store/manifest.js";
import type { PassesFile } from "../store/passes-file.js";
import { writeJsonFile } from "../store/whole-file.js";
import type { RunOptions } from "./options.js";
import type { TaskResult } from "./part-runner.js";
import type { Plan } from "./plan.js";
import type { Pool } from "./pool.js";
import { afterCompleting, writeReport } from "./write-report.js";

/** Sees each task's result, in order. */
type OnResult = (result: TaskResult) => void | Promise<void>;

export async function simulate(
  pool: Pool,
  plan: Plan,
  options: RunOptions,
  onResult?: OnResult,
  samplesFolder?: string,
): Promise<Totals> {
  const totals = new Totals(plan.tallies, plan.model.weather, plan.passes);
  const report = (): void =>
    options.onProgress?.({
      passesDone: totals.passes,
      passes: plan.passes,
      linkSecondsDone: totals.samples / plan.model.sampleRateHz,
    });
  const job = { module: await compileKernels(), plan, samplesFolder };
  report();
  for await (const result of pool.run(job, options.signal)) {
    totals.add(result.tallies);
    await onResult?.(result);
    report();
  }
  return totals;
}

function startingManifest(plan: Plan, withSamples: boolean): Manifest {
  return {
    formatVersion: FORMAT_VERSION,
    complete: false,
    product: PRODUCT,
    version: packageVersion(),
    passes: plan.passes,
    passesPerPart: plan.passesPerPart,
    sampleParts: withSamples ? plan.parts : 0,
    rain: { wetProbability: plan.model.weather.wetProbability, ...plan.rainFit },
    warnings: [...plan.warnings],
    elementsSha256: plan.model.orbit.kind === "elements" ? digestOf(plan.model.orbit.sets) : undefined,
    gridsSha256: gridsDigest(plan.model.rain),
    scenario: plan.scenario,
  };
}

async function simulateInto(
  folder: string,
  pool: Pool,
  plan: Plan,
  options: RunOptions,
  onResult?: OnResult,
): Promise<Results> {
  const { orbit } = plan.model;
  const withSamples = options.samples ?? true;
  const withReport = options.report ?? true;
  const manifest = startingManifest(plan, withSamples);
  const unlock = await claimFolder(folder, manifest, { force: options.force ?? false, withReport });

  let passesFile: PassesFile | undefined;
  try {
    if (orbit.kind === "elements") writeJsonFile(join(folder, ELEMENTS_FILE), orbit.sets);
    passesFile = new (await import("../store/passes-file.js")).PassesFile(folder, passColumns(orbit));
    const writePasses: OnResult = async (result) => {
      await onResult?.(result);
      for (const rows of result.passRows) await passesFile?.write(rows);
    };
    const totals = await simulate(pool, plan, options, writePasses, withSamples ? folder : undefined);
    await passesFile.finish();
    const results = readResults(plan, totals);
    const [summary, curves] = [results.summary, results.curves()];
    await pool.settle();
    (await import("../store/curve-files.js")).writeCurves(folder, curves);
    writeJsonFile(join(folder, SUMMARY_FILE), summary);
    writeManifest(folder, { ...manifest, complete: true });
    if (withReport)
      await afterCompleting(
        `The run in ${folder}`,
        writeReport(folder, { plan, summary, curves, warnings: plan.warnings }),
      );
    return results;
  } catch (error) {
    await passesFile?.close();
    await pool.stop();
    // The error that ended the run matters more than one from tidying up.
    await removePartialFiles(folder).catch(() => {});
    throw error;
  } finally {
    unlock();
  }
}

export async function runPlan(pool: Pool, plan: Plan, options: RunOptions, onResult?: OnResult): Promise<Results> {
  options.signal?.throwIfAborted();
  // The path is made absolute because the caller may change its working folder while we run.
  if (options.out !== undefined) return simulateInto(resolve(options.out), pool, plan, options, onResult);
  return readResults(plan, await simulate(pool, plan, options, onResult));
}
