// Writes the result files that complete a run, and recognises a run that already has them.

import { dirname, join } from "node:path";
import { ExplainedFailure, InputError } from "../../base/errors.js";
import type { Outline } from "../../engine/plan/facts.js";
import type { Plan } from "../../engine/plan/plan.js";
import { lackOfRoom } from "../../input/files/file-errors.js";
import type { Measure } from "../../measures/measure.js";
import type { Curves } from "../../measures/results/curves.js";
import type { Summary } from "../../measures/results/summary.js";
import type { ElementSet } from "../../physics/orbit/element-set.js";
import { removeCheckpoint } from "../store/checkpoint.js";
import { type Checksums, checksumOfFile, checksumOfJson, completed, isIntact } from "../store/checksums.js";
import { ELEMENTS_FILE, SUMMARY_FILE } from "../store/layout.js";
import { checkIsHeld, type Lock } from "../store/lock.js";
import { arrowFiles, digestOf, type Manifest, measuresOf, readJsonFile, writeManifest } from "../store/manifest.js";
import { readSummary } from "../store/open-run.js";
import { flushToDisk, writeJsonFile } from "../store/whole-file.js";

/** Keeps a copy of a run's element sets in its folder, unless the same copy is there. */
export async function writeElementSets(folder: string, sets: readonly ElementSet[]): Promise<void> {
  const path = join(folder, ELEMENTS_FILE);
  const stored = await readJsonFile(path).catch(() => undefined);
  if (stored === undefined || digestOf(stored) !== digestOf(sets)) writeJsonFile(path, sets);
}

export async function writeElements(folder: string, { model: { orbit } }: Plan): Promise<void> {
  if (orbit.kind === "elements") await writeElementSets(folder, orbit.sets);
}

interface Ending {
  readonly summary: Summary;
  readonly curves: Curves;
  /** Those of the samples and passes.arrow. */
  readonly checksums: Checksums;
  /** If true, the results are flushed to disk before the checkpoint is removed. */
  readonly durable: boolean;
}

/** Writes the curves and summary, and marks the run complete. The samples and passes.arrow must already be finished. */
export async function completeRun(lock: Lock, manifest: Manifest, ending: Ending): Promise<void> {
  const { summary, curves, durable } = ending;
  const { writeCurves } = await import("../store/curve-files.js");
  const folder = dirname(lock.path);
  checkIsHeld(lock.path);
  const checksums = {
    ...ending.checksums,
    ...writeCurves(folder, manifest, curves),
    [SUMMARY_FILE]: checksumOfJson(summary),
  };
  writeJsonFile(join(folder, SUMMARY_FILE), summary);
  if (durable) flushToDisk(folder, [SUMMARY_FILE, ...arrowFiles(manifest)]);
  writeManifest(folder, completed(manifest, checksums), durable);
  removeCheckpoint(folder);
}

/** Whether a stored summary fits this run and these measures. It may have been edited, or copied from another run. */
export function isSummaryOf(
  { passes, facts, scenario }: Outline,
  measures: readonly Measure[],
  stored: unknown,
): stored is Summary {
  const summary = stored as Summary | null | undefined;
  const hasKeysOf = (measure: Measure, link: number, values: object): boolean =>
    Object.entries(measure.summaryKeys).every(
      ([key, isRight]) => isRight(Reflect.get(values, key)) === measure.appliesTo(scenario, link),
    );
  return (
    summary?.passes === passes &&
    summary.weather === facts.weather &&
    summary.links?.length === scenario.links.length &&
    summary.links.every(
      (link, i) =>
        link?.name === scenario.links[i]?.name &&
        Array.isArray(link.elevationBands) &&
        measures.every((measure) => hasKeysOf(measure, i, link)),
    )
  );
}

/** Reads the summary of a run that is marked complete. Returns undefined if any statistic must be counted again. */
export async function wholeSummary(folder: string, plan: Plan, stored: Manifest): Promise<Summary | undefined> {
  if (!isIntact(stored)) return undefined;
  for (const name of arrowFiles(stored)) {
    const found = await checksumOfFile(join(folder, name));
    if (found === undefined || found !== stored.checksums?.[name]) return undefined;
  }
  const summary = await readSummary(folder, stored).catch((error: unknown) => {
    if (!(error instanceof InputError)) throw error;
  });
  return isSummaryOf(plan, measuresOf(stored), summary) ? summary : undefined;
}

/** Awaits the report of results that are already complete, so that its failure cannot lose them. The error says so. */
export async function afterCompleting(results: string, report: Promise<void> | undefined): Promise<void> {
  await report?.catch((error: unknown) => {
    throw new ExplainedFailure(
      `${results} is complete, but its report failed: ${lackOfRoom(error) ?? (error as Error).message}`,
      { cause: error },
    );
  });
}
