import { mulAdd, over, plus, root, splat } from "./lanes";

const EFFECTIVE_EARTH_RADIUS_KM: f32 = 8500;

/**
 * Length of the path below a layer, on a curved Earth (ITU-R P.618-14): 2h / (√(sin²θ + 2h/R) + sin θ).
 * We use this form at every elevation, so that the length has no step at 5°.
 */
export function slantLengthsKm(depthKm: f32, sine: v128): v128 {
  const curvature = splat((2 * depthKm) / EFFECTIVE_EARTH_RADIUS_KM);
  return over(splat(2 * depthKm), plus(root(mulAdd(sine, sine, curvature)), sine));
}

export function slantLengthKm(depthKm: f32, sine: f32): f32 {
  return f32x4.extract_lane(slantLengthsKm(depthKm, splat(sine)), 0);
}
