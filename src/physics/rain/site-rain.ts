// How a model's rain relates to the site's climate: it is either fitted to the climate, or given by the user.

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

/** The nominal fraction of the ground that is under rain in a wet pass. */
const NOMINAL_COVER = 0.5;

/** The `cellScale` key, shared by every model that uses `calibratedRain`. */
export const cellScale = lateDefault(
  quantity(0.1, 10, "").describe("Multiplies every cell's size, and keeps the site's rain rates"),
  CELL_DEFAULTS.cellScale,
);

/** The probability of a wet pass at the nominal cover. It is capped at 1, which in effect raises the cover. */
export function nominalWetProbability(rain: RainDistribution): number {
  return Math.min(rain.percentAbove(MIN_RAIN_MM_PER_HOUR) / 100 / NOMINAL_COVER, 1);
}

/** Scales the cells and their tiles together, so that each pass has the same field, magnified about the station. */
function magnified(field: CellField, scale: number): CellField {
  const classes = field.classes.map((cell) => ({
    ...cell,
    rho0Km: cell.rho0Km * scale,
    perKm2: cell.perKm2 / (scale * scale),
  }));
  return { ...field, classes, tileKm: field.tileKm * scale };
}

/** Plans a model whose cells are fitted to the site's rain rates. `fitCells` is not called for a rainless site. */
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

/** Plans a model whose rain the user supplies. The site's climate still gives the cloud and vapour of a wet pass. */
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
