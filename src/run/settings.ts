// A run's options in the form that internal code passes around. None of this is public.

import type { ChannelModel } from "../engine/model.js";
import type { Outline } from "../engine/plan/facts.js";
import type { Curves } from "../measures/results/curves.js";
import type { Summary } from "../measures/results/summary.js";
import type { RunOptions } from "./campaign/options.js";

/** Lets tests reach many parts and checkpoints with few passes, and without starting threads. */
export interface Tuning {
  /** Overrides the number of rows in a part. */
  readonly partRows?: number;
  /** A fixed time between checkpoints. 0 saves one after every task. */
  readonly checkpointIntervalMs?: number;
  /** Simulates in the calling thread, in place of the pool. */
  readonly inThisThread?: boolean;
}

/** What the report of a run shows. */
export interface ReportInput {
  readonly run: Outline;
  readonly summary: Summary;
  readonly curves: Curves;
  readonly warnings: readonly string[];
  /** The model from which the example pass is simulated again. If it is absent, `whyNoPass` gives the reason. */
  readonly model?: ChannelModel;
  readonly whyNoPass?: string;
}

/** Writes report.html into a folder. A run is handed one, so that `run/` needs nothing from `output/`. */
export interface Reporter {
  ofRun(folder: string, input: ReportInput): Promise<void>;
  /** Writes a comparison's report from the files in its folder. */
  ofComparison(folder: string): Promise<void>;
}

export interface RunSettings extends Omit<RunOptions, "report"> {
  /** Without a reporter, no report is written. */
  readonly reporter?: Reporter;
  readonly tuning?: Tuning;
}
