// Turns the rain rates along the tracks into each link's attenuation.

import { CHECKED } from "../checked/flag";
import { most, mulAdd, over, plus, read, root, splat, times, write } from "../lanes";
import { links } from "../links";
import { Vector } from "../maths";
import { allocate } from "../memory";
import { log2MinMmPerHour } from "./field";
import { PANEL_BYTES, QUEUE_QUADS, Quad, wetQuadAt } from "./quads";
import { rainOf, setKnots } from "./series";

/** One link's α, and its dB for each km of ground at the rate R_min. Each has a vector for each wet quad. */
const alphas = allocate(<usize>QUEUE_QUADS * 16);
const dbPerKm = allocate(<usize>QUEUE_QUADS * 16);

function findCoefficients(link: i32, quadCount: i32): void {
  if (CHECKED) assert(quadCount >= 1, "There is no wet quad");
  const rain = links[link];
  let q = 0;
  do {
    const cos2 = wetQuadAt(q).cosine2();
    const k = rain.k(cos2);
    const alpha = rain.alpha(cos2, k);
    write(alphas, 4 * q, alpha);
    write(dbPerKm, 4 * q, times(over(k, root(cos2)), Vector.exp2(times(alpha, splat(log2MinMmPerHour)))));
  } while (++q < quadCount);
}

/** Σ ρ^α over a quad's points. */
function sumOfPowers(quad: Quad, alpha: v128): v128 {
  if (CHECKED) assert(quad.panelCount >= 1, "The quad has no panel");
  let low = splat(0);
  let high = splat(0);
  let address = quad.panelAt(0);
  const stop = quad.panelAt(quad.panelCount);
  do {
    low = plus(low, Vector.exp2Rough(times(alpha, v128.load(address))));
    high = plus(high, Vector.exp2Rough(times(alpha, v128.load(address, 16))));
    address += PANEL_BYTES;
  } while (address < stop);
  return plus(low, high);
}

/** ∫ k R^α ds along the slant path = k R_min^α / cos θ × ∫ ρ^α along the ground, with ρ = R / R_min. */
export function writeAttenuations(link: i32, quadCount: i32): void {
  findCoefficients(link, quadCount);
  for (let q = 0; q < quadCount; q++) {
    const quad = wetQuadAt(q);
    if (!quad.isFor(link)) continue;
    const sum = inline.always(sumOfPowers(quad, read(alphas, 4 * q)));
    const integralKm = mulAdd(sum, times(quad.panelKm, splat(0.5)), quad.correctionKm);
    setKnots(rainOf(link), quad.firstKnot, quad.knotSpacing, times(read(dbPerKm, 4 * q), most(splat(0), integralKm)));
  }
}
