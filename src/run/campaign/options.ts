import { InputError } from "../../base/errors.js";
import { isGroup } from "../../base/keys/fields.js";
import { describe, suggest } from "../../base/suggest.js";
import type { Watch } from "../executors/watch.js";

const MAX_THREADS = 1024;

export interface RunOptions extends Watch {
  /** The folder to write. Without it, no file is written. */
  out?: string;
  /**
   * The most threads to start. The default is the number of cores that the process may use, as far as memory allows.
   * The number of threads never changes a result.
   */
  threads?: number;
  /** false leaves out the time series. The statistics are the same. */
  samples?: boolean;
  /** false leaves out report.html, and loads none of its libraries. */
  report?: boolean;
  /** Replaces an earlier run's files in `out`, and no others. */
  force?: boolean;
  /**
   * Finishes the run in `out`, doing only the missing work, or starts it if there is none. When this is set, `force`
   * does not replace an earlier run.
   */
  resume?: boolean;
}

export function checkOptions({ out, threads, resume }: RunOptions): void {
  if (threads !== undefined && !(Number.isInteger(threads) && threads >= 1 && threads <= MAX_THREADS)) {
    throw new InputError(`threads is ${describe(threads)}, but must be a whole number from 1 to ${MAX_THREADS}.`);
  }
  if (out !== undefined && (typeof out !== "string" || out === "")) {
    throw new InputError(`out is ${describe(out)}, but must be the path of a folder.`);
  }
  if (resume && out === undefined) throw new InputError("resume needs out, the folder of the run to finish.");
}

/** Its type makes the compiler refuse a list that lacks an option. */
const RUN_OPTIONS: Record<keyof RunOptions, true> = {
  out: true,
  threads: true,
  samples: true,
  report: true,
  force: true,
  resume: true,
  signal: true,
  onProgress: true,
};

/**
 * Warns of whatever a library caller gave that is neither a run's option nor among `others`. It is not an error, because
 * programs may pass an object that also holds settings of their own.
 * @internal
 */
export function unknownOptionWarnings(options: unknown, others: readonly string[] = []): string[] {
  if (!isGroup(options)) {
    return [`The options are ignored, since they are ${describe(options)}. Give an object, such as { out: "runs/a" }.`];
  }
  const known = [...others, ...Object.keys(RUN_OPTIONS)];
  return Object.keys(options)
    .filter((name) => !known.includes(name))
    .map((name) => `The option ${describe(name)} is not known, and is ignored. ${suggest(name, known)}`);
}
