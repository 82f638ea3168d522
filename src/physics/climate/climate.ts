/** An edition of ITU-R P.837. */
export type RainEdition = 5 | 7;

/**
 * Percentages of the year at which the maps' rain rate is tabulated. A place uses only those below its `rainPercent`.
 */
export const RAIN_PERCENTS: readonly number[] = [
  0.001, 0.002, 0.003, 0.005, 0.01, 0.02, 0.03, 0.05, 0.1, 0.2, 0.3, 0.5, 1, 2, 3, 5,
];

/** More water vapour than any air on Earth holds. */
export const MOST_VAPOUR = { gPerM3: 60, kgPerM2: 150 } as const;

/** The rain rate that is exceeded for a percentage of the average year. */
export interface RainRate {
  readonly percent: number;
  readonly mmPerHour: number;
}

export interface Place {
  readonly latitudeDeg: number;
  readonly longitudeDeg: number;
  readonly altitudeM: number;
}

export function positionName({ latitudeDeg, longitudeDeg }: Place): string {
  const size = (degrees: number): number => Number(Math.abs(degrees).toFixed(2));
  return `${size(latitudeDeg)}° ${latitudeDeg < 0 ? "S" : "N"} ${size(longitudeDeg)}° ${longitudeDeg < 0 ? "W" : "E"}`;
}

/** A horizontal offset from the main station, either on the ground or in the moving air that carries the rain. */
export interface Offset {
  readonly eastKm: number;
  readonly northKm: number;
}

/** A place and its long-term weather. Each table gives the values exceeded for rising percentages of the year. */
export interface Climate extends Place {
  readonly name: string;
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
