import { availableParallelism } from "node:os";
import { join, resolve } from "node:path";
import { PASS_COLUMNS, type Rows } from "../columns.js";
import { compileKernels } from "../engine/kernels.js";
import { InputError } from "../errors.js";
import { packageVersion } from "../package.js";
import type { ScenarioInput } from "../scenario/schema.js";
import { describe } from "../scenario/suggest.js";
import { type Summary, summarise } from "../statistics/summary.js";
import { Totals } from "../statistics/totals.js";
import type { ArrowFile } from "../store/arrow.js";
import { claimFolder, removePartialFiles } from "../store/folder.js";
import { PASSES_FILE, SUMMARY_FILE } from "../store/layout.js";
import { FORMAT_VERSION, type Manifest, PRODUCT, writeManifest } from "../store/manifest.js";
import { writeJsonFile } from "../store/whole-file.js";
import { makePlan, type Plan } from "./plan.js";
import { runParts } from "./pool.js";

const MAX_THREADS = 1024;

export interface Progress {
  readonly passesDone: number;
  readonly passes: number;
  /** Link time simulated so far. */
  readonly linkSecondsDone: number;
}

export interface RunOptions {
  /** The folder to write. Without it, no file is written. */
  out?: string;
  /** By default, the cores that the process may use. It never changes a result. */
  threads?: number;
  /** false leaves out the time series. The statistics are the same. */
  samples?: boolean;
  /** Replaces an earlier run's files in `out`, and no others. */
  force?: boolean;
  /** Stops the run, which then rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Called as the run starts, and after each part. */
  onProgress?: (progress: Progress) => void;
}

export interface RunResult {
  readonly summary: Summary;
  readonly warnings: readonly string[];
}

function checkOptions({ out, threads }: RunOptions): void {
  if (threads !== undefined && !(Number.isInteger(threads) && threads >= 1 && threads <= MAX_THREADS)) {
    throw new InputError(`threads is ${describe(threads)}, but must be a whole number from 1 to ${MAX_THREADS}.`);
  }
  if (out !== undefined && (typeof out !== "string" || out === "")) {
    throw new InputError(`out is ${describe(out)}, but must be the path of a folder.`);
  }
}

async function simulate(
  plan: Plan,
  options: RunOptions,
  samplesFolder?: string,
  onPassRows?: (rows: Rows) => Promise<void>,
): Promise<Summary> {
  const totals = new Totals(plan.model.links.length, plan.scales.binEdges.length - 1);
  const report = (): void =>
    options.onProgress?.({
      passesDone: totals.passes,
      passes: plan.passes,
      linkSecondsDone: totals.samples / plan.model.sampleRateHz,
    });
  const job = { module: await compileKernels(), plan, samplesFolder };
  const threads = Math.min(options.threads ?? availableParallelism(), plan.parts);
  report();
  for await (const { tallies, passRows } of runParts(job, threads, options.signal)) {
    totals.add(tallies);
    await onPassRows?.(passRows);
    report();
  }
  return summarise(plan, totals);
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
    scenario: plan.scenario,
  };
}

async function simulateInto(out: string, plan: Plan, options: RunOptions): Promise<Summary> {
  const withSamples = options.samples ?? true;
  const manifest = startingManifest(plan, withSamples);
  // The caller may change its working folder while we run.
  const folder = resolve(out);
  await claimFolder(out, manifest, options.force ?? false);

  // Arrow loads while the workers start, and the file is opened when the first rows come.
  const arrow = import("../store/arrow.js");
  let passesFile: ArrowFile | undefined;
  const writePassRows = async (rows: Rows): Promise<void> => {
    passesFile ??= new (await arrow).ArrowFile(join(folder, PASSES_FILE), PASS_COLUMNS);
    passesFile.write(rows);
  };
  try {
    const summary = await simulate(plan, options, withSamples ? folder : undefined, writePassRows);
    passesFile?.finish();
    writeJsonFile(join(folder, SUMMARY_FILE), summary);
    writeManifest(folder, { ...manifest, complete: true });
    return summary;
  } catch (error) {
    passesFile?.close();
    // The error that ended the run matters more than one from tidying up.
    await removePartialFiles(folder).catch(() => {});
    throw error;
  }
}

export async function runPlan(plan: Plan, options: RunOptions): Promise<Summary> {
  checkOptions(options);
  options.signal?.throwIfAborted();
  return options.out === undefined ? simulate(plan, options) : simulateInto(options.out, plan, options);
}

/**
 * Simulates every pass of a scenario on a pool of threads.
 * @throws InputError for bad input, before anything is written.
 */
export async function runCampaign(scenario: ScenarioInput, options: RunOptions = {}): Promise<RunResult> {
  const plan = await makePlan(scenario);
  return { summary: await runPlan(plan, options), warnings: plan.warnings };
}
