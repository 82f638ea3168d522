// The only file that loads the reports' libraries.

import { join } from "node:path";
import { ExplainedFailure, lackOfRoom } from "../../base/errors.js";
import { REPORT_FILE } from "../../run/store/layout.js";
import { writeTextFile } from "../../run/store/whole-file.js";
import type { ReportInput } from "./page.js";

export async function writeReport(folder: string, input: ReportInput): Promise<void> {
  const { renderReport } = await import("./page.js");
  writeTextFile(join(folder, REPORT_FILE), await renderReport(input));
}

/** From the folder's own files. */
export async function writeComparisonReport(folder: string): Promise<void> {
  const [{ renderComparison }, { openComparison }] = await Promise.all([
    import("./comparison-page.js"),
    import("../../run/store/open-comparison.js"),
  ]);
  const { manifest, variants } = await openComparison(folder);
  writeTextFile(join(folder, REPORT_FILE), renderComparison(manifest, variants));
}

/** Results are made complete first, so that nothing that goes wrong with their report can cost them. */
export async function afterCompleting(results: string, report: Promise<void>): Promise<void> {
  await report.catch((error: unknown) => {
    throw new ExplainedFailure(
      `${results} is complete, but its report failed: ${lackOfRoom(error) ?? (error as Error).message}`,
      { cause: error },
    );
  });
}
