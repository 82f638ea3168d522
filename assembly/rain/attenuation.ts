// From the rain along the track to what a link and a rain gauge see.

import { rainDb } from "../columns";
import { most, mulAdd, over, plus, splat, times, write } from "../lanes";
import { links } from "../links";
import { Vector } from "../maths";
import { chordAt, chordCount } from "./chords";
import { minMmPerHour, overlapsAdd } from "./field";
import { edgeCorrectionKm, PANEL_BYTES, panelCount, panels, pointWeightKm } from "./profile";

/** Σ ρ^α over the profile's points. */
function sumOfPowers(alpha: v128): v128 {
  let low = splat(0);
  let high = splat(0);
  const stop = panels.start + <usize>panelCount * PANEL_BYTES;
  for (let address = panels.start; address < stop; address += PANEL_BYTES) {
    low = plus(low, Vector.exp2Rough(times(alpha, v128.load(address))));
    high = plus(high, Vector.exp2Rough(times(alpha, v128.load(address, 16))));
  }
  return plus(low, high);
}

/** ∫ k R^α ds along the slant path = k R_min^α / cos θ × ∫ ρ^α along the ground, for every link. */
export function writeAttenuations(sample: i32, cosine: v128): void {
  const cos2 = times(cosine, cosine);
  const log2MinRate = Vector.log2(splat(<f32>minMmPerHour));
  for (let i = 0; i < links.length; i++) {
    const link = links[i];
    const k = mulAdd(cos2, splat(link.kPerCos2), splat(link.kAtZenith));
    const alpha = over(mulAdd(cos2, splat(link.kAlphaPerCos2), splat(link.kAlphaAtZenith)), k);
    const dbPerKm = over(times(k, Vector.exp2(times(alpha, log2MinRate))), cosine);
    const integralKm = mulAdd(inline.always(sumOfPowers(alpha)), pointWeightKm, edgeCorrectionKm);
    write(rainDb(i), sample, times(dbPerKm, most(splat(0), integralKm)));
  }
}

export function stationRateMmPerHour(): v128 {
  let total = splat(0);
  for (let i = 0; i < chordCount; i++) {
    const log2Rate = chordAt(i).log2Rate(chordAt(i).along);
    const rate = v128.and(Vector.exp2(log2Rate), f32x4.gt(log2Rate, splat(0)));
    total = overlapsAdd ? plus(total, rate) : most(total, rate);
  }
  return times(total, splat(<f32>minMmPerHour));
}
