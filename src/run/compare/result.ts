// The public type of a comparison's variant. Users' compilers read this file, so it must not import the engine's types.

import type { Figure } from "../../measures/results/comparison.js";
import type { Summary } from "../../measures/results/summary.js";

export interface Variant {
  /** The varied keys and their values, such as "rain.cellScale=0.5". */
  name: string;
  /** The value of each varied key. */
  values: Record<string, unknown>;
  /** The folder of the variant's run, relative to the comparison's folder. null if no file was written. */
  folder: string | null;
  /** True if the variant has the first variant's passes. If not, the intervals of its differences are unpaired. */
  paired: boolean;
  /**
   * The link seconds that one thread simulated per second. This is the only field that differs between repeated runs.
   * It is NaN if a resumed comparison had nothing left to time.
   */
  linkSecondsPerSecond: number;
  figures: Figure[];
  summary: Summary;
}
