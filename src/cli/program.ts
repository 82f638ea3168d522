// The bundle's entry point. It connects the commands to this process's streams, signals and exit code.

import { errorCode } from "../input/files/file-errors.js";
import type { Tuning } from "../run/settings.js";
import { main, reportFailure } from "./commands.js";
import type { CommandContext } from "./context.js";

const SIGNALS = ["SIGINT", "SIGTERM"] as const;

/** npm and npx forward Ctrl-C, so one key press can arrive twice. A repeat within this time is ignored. */
const REPEAT_MS = 1000;

/** Aborts on Ctrl-C or SIGTERM. A second signal, after `REPEAT_MS`, ends the process at once. */
function listenForInterrupt(): AbortSignal {
  const controller = new AbortController();
  const stopListening = (): void => {
    for (const name of SIGNALS) process.off(name, interrupt);
  };
  const interrupt = (): void => {
    controller.abort();
    setTimeout(stopListening, REPEAT_MS).unref();
  };
  for (const name of SIGNALS) process.on(name, interrupt);
  return controller.signal;
}

export async function runAsProcess(args: readonly string[], tuning?: Tuning): Promise<void> {
  const context: CommandContext = {
    stdout: process.stdout,
    // Node opens this stream when it is first used, and many commands never use it.
    get stderr() {
      return process.stderr;
    },
    listenForInterrupt,
    tuning,
  };
  process.stdout.on("error", (error) => {
    // A reader such as `head` may close the pipe early, which is not a failure.
    if (errorCode(error) !== "EPIPE") process.exitCode = reportFailure(context, error);
  });
  const exitCode = await main(args, context);
  // Success must not overwrite the exit code of a failed write to standard output.
  if (exitCode !== 0) process.exitCode = exitCode;
}
