/** The rain rate that is exceeded for a percentage of the average year. */
export interface RainRate {
  readonly percent: number;
  readonly mmPerHour: number;
}

/** A place and its long-term weather. Each table gives the values exceeded for rising percentages of the year. */
export interface Climate {
  readonly name: string;
  readonly latitudeDeg: number;
  readonly longitudeDeg: number;
  readonly altitudeM: number;
  /** Above sea level. */
  readonly rainHeightKm: number;
  readonly temperatureK: number;
  /** The total pressure, water vapour included. */
  readonly pressureHpa: number;
  /** The median of N_wet. */
  readonly wetRefractivity: number;
  /** The share of the year with any rain at all. */
  readonly rainPercent: number;
  readonly rainRates: RainRate[];
  readonly cloudLiquid: { readonly percent: number; readonly kgPerM2: number }[];
  readonly waterVapour: { readonly percent: number; readonly gPerM3: number; readonly kgPerM2: number }[];
}
