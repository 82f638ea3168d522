// Hands a campaign's rain field to the kernels, and returns the engine for its kind.

import type { Offset } from "../physics/climate/climate.js";
import { type CellField, MIN_RAIN_MM_PER_HOUR } from "../physics/rain/field.js";
import { GridEngine } from "./grid-engine.js";
import type { Kernels } from "./kernels.js";
import type { ChannelModel } from "./model.js";
import type { SweptRain, TracedPath } from "./pass.js";
import type { RainEngine } from "./rain-engine.js";
import { selectStation } from "./stations.js";

function cellEngine(kernels: Kernels, field: CellField, stations: readonly Offset[]): RainEngine {
  const { overlap, profile, tileKm, classes, placed } = field;
  kernels.setRainRules(MIN_RAIN_MM_PER_HOUR, overlap === "add", tileKm);
  kernels.setGaussianCores(profile === "gaussianCore");
  for (const cell of classes) kernels.addCellClass(cell.peakMmPerHour, cell.rho0Km, cell.perKm2);
  for (const cell of placed) kernels.addPlacedCell(cell.eastKm, cell.northKm, cell.peakMmPerHour, cell.rho0Km);
  const sweep = (_: TracedPath, withRainRate: boolean): SweptRain => {
    for (let station = 0; station < stations.length; station++) {
      selectStation(kernels, stations, station);
      kernels.sweepRain(withRainRate);
    }
    return { map: kernels.mapRain };
  };
  return { sweep };
}

export function loadRain(kernels: Kernels, { rain, stations }: ChannelModel): RainEngine {
  switch (rain.kind) {
    case "cells":
      return cellEngine(kernels, rain, stations);
    case "grids":
      return new GridEngine(kernels, rain.grids, stations);
  }
}
