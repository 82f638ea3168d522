// What the commands that write a run share: warnings, progress, Ctrl-C and the printing of results.

import { join, parse } from "node:path";
import { ExplainedFailure, InputError } from "../base/errors.js";
import { formatCount } from "../base/values.js";
import { lackOfRoom } from "../input/files/file-errors.js";
import { settingsOf } from "../output/report/write-report.js";
import { countPasses } from "../output/text/labels.js";
import type { Progress } from "../run/executors/watch.js";
import type { RunSettings } from "../run/settings.js";
import { REPORT_FILE } from "../run/store/layout.js";
import type { CommandContext } from "./context.js";
import { Interrupted, interruptSignal } from "./interrupt.js";
import { printWarnings } from "./output.js";
import { progressBar, showCampaign } from "./progress.js";

export interface RunFlags {
  readonly out?: string;
  readonly threads?: number;
  readonly set?: string[];
  readonly samples?: boolean;
  readonly report: boolean;
  readonly force?: boolean;
  readonly resume?: boolean;
  readonly json?: boolean;
  readonly quiet?: boolean;
}

const HOW_TO_CONTINUE = {
  run: "add --resume to the same command to finish it",
  shard: "add --resume to the same command to finish it",
  comparison: "add --resume to the same command to finish it",
  merge: "use --force to merge again",
};

export function defaultFolder(scenarioFile: string, ending = ""): string {
  return join("runs", parse(scenarioFile).name + ending);
}

/** Adds the folder's state and how to continue to an error's message, unless that kind of error already explains it. */
function withAdvice(error: unknown, state: string, howToContinue: string): unknown {
  if (!(error instanceof Error) || [InputError, Interrupted, ExplainedFailure].some((kind) => error instanceof kind)) {
    return error;
  }
  const first = lackOfRoom(error) ? "make room, then " : "";
  return new Error(`${error.message}\n${state}; ${first}${howToContinue}.`, { cause: error });
}

export async function runAndPrint(
  context: CommandContext,
  kind: keyof typeof HOW_TO_CONTINUE,
  flags: RunFlags & { readonly out: string },
  warnings: readonly string[],
  work: (options: RunSettings & { out: string }) => Promise<{ json: unknown; text: () => string }>,
): Promise<void> {
  const { out, threads, samples, report, force, resume } = flags;
  const bar = await progressBar(context.stderr, flags.quiet);
  let first: Progress | undefined;
  const onProgress = (progress: Progress): void => {
    if (!first) {
      // Warnings wait until the work starts, so that bad input prints only its error.
      printWarnings(context, warnings);
      if (progress.passesDone > 0 && !flags.quiet)
        context.stderr.write(
          `Resuming, with ${formatCount(progress.passesDone)} of ${countPasses(progress.passes)} done.\n`,
        );
    }
    first ??= progress;
    if (bar) showCampaign(bar, progress, first.linkSecondsDone);
  };
  const state = `The ${kind} in ${out} is incomplete`;
  const signal = interruptSignal(context, `Interrupted. ${state}; ${HOW_TO_CONTINUE[kind]}.`);
  const settings = settingsOf({ out, threads, samples, report, force, resume, signal, onProgress }, context.tuning);
  const { json, text } = await work(settings)
    .catch((error: unknown) => {
      throw first ? withAdvice(error, state, HOW_TO_CONTINUE[kind]) : error;
    })
    .finally(() => bar?.stop());

  context.stdout.write(flags.json ? `${JSON.stringify(json, null, 2)}\n` : text());
  const charts = report ? ` The charts are in ${join(out, REPORT_FILE)}.` : "";
  if (!flags.quiet) context.stderr.write(`Wrote ${out} in ${process.uptime().toFixed(1)} s.${charts}\n`);
}
