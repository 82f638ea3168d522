// Writes the report of a finished run or comparison, from its folder.

import { existsSync } from "node:fs";
import { join } from "node:path";
import { asPathError, InputError, KeyError } from "../errors.js";
import type { ReportInput } from "../report/page.js";
import { withStoredElements } from "../scenario/paths.js";
import type { Scenario } from "../scenario/schema.js";
import { readResults } from "../statistics/results.js";
import type { Summary } from "../statistics/summary.js";
import { readComparisonManifest } from "../store/comparison-folder.js";
import { readCurves } from "../store/curve-files.js";
import { COMPARISON_FILE, ELEMENTS_FILE, MANIFEST_FILE, SUMMARY_FILE } from "../store/layout.js";
import { lockFolder } from "../store/lock.js";
import {
  digestOf,
  gridsDigest,
  hasCurves,
  hasElements,
  type Manifest,
  readJsonFile,
  readManifest,
} from "../store/manifest.js";
import { openRun } from "../store/open-run.js";
import { makePlan, type Plan } from "./plan.js";
import { withPool } from "./pool.js";
import { simulate } from "./run-plan.js";
import { writeComparisonReport, writeReport } from "./write-report.js";

const RECOUNT_NOTE =
  "This run was made by leofade 0.1, which kept no curves or intervals. Its passes are simulated again for the report.";

const LOST_GRIDS_NOTE = `The radar grids that ${MANIFEST_FILE} names are gone or have changed, so no single pass is shown.`;

/** To the rest of the report, one rain that the user gave is like another. */
const ANY_GIVEN_RAIN: Scenario["rain"] = {
  model: "cells",
  cells: [{ eastKm: 0, northKm: 0, peakMmPerHour: 1, rho0Km: 1 }],
};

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

/** A run keeps no copy of its radar grids, which may be large. Only the pass that the report shows needs them. */
async function planAgain(manifest: Manifest, elements: string): Promise<{ planned: Plan; whyNoPass?: string }> {
  const scenario = withStoredElements(manifest.scenario, elements);
  if (manifest.gridsSha256 === undefined) return { planned: await makePlan(scenario) };
  const planned = await makePlan(scenario).catch((error: unknown) => {
    if (!(error instanceof KeyError && error.path[0] === "rain")) throw error;
  });
  if (planned && gridsDigest(planned.model.rain) === manifest.gridsSha256) return { planned };
  return { planned: await makePlan({ ...scenario, rain: ANY_GIVEN_RAIN }), whyNoPass: LOST_GRIDS_NOTE };
}

async function reportInput(folder: string, onNote: (note: string) => void): Promise<ReportInput> {
  const { manifest, summary } = await openRun(folder);
  const elements = join(folder, ELEMENTS_FILE);
  if (hasElements(manifest) && digestOf(await readJsonFile(elements)) !== manifest.elementsSha256) {
    throw new InputError(`${elements} does not hold the element sets of the run in ${MANIFEST_FILE}.`);
  }
  const { planned, whyNoPass } = await planAgain(manifest, elements).catch((error: unknown) => {
    throw error instanceof KeyError ? new InputError(`${join(folder, MANIFEST_FILE)}: ${error.message}`) : error;
  });
  // The page should be the one that the run wrote. Planning may order the keys anew, and has less to warn of.
  const warnings = Array.isArray(manifest.warnings) ? manifest.warnings.map(String) : planned.warnings;
  const plan = { ...planned, scenario: manifest.scenario, warnings };
  if (hasCurves(manifest)) {
    if (!isSummaryOf(plan, summary)) {
      throw new InputError(`${join(folder, SUMMARY_FILE)} is not the summary of the run in ${MANIFEST_FILE}.`);
    }
    if (whyNoPass) onNote(whyNoPass);
    return { plan, summary, curves: await readCurves(folder), warnings: plan.warnings, whyNoPass };
  }
  onNote(RECOUNT_NOTE);
  const recounted = readResults(plan, await withPool(undefined, (pool) => simulate(pool, plan, {})));
  return { plan, summary: recounted.summary, curves: recounted.curves(), warnings: [...plan.warnings, RECOUNT_NOTE] };
}

/** Changes no other file. */
export async function reportAgain(folder: string, onNote: (note: string) => void): Promise<void> {
  const isComparison = existsSync(join(folder, COMPARISON_FILE)) && !existsSync(join(folder, MANIFEST_FILE));
  // No lock is put in a folder that is not ours.
  await (isComparison ? readComparisonManifest(folder) : readManifest(folder));
  let unlock: (() => void) | undefined;
  try {
    unlock = lockFolder(folder);
    if (isComparison) await writeComparisonReport(folder);
    else await writeReport(folder, await reportInput(folder, onNote));
  } catch (error) {
    throw asPathError(error, `Cannot write the report in ${folder}`);
  } finally {
    unlock?.();
  }
}
