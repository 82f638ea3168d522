// The `cells` rain model: the user gives each cell's position, peak and size.

import * as z from "zod";
import { group, list, quantity } from "../../base/keys/fields.js";
import { cellField, MAX_PEAK_MM_PER_HOUR, MIN_RAIN_MM_PER_HOUR } from "./field.js";
import type { RainModel } from "./model.js";
import { givenRain } from "./site-rain.js";

const placedCell = group({
  eastKm: quantity(-1e5, 1e5, "km"),
  northKm: quantity(-1e5, 1e5, "km"),
  peakMmPerHour: quantity(MIN_RAIN_MM_PER_HOUR, MAX_PEAK_MM_PER_HOUR, "mm/h"),
  rho0Km: quantity(0.01, 1e9, "km"),
});

const keys = group({ model: z.literal("cells"), cells: list(placedCell, 0, 10000, "cells") });

export const placedCells: RainModel<typeof keys> = {
  keys,
  describe: () => "placed rain cells",
  plan: ({ cells }, climate) => givenRain(cellField({ placed: cells }), climate),
};
