// What the engine asks of each kind of rain field.

import type { Offset } from "../physics/climate/climate.js";
import { type CellField, MIN_RAIN_MM_PER_HOUR } from "../physics/rain/field.js";
import { GridEngine } from "./grid-engine.js";
import type { Kernels } from "./kernels.js";
import type { ChannelModel } from "./model.js";
import { selectStation } from "./stations.js";

export interface RainEngine {
  /** Fills each station's `rainDb` and, if asked, its `rainRateMmPerHour`, once the pass has its path and its wind. */
  sweep(pass: number, withRainRate: boolean): void;
  /** After `sweep`: the address of the rates over a square of the air, as the kernel `mapRain` gives them. */
  map(westKm: number, northKm: number, sideKm: number, pixels: number): number;
}

function cellEngine(kernels: Kernels, field: CellField, stations: readonly Offset[]): RainEngine {
  const { overlap, profile, tileKm, classes, placed } = field;
  kernels.setRainRules(MIN_RAIN_MM_PER_HOUR, overlap === "add", tileKm);
  kernels.setGaussianCores(profile === "gaussianCore");
  for (const cell of classes) kernels.addCellClass(cell.peakMmPerHour, cell.rho0Km, cell.perKm2);
  for (const cell of placed) kernels.addPlacedCell(cell.eastKm, cell.northKm, cell.peakMmPerHour, cell.rho0Km);
  const sweep = (_: number, withRainRate: boolean): void => {
    for (let station = 0; station < stations.length; station++) {
      selectStation(kernels, stations, station);
      kernels.sweepRain(withRainRate);
    }
  };
  return { sweep, map: kernels.mapRain };
}

export function loadRain(kernels: Kernels, { rain, stations }: ChannelModel): RainEngine {
  switch (rain.kind) {
    case "cells":
      return cellEngine(kernels, rain, stations);
    case "grids":
      return new GridEngine(kernels, rain.grids, stations);
  }
}
