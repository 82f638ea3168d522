// Users' compilers read this file's types, so it must not reach the engine's.

import type { Figure } from "../../measures/results/comparison.js";
import type { Summary } from "../../measures/results/summary.js";

export interface Variant {
  /** Such as "rain.cellScale=0.5". */
  name: string;
  /** Of each varied key. */
  values: Record<string, unknown>;
  /** Its run's folder, within the comparison's. null if no file was written. */
  folder: string | null;
  /** True if it has the first variant's passes. If not, the intervals of its differences are unpaired. */
  paired: boolean;
  /** Link seconds simulated in a second by one thread. It alone changes from one run to the next. */
  linkSecondsPerSecond: number;
  figures: Figure[];
  summary: Summary;
}
