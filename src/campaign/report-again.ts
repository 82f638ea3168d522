// Writes the report of a finished run, from its folder.

import { join } from "node:path";
import { asPathError, InputError, KeyError } from "../errors.js";
import type { ReportInput } from "../report/page.js";
import { withStoredElements } from "../scenario/paths.js";
import { readResults } from "../statistics/results.js";
import type { Summary } from "../statistics/summary.js";
import { readCurves } from "../store/curve-files.js";
import { ELEMENTS_FILE, MANIFEST_FILE, SUMMARY_FILE } from "../store/layout.js";
import { lockFolder } from "../store/lock.js";
import { digestOf, hasCurves, hasElements, readJsonFile, readManifest } from "../store/manifest.js";
import { openRun } from "../store/open-run.js";
import { makePlan, type Plan } from "./plan.js";
import { withPool } from "./pool.js";
import { simulate } from "./run-plan.js";
import { writeReport } from "./write-report.js";

const RECOUNT_NOTE =
  "This run was made by leofade 0.1, which kept no curves or intervals. Its passes are simulated again for the report.";

/** The file may have been edited, or copied from another run. */
function isSummaryOf({ passes, weather, scenario }: Plan, summary: Summary | null): boolean {
  const lists = ["exceedance", "outage", "fadeSlope", "fadeDuration", "elevationBands"] as const;
  return (
    summary?.passes === passes &&
    summary.weather === weather &&
    summary.links?.length === scenario.links.length &&
    summary.links.every(
      (link, i) => link?.name === scenario.links[i]?.name && lists.every((key) => Array.isArray(link[key])),
    )
  );
}

async function reportInput(folder: string, onNote: (note: string) => void): Promise<ReportInput> {
  const { manifest, summary } = await openRun(folder);
  const elements = join(folder, ELEMENTS_FILE);
  if (hasElements(manifest) && digestOf(await readJsonFile(elements)) !== manifest.elementsSha256) {
    throw new InputError(`${elements} does not hold the element sets of the run in ${MANIFEST_FILE}.`);
  }
  const planned = await makePlan(withStoredElements(manifest.scenario, elements)).catch((error: unknown) => {
    throw error instanceof KeyError ? new InputError(`${join(folder, MANIFEST_FILE)}: ${error.message}`) : error;
  });
  // The page should be the one that the run wrote. Planning may order the keys anew, and has less to warn of.
  const warnings = Array.isArray(manifest.warnings) ? manifest.warnings.map(String) : planned.warnings;
  const plan = { ...planned, scenario: manifest.scenario, warnings };
  if (hasCurves(manifest)) {
    if (!isSummaryOf(plan, summary)) {
      throw new InputError(`${join(folder, SUMMARY_FILE)} is not the summary of the run in ${MANIFEST_FILE}.`);
    }
    return { plan, summary, curves: await readCurves(folder), warnings: plan.warnings };
  }
  onNote(RECOUNT_NOTE);
  const recounted = readResults(plan, await withPool(undefined, (pool) => simulate(pool, plan, {})));
  return { plan, summary: recounted.summary, curves: recounted.curves(), warnings: [...plan.warnings, RECOUNT_NOTE] };
}

/** Changes no other file. */
export async function reportAgain(folder: string, onNote: (note: string) => void): Promise<void> {
  // No lock is put in a folder that is not a run's.
  await readManifest(folder);
  let unlock: (() => void) | undefined;
  try {
    unlock = lockFolder(folder);
    await writeReport(folder, await reportInput(folder, onNote));
  } catch (error) {
    throw asPathError(error, `Cannot write the report in ${folder}`);
  } finally {
    unlock?.();
  }
}
