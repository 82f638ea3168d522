import type { CommandContext } from "./context.js";

export class Interrupted extends Error {}

/** A signal that aborts when the caller interrupts the command. Its reason is an `Interrupted` with this message. */
export function interruptSignal(context: CommandContext, message: string): AbortSignal {
  const controller = new AbortController();
  const interrupt = (): void => controller.abort(new Interrupted(message));
  const signal = context.listenForInterrupt?.();
  if (signal?.aborted) interrupt();
  else signal?.addEventListener("abort", interrupt, { once: true });
  return controller.signal;
}
