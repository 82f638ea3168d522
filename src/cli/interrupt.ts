export class Interrupted extends Error {}

/** Aborts on Ctrl-C or SIGTERM. The same signal again ends the process at once. */
export function interruptSignal(message: string): AbortSignal {
  const controller = new AbortController();
  for (const name of ["SIGINT", "SIGTERM"]) process.once(name, () => controller.abort(new Interrupted(message)));
  return controller.signal;
}
