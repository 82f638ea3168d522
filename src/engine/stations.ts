import { at } from "../base/numerics/arrays.js";
import type { Offset } from "../physics/climate/climate.js";
import type { Kernels } from "./kernels.js";

/** Selects a station in the kernels: its position, its columns and its noise. */
export function selectStation(kernels: Kernels, stations: readonly Offset[], station: number): void {
  // The kernels start with the main station selected.
  if (stations.length === 1) return;
  const { eastKm, northKm } = at(stations, station);
  kernels.selectStation(station, eastKm, northKm);
}
