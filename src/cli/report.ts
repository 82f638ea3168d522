import { join } from "node:path";
import { reportAgain } from "../output/report/report-again.js";
import { REPORT_FILE } from "../run/store/layout.js";
import type { CommandContext } from "./context.js";

export async function report(context: CommandContext, folder: string): Promise<void> {
  await reportAgain(folder, (note) => context.stderr.write(`${note}\n`));
  context.stderr.write(`Wrote ${join(folder, REPORT_FILE)}.\n`);
}
