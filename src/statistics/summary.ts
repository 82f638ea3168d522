/** A campaign's weighted statistics. A level that too few passes reached is null. */
export interface Summary {
  passes: number;
  /** The time simulated for each link, unweighted. */
  linkSeconds: number;
  /** The long-run mean; null on a path that does not move. */
  passesPerDay: number | null;
  weather: "weighted" | "natural" | "rain" | "clear";
  /** True if percentages are of wet passes alone or dry passes alone, and not of the average year. */
  conditional: boolean;
  /** The Δ of the fade slopes, after rounding to whole samples. */
  slopeIntervalS: number;
  links: {
    name: string;
    frequencyGhz: number;
    /** Levels exceeded for a percentage of link time. */
    exceedance: { percent: number; rainDb: number | null; attenuationDb: number | null; pathLossDb: number | null }[];
    /** Percentages of link time with the attenuation above a margin. */
    outage: { marginDb: number; percent: number | null }[];
    /** Slopes of the rain attenuation, both positive, exceeded by a percentage of the rising or the falling samples. */
    fadeSlope: { percent: number; risingDbPerS: number | null; fallingDbPerS: number | null }[];
  }[];
}
