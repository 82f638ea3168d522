import { at } from "../base/numerics/arrays.js";
import type { Offset } from "../physics/climate/climate.js";
import type { Kernels } from "./kernels.js";

/** Points the kernels at a station's place, columns and noise. */
export function selectStation(kernels: Kernels, stations: readonly Offset[], station: number): void {
  // They start at the main one.
  if (stations.length === 1) return;
  const { eastKm, northKm } = at(stations, station);
  kernels.selectStation(station, eastKm, northKm);
}
