import type { Writable } from "node:stream";
import type { Tuning } from "../run/settings.js";

/** Standard output or error, or a stream that stands in for it. */
export interface OutputStream extends Writable {
  readonly isTTY?: boolean;
  readonly columns?: number;
  readonly fd?: number;
}

/** What a command gets from its caller, in place of the process's own streams and signals. */
export interface CommandContext {
  readonly stdout: OutputStream;
  readonly stderr: OutputStream;
  /** Called when the command begins work that it can stop cleanly. Aborting the signal stops it, with exit code 130. */
  readonly listenForInterrupt?: () => AbortSignal;
  /** Only tests set this. No flag or environment variable does. */
  readonly tuning?: Tuning;
}
