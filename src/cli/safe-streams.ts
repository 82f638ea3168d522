// Keys, values, file names and stored messages may hold characters that a terminal obeys: they can clear the screen, or
// hide a warning. Every command writes through these streams, which print such characters as visible escapes.

import { escapeControls } from "../base/suggest.js";
import type { CommandContext, OutputStream } from "./context.js";

const rawStreams = new WeakMap<OutputStream, OutputStream>();

/** The same stream, except that `write` escapes text. It adds no buffer, so order, errors and callbacks are unchanged. */
function safeStream(raw: OutputStream): OutputStream {
  const write = (chunk: unknown, ...rest: unknown[]): boolean =>
    Reflect.apply(raw.write, raw, [typeof chunk === "string" ? escapeControls(chunk) : chunk, ...rest]);
  const safe = new Proxy(raw, { get: (_, key) => (key === "write" ? write : Reflect.get(raw, key)) });
  rawStreams.set(safe, raw);
  return safe;
}

/** The stream beneath a safe one, for the progress bar, whose own escapes must reach the terminal. */
export const rawStreamOf = (stream: OutputStream): OutputStream => rawStreams.get(stream) ?? stream;

export function withSafeStreams(context: CommandContext): CommandContext {
  // A spread would read `stderr`, which Node opens when it is first used, and many commands never use it.
  return new Proxy(context, {
    get: (_, key) => (key === "stdout" || key === "stderr" ? safeStream(context[key]) : Reflect.get(context, key)),
  });
}
