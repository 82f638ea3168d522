export class Interrupted extends Error {}

const SIGNALS = ["SIGINT", "SIGTERM"] as const;

/** npm and npx pass on a copy of the terminal's Ctrl-C, which is no second wish to stop. */
const ECHO_MS = 1000;

/** Aborts on Ctrl-C or SIGTERM. Another, a little later, ends the process at once. */
export function interruptSignal(message: string): AbortSignal {
  const controller = new AbortController();
  const stopListening = (): void => {
    for (const name of SIGNALS) process.off(name, interrupt);
  };
  const interrupt = (): void => {
    controller.abort(new Interrupted(message));
    setTimeout(stopListening, ECHO_MS).unref();
  };
  for (const name of SIGNALS) process.on(name, interrupt);
  return controller.signal;
}
