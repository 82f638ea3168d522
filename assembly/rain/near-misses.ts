// Near misses measure how close a track is to a feature of the rain that could come and go between two knots, and leave
// no sign in either. Each measure is in km², to be compared with the square of how far the track moves. The weights
// were set by trial, so that no error exceeds the tolerance in the validation's cases. They grow with the track's
// length, because one small feature changes a longer track less.

import { least, minus, mulAdd, splat, times } from "../lanes";

const SMALL_KM2: f32 = 2;
const LEAST_GAP_WEIGHT: f32 = 0.05;
const LONG_TRACK_KM2: f32 = 100;

/**
 * How near the track is to grazing a cell: |distance² - radius²|, where the distance is from the cell's centre to the
 * nearest point of the track.
 */
export function grazeKm2(beyondEndKm2: v128, halfChordKm2: v128): v128 {
  return f32x4.abs(minus(beyondEndKm2, halfChordKm2));
}

/**
 * How near the track is to a cell's peak, which may rise through another cell:
 *   distance² × min(radius², ρ0², length² + SMALL_KM2) / SMALL_KM2
 */
export function peakKm2(distanceKm2: v128, radiusKm: v128, decayPerKm: f32, lengthKm: v128): v128 {
  const widthKm = least(radiusKm, splat(Mathf.LOG2E / decayPerKm));
  const sizeKm2 = least(times(widthKm, widthKm), mulAdd(lengthKm, lengthKm, splat(SMALL_KM2)));
  return times(distanceKm2, times(sizeKm2, splat(1 / SMALL_KM2)));
}

/**
 * How near a gap is to opening, between two cells or at an end of the track as one cell takes over from another:
 *   overlap² × (LEAST_GAP_WEIGHT + length² / LONG_TRACK_KM2)
 */
export function gapKm2(overlapKm: v128, lengthKm: v128): v128 {
  const weight = mulAdd(times(lengthKm, lengthKm), splat(1 / LONG_TRACK_KM2), splat(LEAST_GAP_WEIGHT));
  return times(times(overlapKm, overlapKm), weight);
}

/** How near the track is to having no length. A short track swings right round as the satellite passes overhead. */
export function swingKm2(lengthKm: v128): v128 {
  return times(lengthKm, lengthKm);
}
