import { join } from "node:path";
import type { ReportInput } from "../report/page.js";
import { REPORT_FILE } from "../store/layout.js";
import { writeTextFile } from "../store/whole-file.js";

/** The only place that loads the report's libraries. */
export async function writeReport(folder: string, input: ReportInput): Promise<void> {
  const { renderReport } = await import("../report/page.js");
  writeTextFile(join(folder, REPORT_FILE), await renderReport(input));
}
