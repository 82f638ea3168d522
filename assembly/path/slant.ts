import { mulAdd, over, plus, root, splat } from "../lanes";

const EFFECTIVE_EARTH_RADIUS_KM: f32 = 8500;

/**
 * The path through a layer of depth h, on a curved Earth, is 2h / (√(sin²θ + 2h/R) + sin θ) long (ITU-R P.618-14). We
 * use this form at every elevation, so that the length has no step at 5°.
 * Given any vector along the path, by its upward part and its squared length, this returns the factor that scales the
 * vector to the length of the path in the layer.
 */
export function slantScale(depthKm: f32, up: v128, length2: v128): v128 {
  const curvature = splat(depthKm * (2 / EFFECTIVE_EARTH_RADIUS_KM));
  return over(splat(2 * depthKm), plus(root(mulAdd(length2, curvature, f32x4.mul(up, up))), up));
}

export function slantLengthKm(depthKm: f32, sine: f32): f32 {
  return f32x4.extract_lane(slantScale(depthKm, splat(sine), splat(1)), 0);
}
