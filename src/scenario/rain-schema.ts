// The keys of each rain model.

import * as z from "zod";
import { choice, filePath, group, lateDefault, list, quantity, quantityNotIn } from "../input/fields.js";
import { CELL_DEFAULTS, MAX_PEAK_MM_PER_HOUR, MIN_RAIN_MM_PER_HOUR, PROFILES } from "../rain/field.js";
import { variants } from "./variants.js";

const cellScale = lateDefault(
  quantity(0.1, 10, "").describe("Multiplies every cell's size, and keeps the site's rain rates"),
  CELL_DEFAULTS.cellScale,
);

const placedCell = group({
  eastKm: quantity(-1e5, 1e5, "km"),
  northKm: quantity(-1e5, 1e5, "km"),
  peakMmPerHour: quantity(MIN_RAIN_MM_PER_HOUR, MAX_PEAK_MM_PER_HOUR, "mm/h"),
  rho0Km: quantity(0.01, 1e9, "km"),
});

export const RAIN = variants("rain", "model", [
  group({
    model: z.literal("excell").default("excell"),
    cellScale,
    profile: lateDefault(choice(PROFILES).describe("gaussianCore rounds each cell's peak"), CELL_DEFAULTS.profile),
  }),
  group({
    model: z.literal("goldhirsh"),
    cellScale,
    profile: choice(PROFILES)
      .refine((profile) => profile === "exponential", {
        error: "is always exponential in goldhirsh. Use rain.model: excell.",
      })
      .optional(),
  }),
  group({ model: z.literal("cells"), cells: list(placedCell, 0, 10000, "cells") }),
  group({
    model: z.literal("radar"),
    files: z
      .preprocess(
        (value: string | string[]) => (typeof value === "string" ? [value] : value),
        list(filePath("an ESRI ASCII grid"), 1, 10000, "files"),
      )
      .describe("ESRI ASCII grids of rain rate in mm/h"),
    cellSizeKm: quantityNotIn(0.001, 100, "km", { metres: (value) => value / 1000 })
      .describe("In place of the grids' own cellsize")
      .optional(),
  }),
]);
