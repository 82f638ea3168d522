// How a model's rain stands to the site's climate: fitted to it, or given by the user.

import { lateDefault, quantity } from "../../base/keys/fields.js";
import type { Climate } from "../climate/climate.js";
import { type RainDistribution, rainDistribution } from "../climate/rain-distribution.js";
import {
  CELL_DEFAULTS,
  type CellField,
  cellField,
  type FittedRain,
  MIN_RAIN_MM_PER_HOUR,
  type RainField,
} from "./field.js";
import type { Rain } from "./model.js";

/** A site where it rains for no more than this share of the year has too little to fit. */
export const RAINLESS_PERCENT = 0.003;

/** The nominal share of the ground on which a wet pass has rain. */
const NOMINAL_COVER = 0.5;

/** A key of every model that `calibratedRain` plans. */
export const cellScale = lateDefault(
  quantity(0.1, 10, "").describe("Multiplies every cell's size, and keeps the site's rain rates"),
  CELL_DEFAULTS.cellScale,
);

/** The cover is raised above the nominal where the probability would pass 1. */
export function nominalWetProbability(rain: RainDistribution): number {
  return Math.min(rain.percentAbove(MIN_RAIN_MM_PER_HOUR) / 100 / NOMINAL_COVER, 1);
}

/** Tiles grow with the cells, so each pass has the very same field, magnified about the station. */
function magnified(field: CellField, scale: number): CellField {
  const classes = field.classes.map((cell) => ({
    ...cell,
    rho0Km: cell.rho0Km * scale,
    perKm2: cell.perKm2 / (scale * scale),
  }));
  return { ...field, classes, tileKm: field.tileKm * scale };
}

/** For a model whose cells follow the site's rain rates. `fitCells` is not called for a rainless site. */
export function calibratedRain(
  { cellScale = CELL_DEFAULTS.cellScale }: { readonly cellScale?: number },
  climate: Climate,
  fitCells: (rain: RainDistribution) => FittedRain<CellField>,
): Rain {
  const distribution = rainDistribution(climate);
  if (distribution.percentAbove(MIN_RAIN_MM_PER_HOUR) <= RAINLESS_PERCENT) {
    return { field: cellField({}), fit: {}, warnings: [], falls: "never", wetProbability: 0 };
  }
  const fitted = fitCells(distribution);
  const field = magnified(fitted.field, cellScale);
  const cellsPerKm2 = field.classes.reduce((total, { perKm2 }) => total + perKm2, 0);
  return { ...fitted, field, fit: { ...fitted.fit, cellsPerKm2 }, falls: "sometimes" };
}

/** For a model whose rain is the user's. The site still gives the cloud and vapour of a wet pass. */
export function givenRain(field: RainField, climate: Climate, warnings: readonly string[] = []): Rain {
  return {
    field,
    fit: {},
    warnings,
    falls: "always",
    wetProbability: nominalWetProbability(rainDistribution(climate)),
  };
}

export function describeScale({ cellScale = CELL_DEFAULTS.cellScale }: { readonly cellScale?: number }): string {
  return cellScale === CELL_DEFAULTS.cellScale ? "" : ` at cell scale ${cellScale}`;
}
