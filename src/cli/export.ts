import { formatCount } from "../base/values.js";
import { exportRun } from "../output/export/export-run.js";
import type { ExportOptions } from "../output/export/options.js";
import { formatBytes } from "../run/store/room.js";
import type { CommandContext } from "./context.js";
import { interruptSignal } from "./interrupt.js";
import { printWarnings } from "./output.js";
import { progressBar } from "./progress.js";

export interface ExportFlags extends ExportOptions {
  readonly quiet?: boolean;
}

export async function exportCommand(context: CommandContext, folder: string, flags: ExportFlags): Promise<void> {
  const signal = interruptSignal(context, `Interrupted. Nothing was written to ${flags.out}.`);
  const bar = await progressBar(context.stderr, flags.quiet);
  const onProgress = (done: number, total: number): void =>
    bar?.show(done, total, (elapsedS) => {
      const rate = done > 0 ? formatCount(done / elapsedS) : "?";
      return `${formatCount(done)} rows  ${rate} rows/s`;
    });
  const onWarnings = (warnings: readonly string[]): void => printWarnings(context, warnings);
  const watch = { signal, onProgress, onWarnings };
  const { rows, bytes, link } = await exportRun(folder, flags, watch).finally(() => bar?.stop());
  if (flags.quiet) return;
  const ofLink = link === undefined ? "" : ` of link ${JSON.stringify(link)}`;
  const content = `${formatBytes(bytes)}, from ${formatCount(rows)} ${rows === 1 ? "row" : "rows"}${ofLink}`;
  context.stderr.write(`Wrote ${flags.out} in ${process.uptime().toFixed(1)} s: ${content}.\n`);
}
