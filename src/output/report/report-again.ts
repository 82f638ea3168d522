// Writes the report of a finished run or comparison, from its folder.

import { join } from "node:path";
import { InputError } from "../../base/errors.js";
import { asPathError, asRoomError } from "../../input/files/file-errors.js";
import { readResults } from "../../measures/results/results.js";
import { isSummaryOf } from "../../run/campaign/finish.js";
import { readStoredRun } from "../../run/campaign/stored-run.js";
import { simulate } from "../../run/executors/simulate.js";
import { withExecutor } from "../../run/executors/with-executor.js";
import type { ReportInput } from "../../run/settings.js";
import { isComparisonFolder, readComparisonManifest } from "../../run/store/comparison-folder.js";
import { readCurves } from "../../run/store/curve-files.js";
import { MANIFEST_FILE, SUMMARY_FILE } from "../../run/store/layout.js";
import { type Lock, lockFolder } from "../../run/store/lock.js";
import { hasCurves, measuresOf, readManifest } from "../../run/store/manifest.js";
import { openRun } from "../../run/store/open-run.js";
import { writeComparisonReport, writeReport } from "./write-report.js";

const RECOUNT_NOTE =
  "This run was made by leofade 0.1, which kept no curves or intervals. Its passes are simulated again for the report.";

async function reportInput(folder: string, onNote: (note: string) => void): Promise<ReportInput> {
  const { manifest, summary } = await openRun(folder);
  const { run, plan, warnings, whyNoPass } = await readStoredRun(folder, manifest, true);
  if (!hasCurves(manifest) && plan) {
    onNote(RECOUNT_NOTE);
    const recounted = readResults(await withExecutor({}, (executor) => simulate(executor, plan, {})));
    const results = { summary: recounted.summary, curves: recounted.curves() };
    return { run, model: plan.model, ...results, warnings: [...warnings, RECOUNT_NOTE] };
  }
  if (!isSummaryOf(run, measuresOf(manifest), summary)) {
    throw new InputError(`${join(folder, SUMMARY_FILE)} is not the summary of the run in ${MANIFEST_FILE}.`);
  }
  const curves = await readCurves(folder, manifest, summary);
  if (whyNoPass) onNote(whyNoPass);
  return { run, model: plan?.model, summary, curves, warnings, whyNoPass };
}

/** Writes report.html again, and changes no other file. */
export async function reportAgain(folder: string, onNote: (note: string) => void): Promise<void> {
  const isComparison = isComparisonFolder(folder);
  // The manifest is read first, so that no lock file is put in a folder that leofade did not write.
  await (isComparison ? readComparisonManifest(folder) : readManifest(folder));
  let lock: Lock | undefined;
  try {
    lock = await lockFolder(folder);
    if (isComparison) await writeComparisonReport(folder);
    else await writeReport(folder, await reportInput(folder, onNote));
  } catch (error) {
    throw asRoomError(asPathError(error, `Cannot write the report in ${folder}`), folder);
  } finally {
    lock?.release();
  }
}
