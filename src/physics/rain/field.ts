// The rain fields that rain models hand to the engine: cells, or grids of rain rate.

import type { RainDistribution } from "../climate/rain-distribution.js";

/** The lightest rain that is modelled: a cell is cut off where it falls to this rate. */
export const MIN_RAIN_MM_PER_HOUR = 0.5;

/** The upper limit on a cell's peak rate. */
export const MAX_PEAK_MM_PER_HOUR = 1e4;

/** The smallest percentage of the year down to which a fit follows the site's rain rates. */
const RAREST_PERCENT = 1e-4;

/** `exponential` is R(r) = peak × exp(-r / ρ0). `gaussianCore` is Gaussian within ρ0, and exponential beyond. */
export const PROFILES = ["exponential", "gaussianCore"] as const;
export type Profile = (typeof PROFILES)[number];

export const CELL_DEFAULTS = { cellScale: 1, profile: "exponential" } as const;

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

export interface CellField {
  readonly kind: "cells";
  /** How overlapping cells combine. "add" requires the exponential profile. */
  readonly overlap: "strongest" | "add";
  readonly profile: Profile;
  /** Classes of cells that are scattered at random over the whole plane, anew for each pass. */
  readonly classes: readonly CellClass[];
  /**
   * The side of the square tiles in which cells are drawn. The kernels' Poisson draw fails above 700 cells in a tile.
   */
  readonly tileKm: number;
  /** Cells at given positions, the same in every pass. */
  readonly placed: readonly PlacedCell[];
}

/** Rain rates at the centres of a grid's cells, interpolated bilinearly between them. */
export interface RainGrid {
  /** The name of the grid's file, without its folder, for messages. */
  readonly fileName: string;
  /** A grid has at least two columns and two rows. */
  readonly columns: number;
  readonly rows: number;
  /** The spacing of the columns, and of the rows. */
  readonly columnKm: number;
  readonly rowKm: number;
  /** Row by row from the north; NaN where missing. Unless it is in a SharedArrayBuffer, each thread gets a copy. */
  readonly mmPerHour: Float32Array;
  readonly hasRain: boolean;
}

/** Each pass draws one of the grids, and a place on it. */
interface GridField {
  readonly kind: "grids";
  readonly grids: readonly RainGrid[];
}

/** The rain of a wet pass, as every rain model hands it to the engine. */
export type RainField = CellField | GridField;

export function holdsRain(field: RainField): boolean {
  return field.kind === "grids"
    ? field.grids.some(({ hasRain }) => hasRain)
    : field.classes.length + field.placed.length > 0;
}

export function cellField(given: Partial<CellField>): CellField {
  return { kind: "cells", overlap: "strongest", profile: "exponential", classes: [], tileKm: 32, placed: [], ...given };
}

/** A rain field fitted to a site's rain rates. */
export interface FittedRain<Field = RainField> {
  readonly field: Field;
  /** The probability that a pass in the average year is wet, and so has this field. */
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

/** The heaviest rate that a fit follows. It is capped so that cells can peak three times higher. */
export function topFittedMmPerHour(rain: RainDistribution): number {
  return Math.min(rain.mmPerHourAt(RAREST_PERCENT), MAX_PEAK_MM_PER_HOUR / 3);
}
