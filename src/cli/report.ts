import { join } from "node:path";
import { reportAgain } from "../output/report/report-again.js";
import { REPORT_FILE } from "../run/store/layout.js";

export async function report(folder: string): Promise<void> {
  await reportAgain(folder, (note) => process.stderr.write(`${note}\n`));
  process.stderr.write(`Wrote ${join(folder, REPORT_FILE)}.\n`);
}
