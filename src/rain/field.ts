import type { RainDistribution } from "../climate/rain-distribution.js";
import { sum } from "../numerics/arrays.js";

/** Rain begins here: a cell is cut off where it falls to this rate. */
export const MIN_RAIN_MM_PER_HOUR = 0.5;

/** No cell peaks higher. */
export const MAX_PEAK_MM_PER_HOUR = 1e4;

/** The rarest share of the year that a fit follows. */
const RAREST_PERCENT = 1e-4;

/** R(r) = peak × exp(-r / ρ0). */
export interface CellShape {
  readonly peakMmPerHour: number;
  readonly rho0Km: number;
}

export interface CellClass extends CellShape {
  readonly perKm2: number;
}

export interface PlacedCell extends CellShape {
  readonly eastKm: number;
  readonly northKm: number;
}

/** The rain of a wet pass, as every rain model hands it to the engine. */
export interface RainField {
  readonly overlap: "strongest" | "add";
  /** Scattered at random over the whole plane, anew for each pass. */
  readonly classes: readonly CellClass[];
  /** The same in every pass. */
  readonly placed: readonly PlacedCell[];
}

/** A field made to follow a site's rain rates. */
export interface FittedRain {
  readonly field: RainField;
  /** The share of the year's passes that have this field. */
  readonly wetProbability: number;
  /** Figures of the fit, for the manifest. */
  readonly fit: Readonly<Record<string, number>>;
  readonly warnings: readonly string[];
}

/** ρ0 from the peak rate: the law of ITU-R P.452, with our cut-off in place of its 0.4 mm/h. */
export function cellShape(peakMmPerHour: number): CellShape {
  const radiusKm = 10 - 1.5 * Math.log10(peakMmPerHour);
  return { peakMmPerHour, rho0Km: radiusKm / Math.log(peakMmPerHour / MIN_RAIN_MM_PER_HOUR) };
}

/** The heaviest rate that a fit follows. It leaves room for cells that peak three times higher. */
export function topFittedMmPerHour(rain: RainDistribution): number {
  return Math.min(rain.mmPerHourAt(RAREST_PERCENT), MAX_PEAK_MM_PER_HOUR / 3);
}

export function cellsPerKm2(classes: readonly CellClass[]): number {
  return sum(classes.map(({ perKm2 }) => perKm2));
}
