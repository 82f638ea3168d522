// A run's options as the code inside passes them on. None of this is public.

import type { Curves } from "../base/columns/curves.js";
import type { Plan } from "../engine/plan/plan.js";
import type { Summary } from "../measures/summary.js";
import type { RunOptions } from "./campaign/options.js";

/** Lets tests reach many parts and checkpoints with few passes, and without starting threads. */
export interface Tuning {
  /** The rows of a part, in place of the usual rule. */
  readonly partRows?: number;
  /** A fixed time between checkpoints. 0 saves one after every task. */
  readonly checkpointIntervalMs?: number;
  /** Simulates in the calling thread, in place of the pool. */
  readonly inThisThread?: boolean;
}

/** What the report of a run shows. */
export interface ReportInput {
  readonly plan: Plan;
  readonly summary: Summary;
  readonly curves: Curves;
  readonly warnings: readonly string[];
  /** Given if the plan cannot make the run's passes again. */
  readonly whyNoPass?: string;
}

/** Writes report.html into a folder. A run is handed one, so that `run/` needs nothing from `output/`. */
export interface Reporter {
  ofRun(folder: string, input: ReportInput): Promise<void>;
  /** Reads what it shows from the folder's own files. */
  ofComparison(folder: string): Promise<void>;
}

export interface RunSettings extends Omit<RunOptions, "report"> {
  /** Without one, no report is written. */
  readonly reporter?: Reporter;
  readonly tuning?: Tuning;
}
