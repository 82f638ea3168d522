// What the engine asks of each kind of rain field.

import { type CellField, MIN_RAIN_MM_PER_HOUR, type RainField } from "../rain/field.js";
import { GridEngine } from "./grid-engine.js";
import type { Kernels } from "./kernels.js";

export interface RainEngine {
  /** Fills each link's `rainDb` and, if asked, `rainRateMmPerHour`, once the pass has its path and its wind. */
  sweep(pass: number, withRainRate: boolean): void;
  /** After `sweep`: the address of the rates over a square of the air, as the kernel `mapRain` gives them. */
  map(westKm: number, northKm: number, sideKm: number, pixels: number): number;
}

function cellEngine(kernels: Kernels, { overlap, profile, tileKm, classes, placed }: CellField): RainEngine {
  kernels.setRainRules(MIN_RAIN_MM_PER_HOUR, overlap === "add", tileKm);
  kernels.setGaussianCores(profile === "gaussianCore");
  for (const cell of classes) kernels.addCellClass(cell.peakMmPerHour, cell.rho0Km, cell.perKm2);
  for (const cell of placed) kernels.addPlacedCell(cell.eastKm, cell.northKm, cell.peakMmPerHour, cell.rho0Km);
  return { sweep: (_, withRainRate) => kernels.sweepRain(withRainRate), map: kernels.mapRain };
}

export function loadRain(kernels: Kernels, field: RainField): RainEngine {
  switch (field.kind) {
    case "cells":
      return cellEngine(kernels, field);
    case "grids":
      return new GridEngine(kernels, field.grids);
  }
}
