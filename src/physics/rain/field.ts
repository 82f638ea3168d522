import type { RainDistribution } from "../climate/rain-distribution.js";

/** Rain begins here: a cell is cut off where it falls to this rate. */
export const MIN_RAIN_MM_PER_HOUR = 0.5;

/** No cell peaks higher. */
export const MAX_PEAK_MM_PER_HOUR = 1e4;

/** The rarest share of the year that a fit follows. */
const RAREST_PERCENT = 1e-4;

/** `exponential` is R(r) = peak × exp(-r / ρ0). `gaussianCore` is round within ρ0, and falls off in the same way beyond. */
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
  /** Cells that add must be exponential. */
  readonly overlap: "strongest" | "add";
  readonly profile: Profile;
  /** Scattered at random over the whole plane, anew for each pass. */
  readonly classes: readonly CellClass[];
  /** The side of the squares in which they are drawn. The kernels' Poisson draw fails above 700 cells in one. */
  readonly tileKm: number;
  /** The same in every pass. */
  readonly placed: readonly PlacedCell[];
}

/** Rates at the centres of cells, and bilinear between them. */
export interface RainGrid {
  /** The name of the grid's file, without its folder, for messages. */
  readonly fileName: string;
  /** Two or more of each. */
  readonly columns: number;
  readonly rows: number;
  /** From one column to the next, and from one row to the next. */
  readonly columnKm: number;
  readonly rowKm: number;
  /** Row by row from the north, and NaN where missing. In a SharedArrayBuffer, or each thread gets a copy. */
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

export function cellField(parts: Partial<CellField>): CellField {
  return { kind: "cells", overlap: "strongest", profile: "exponential", classes: [], tileKm: 32, placed: [], ...parts };
}

/** A field made to follow a site's rain rates. */
export interface FittedRain<Field = RainField> {
  readonly field: Field;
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
