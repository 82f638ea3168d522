import { join, resolve } from "node:path";
import type { Rows } from "../columns.js";
import { compileKernels } from "../engine/kernels.js";
import { passColumns } from "../engine/pass-rows.js";
import { packageVersion } from "../package.js";
import { readResults } from "../statistics/results.js";
import type { Summary } from "../statistics/summary.js";
import { Totals } from "../statistics/totals.js";
import { claimFolder, removePartialFiles } from "../store/folder.js";
import { ELEMENTS_FILE, SUMMARY_FILE } from "../store/layout.js";
import { digestOf, FORMAT_VERSION, type Manifest, PRODUCT, writeManifest } from "../store/manifest.js";
import type { PassesFile } from "../store/passes-file.js";
import { writeJsonFile } from "../store/whole-file.js";
import type { RunOptions } from "./options.js";
import type { Plan } from "./plan.js";
import type { Pool } from "./pool.js";
import { writeReport } from "./write-report.js";

export async function simulate(
  pool: Pool,
  plan: Plan,
  options: RunOptions,
  samplesFolder?: string,
  onPassRows?: (rows: Rows) => Promise<void> | undefined,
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
  for await (const { tallies, passRows } of pool.run(job, options.signal)) {
    totals.add(tallies);
    for (const rows of passRows) await onPassRows?.(rows);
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
    scenario: plan.scenario,
  };
}

async function simulateInto(folder: string, pool: Pool, plan: Plan, options: RunOptions): Promise<Summary> {
  const { orbit } = plan.model;
  const withSamples = options.samples ?? true;
  const withReport = options.report ?? true;
  const manifest = startingManifest(plan, withSamples);
  const unlock = await claimFolder(folder, manifest, { force: options.force ?? false, withReport });

  let passesFile: PassesFile | undefined;
  try {
    if (orbit.kind === "elements") writeJsonFile(join(folder, ELEMENTS_FILE), orbit.sets);
    passesFile = new (await import("../store/passes-file.js")).PassesFile(folder, passColumns(orbit));
    const totals = await simulate(pool, plan, options, withSamples ? folder : undefined, (rows) =>
      passesFile?.write(rows),
    );
    await passesFile.finish();
    const results = readResults(plan, totals);
    const [summary, curves] = [results.summary, results.curves()];
    (await import("../store/curve-files.js")).writeCurves(folder, curves);
    writeJsonFile(join(folder, SUMMARY_FILE), summary);
    writeManifest(folder, { ...manifest, complete: true });
    // The run is complete first, so that nothing that goes wrong with the report can cost its results.
    if (withReport) {
      await writeReport(folder, { plan, summary, curves, warnings: plan.warnings }).catch((error: unknown) => {
        const problem = `The run in ${folder} is complete, but its report failed: ${(error as Error).message}`;
        throw new Error(problem, { cause: error });
      });
    }
    return summary;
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

export async function runPlan(pool: Pool, plan: Plan, options: RunOptions): Promise<Summary> {
  options.signal?.throwIfAborted();
  // The path is made absolute because the caller may change its working folder while we run.
  if (options.out !== undefined) return simulateInto(resolve(options.out), pool, plan, options);
  return readResults(plan, await simulate(pool, plan, options)).summary;
}
