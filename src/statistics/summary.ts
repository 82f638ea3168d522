/** The levels exceeded for a percentage of link time. Low and high bound a 95 % interval. */
interface Exceedance {
  percent: number;
  rainDb: number | null;
  attenuationDb: number | null;
  attenuationLowDb: number | null;
  attenuationHighDb: number | null;
  pathLossDb: number | null;
}

/** The percentage of link time with the attenuation above a margin. Low and high bound a 95 % interval. */
interface Outage {
  marginDb: number;
  percent: number | null;
  lowPercent: number | null;
  highPercent: number | null;
}

/** How often the attenuation rises above a margin, per hour of link time, and for how long. */
interface FadeDuration {
  marginDb: number;
  /** Fades that begin and end within a pass. */
  fadesPerHour: number | null;
  meanS: number | null;
  /** Fades under way as a pass starts or ends. Only the time within the pass counts. */
  cutShortPerHour: number | null;
  cutShortMeanS: number | null;
}

/** The same statistics, as percentages of the time spent in one band of elevation. */
interface ElevationBand {
  minElevationDeg: number;
  maxElevationDeg: number;
  /** The band's share of link time. */
  timePercent: number;
  exceedance: Exceedance[];
  outage: Outage[];
}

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
    exceedance: Exceedance[];
    outage: Outage[];
    /** Slopes of the rain attenuation, both positive, exceeded by a percentage of the rising or the falling samples. */
    fadeSlope: { percent: number; risingDbPerS: number | null; fallingDbPerS: number | null }[];
    fadeDuration: FadeDuration[];
    /** From the lowest up; only those that the path entered. */
    elevationBands: ElevationBand[];
  }[];
}
