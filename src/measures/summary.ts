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

/** What a link's budget gives. Lows and highs bound 95 % intervals. */
interface Budget {
  /** Of link time that carries data or, without ACM, that meets `requiredEsn0Db`. null if the budget has neither. */
  availabilityPercent: number | null;
  availabilityLowPercent: number | null;
  availabilityHighPercent: number | null;
  /** Means, in 1e9 bytes. These, the mean rate and the delay are null without ACM. */
  gigabytesPerPass: number | null;
  gigabytesPerDay: number | null;
  lowGigabytesPerDay: number | null;
  highGigabytesPerDay: number | null;
  /** Over link time. */
  meanMbitPerS: number | null;
  /** The feedback delay, after rounding up to whole samples. */
  delayS: number | null;
  /** Es/N0 is lower for a percentage of link time. */
  esn0: { percent: number; esn0Db: number | null }[];
  /** Each mode that ACM may choose, and the percentage of link time that carries data in it. */
  modes: { modcod: number; name: string; percent: number | null }[];
}

/** The levels exceeded for a percentage of link time at the best station: the one with the least rain at each sample. */
interface Diversity extends Omit<Exceedance, "pathLossDb"> {
  /** The main station's attenuation less the best one's, at that percentage. */
  gainDb: number | null;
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
    /** With a budget. Like all the above, it is of the main station. */
    budget?: Budget;
    /** With further stations. */
    diversity?: Diversity[];
    /** With both: the budget of a link that switches to the best station at once. */
    diversityBudget?: Budget;
  }[];
}
