// What `run` and `compare` share: the folder, warnings, progress, Ctrl-C and the printing of results.

import { join, parse } from "node:path";
import type { Progress, RunOptions } from "../campaign/options.js";
import { REPORT_FILE } from "../store/layout.js";
import { interruptSignal } from "./interrupt.js";
import { printWarnings } from "./output.js";
import { progressBar, showCampaign } from "./progress.js";

export interface RunFlags {
  readonly out?: string;
  readonly threads?: number;
  readonly set?: string[];
  readonly samples?: boolean;
  readonly report: boolean;
  readonly force?: boolean;
  readonly json?: boolean;
  readonly quiet?: boolean;
}

export async function runAndPrint(
  kind: "run" | "comparison",
  file: string,
  flags: RunFlags,
  warnings: readonly string[],
  work: (options: RunOptions) => Promise<{ json: unknown; text: () => string }>,
): Promise<void> {
  const { out = join("runs", parse(file).name), threads, samples, report, force } = flags;
  const bar = await progressBar(flags.quiet);
  const onProgress = (progress: Progress): void => {
    // The work has started, so no refusal can follow the warnings.
    if (progress.passesDone === 0) printWarnings(warnings);
    if (bar) showCampaign(bar, progress);
  };
  const signal = interruptSignal(`Interrupted. The ${kind} in ${out} is incomplete; use --force to run it again.`);
  const { json, text } = await work({ out, threads, samples, report, force, signal, onProgress }).finally(() =>
    bar?.stop(),
  );

  process.stdout.write(flags.json ? `${JSON.stringify(json, null, 2)}\n` : text());
  const charts = report ? ` The charts are in ${join(out, REPORT_FILE)}.` : "";
  if (!flags.quiet) process.stderr.write(`Wrote ${out} in ${process.uptime().toFixed(1)} s.${charts}\n`);
}
