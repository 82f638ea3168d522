// From the rain along the tracks to what a link and a rain gauge see.

import { cosElevation, rainDb, rainRateMmPerHour } from "../columns";
import { most, mulAdd, over, plus, read, splat, times, write } from "../lanes";
import { links } from "../links";
import { Vector } from "../maths";
import { allocate } from "../memory";
import { minMmPerHour, overlapsAdd } from "./field";
import { BATCH_QUADS, chordAt, PANEL_BYTES, panels, Quad, quadAt } from "./quads";

/** Gives a vertical path a ground track to integrate along. */
const LEAST_COSINE: f32 = 1e-6;

/** One link's α, and its dB for each km of ground at R_min: a vector a quad. */
const alphas = allocate(<usize>BATCH_QUADS * 16);
const dbPerKm = allocate(<usize>BATCH_QUADS * 16);

export function groundShare(sample: i32): v128 {
  return most(read(cosElevation, sample), splat(LEAST_COSINE));
}

function findCoefficients(link: i32, quadCount: i32): void {
  const rain = links[link];
  const log2MinRate = Vector.log2(splat(<f32>minMmPerHour));
  let q = 0;
  do {
    const cosine = groundShare(quadAt(q).sample);
    const cos2 = times(cosine, cosine);
    const k = mulAdd(cos2, splat(rain.kPerCos2), splat(rain.kAtZenith));
    const alpha = over(mulAdd(cos2, splat(rain.kAlphaPerCos2), splat(rain.kAlphaAtZenith)), k);
    write(alphas, 4 * q, alpha);
    write(dbPerKm, 4 * q, times(over(k, cosine), Vector.exp2(times(alpha, log2MinRate))));
  } while (++q < quadCount);
}

/** Σ ρ^α over a quad's points. */
function sumOfPowers(quad: Quad, alpha: v128): v128 {
  let low = splat(0);
  let high = splat(0);
  let address = panels.start + quad.panelOffset;
  const stop = address + <usize>quad.panelCount * PANEL_BYTES;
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
  let q = 0;
  do {
    const quad = quadAt(q);
    const sum = inline.always(sumOfPowers(quad, read(alphas, 4 * q)));
    const integralKm = mulAdd(sum, times(quad.panelKm, splat(0.5)), quad.correctionKm);
    write(rainDb(link), quad.sample, times(read(dbPerKm, 4 * q), most(splat(0), integralKm)));
  } while (++q < quadCount);
}

export function writeStationRates(quadCount: i32): void {
  for (let q = 0; q < quadCount; q++) {
    const quad = quadAt(q);
    let total = splat(0);
    for (let i = quad.firstChord; i < quad.endChord; i++) {
      const log2Rate = chordAt(i).log2Rate(chordAt(i).along);
      const rate = v128.and(Vector.exp2(log2Rate), f32x4.gt(log2Rate, splat(0)));
      total = overlapsAdd ? plus(total, rate) : most(total, rate);
    }
    write(rainRateMmPerHour, quad.sample, times(total, splat(<f32>minMmPerHour)));
  }
}
