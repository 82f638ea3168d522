// The rain rate in mm/h, for gauge.ts and map.ts. The path integral works on its logarithm instead: see profile.ts.

import { minus, most, plus, splat, times } from "../lanes";
import { Vector } from "../maths";
import { hasGaussianCores, stretchedKm } from "./falloff";
import { minMmPerHour, overlapsAdd } from "./field";

/** Returns the rates in mm/h after one more cell is included, whose centre is `distanceKm` away. */
export function withCell(mmPerHour: v128, cell: usize, distanceKm: v128): v128 {
  const rho0Km = Mathf.LOG2E / load<f32>(cell, 12);
  const edgeKm = inline.always(stretchedKm(v128.load_splat<f32>(cell, 8), rho0Km, hasGaussianCores));
  const insideKm = minus(edgeKm, inline.always(stretchedKm(distanceKm, rho0Km, hasGaussianCores)));
  const ratio = Vector.exp2(times(most(insideKm, splat(0)), v128.load_splat<f32>(cell, 12)));
  const rate = v128.and(times(ratio, splat(<f32>minMmPerHour)), f32x4.gt(insideKm, splat(0)));
  return overlapsAdd ? plus(mmPerHour, rate) : most(mmPerHour, rate);
}
