// How a cell's rain rate falls off from its centre. Each profile is defined by a function f of the distance r:
//
//   ln(R / R_min) = (f(radius) - f(r)) / ρ0
//
//   exponential     f(r) = r
//   Gaussian core   f(r) = r + max(ρ0 - r, 0)² / 2ρ0,   which leaves ln R = ln R_M - r² / 2ρ0² within ρ0

import { minus, most, mulAdd, splat, times } from "../lanes";

export let hasGaussianCores = false;

/** Chooses the profile of all cells. Call this before adding any cell. */
export function setGaussianCores(on: bool): void {
  hasGaussianCores = on;
}

/** The radius, in units of ρ0, at which a cell whose peak is e^height times R_min falls to R_min. */
export function cellRadius(height: f64): f64 {
  if (!hasGaussianCores) return height;
  return height < 0.5 ? Math.sqrt(2 * height) : height + 0.5;
}

/** f(r). A hot loop passes a constant for `isCored`, so that the exponential profile pays nothing for the other. */
export function stretchedKm(distanceKm: v128, rho0Km: f32, isCored: bool): v128 {
  if (!isCored) return distanceKm;
  const withinKm = most(minus(splat(rho0Km), distanceKm), splat(0));
  return mulAdd(times(withinKm, withinKm), splat(0.5 / rho0Km), distanceKm);
}
