// The bundle's entry point. It connects the commands to this process's streams, signals and exit code.

import type { Tuning } from "../run/settings.js";
import { main, reportFailure } from "./commands.js";
import type { CommandContext } from "./context.js";
import { ranInRestart } from "./restart.js";
import { standardOutput } from "./standard-output.js";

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
  if (await ranInRestart()) return;
  const context: CommandContext = {
    stdout: standardOutput((error) => {
      process.exitCode = reportFailure(context, error);
    }),
    // Node opens this stream when it is first used, and many commands never use it.
    get stderr() {
      return process.stderr;
    },
    listenForInterrupt,
    tuning,
  };
  const exitCode = await main(args, context);
  // Success must not overwrite the exit code of a failed write to standard output.
  if (exitCode !== 0) process.exitCode = exitCode;
}
