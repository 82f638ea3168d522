// Writes report.html. This is the only file that loads the report pages, and with them their slow libraries.

import { join } from "node:path";
import type { Outline } from "../../engine/plan/facts.js";
import type { RunOptions } from "../../run/campaign/options.js";
import type { ReportInput, RunSettings, Tuning } from "../../run/settings.js";
import { variantFolder } from "../../run/store/layout.js";
import { readManifest } from "../../run/store/manifest.js";
import { writeReportFile } from "../../run/store/report-file.js";

export async function writeReport(folder: string, input: ReportInput): Promise<void> {
  const { renderReport } = await import("./page.js");
  writeReportFile(folder, await renderReport(input));
}

/** Writes a comparison's report from the files in its folder. */
export async function writeComparisonReport(folder: string): Promise<void> {
  const [{ renderComparison }, { openComparison }, { readStoredRun }] = await Promise.all([
    import("./comparison-page.js"),
    import("../../run/store/open-comparison.js"),
    import("../../run/campaign/stored-run.js"),
  ]);
  const { manifest, variants } = await openComparison(folder);
  const runs: Outline[] = [];
  for (const index of variants.keys()) {
    const path = join(folder, variantFolder(index));
    runs.push((await readStoredRun(path, await readManifest(path), false)).run);
  }
  writeReportFile(folder, renderComparison(manifest, variants, runs));
}

/** Turns the public option `report` into a reporter. */
export function settingsOf<Options extends RunOptions>(
  { report = true, ...options }: Options,
  tuning?: Tuning,
): Omit<Options, "report"> & RunSettings {
  return {
    ...options,
    reporter: report ? { ofRun: writeReport, ofComparison: writeComparisonReport } : undefined,
    tuning,
  };
}
