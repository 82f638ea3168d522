import type { SweptRain, TracedPath } from "./pass.js";

/** What the channel asks of each kind of rain field. */
export interface RainEngine {
  /** Fills every station's `rainDb` columns and, if asked, its `rainRateMmPerHour`. */
  sweep(path: TracedPath, withRainRate: boolean): SweptRain;
}
