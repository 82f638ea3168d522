import { RAD_PER_DEG } from "../../base/numerics/angles.js";
import type { PassOutlook, State, Track } from "./track.js";

/** A path that does not move. Its time is cut into runs of `runSeconds`, each of which counts as a pass. */
export interface FixedOrbit extends PassOutlook {
  readonly kind: "fixed";
  readonly state: State;
}

export function planFixed(elevationDeg: number, azimuthDeg: number, rangeKm: number, runSeconds: number): FixedOrbit {
  const levelKm = rangeKm * Math.cos(elevationDeg * RAD_PER_DEG);
  const state = {
    eastKm: levelKm * Math.sin(azimuthDeg * RAD_PER_DEG),
    northKm: levelKm * Math.cos(azimuthDeg * RAD_PER_DEG),
    upKm: rangeKm * Math.sin(elevationDeg * RAD_PER_DEG),
    eastKmPerS: 0,
    northKmPerS: 0,
    upKmPerS: 0,
  };
  return {
    kind: "fixed",
    state,
    passesPerDay: null,
    meanPassS: runSeconds,
    longestPassS: runSeconds,
    nearestRangeKm: rangeKm,
  };
}

export function fixedTrack({ state, meanPassS }: FixedOrbit): Track {
  return { durationS: meanPassS, waypointSpacingS: Number.POSITIVE_INFINITY, stateAt: () => state };
}
