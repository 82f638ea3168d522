// How near a track is to something that could come and go between two knots, and leave no sign in either. Each measure
// is in km², to be compared with the square of how far the track moves. The weights were set by trial, so that no
// error passes the tolerance in the validation's cases: a longer track is less changed by one small feature.

import { least, minus, mulAdd, splat, times } from "../lanes";

const SMALL_KM2: f32 = 2;
const LEAST_GAP_WEIGHT: f32 = 0.05;
const LONG_TRACK_KM2: f32 = 100;

/** The track grazes a cell where distance² - radius², from the cell's centre to the nearest point of the track, is 0. */
export function grazeKm2(beyondEndKm2: v128, halfChordKm2: v128): v128 {
  return f32x4.abs(minus(beyondEndKm2, halfChordKm2));
}

/** A cell's peak rises through another cell:  distance² × min(radius², ρ0², length² + small) / small */
export function peakKm2(distanceKm2: v128, radiusKm: v128, decayPerKm: f32, lengthKm: v128): v128 {
  const widthKm = least(radiusKm, splat(Mathf.LOG2E / decayPerKm));
  const sizeKm2 = least(times(widthKm, widthKm), mulAdd(lengthKm, lengthKm, splat(SMALL_KM2)));
  return times(distanceKm2, times(sizeKm2, splat(1 / SMALL_KM2)));
}

/** A gap opens between two cells, or at an end as one hands over to another:  overlap² × (least + length² / long) */
export function gapKm2(overlapKm: v128, lengthKm: v128): v128 {
  const weight = mulAdd(times(lengthKm, lengthKm), splat(1 / LONG_TRACK_KM2), splat(LEAST_GAP_WEIGHT));
  return times(times(overlapKm, overlapKm), weight);
}

/** A short track swings right round, as the satellite passes overhead. */
export function swingKm2(lengthKm: v128): v128 {
  return times(lengthKm, lengthKm);
}
