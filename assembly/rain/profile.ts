// The rain rate at each quad's points, which all links share.
//
// With ρ = R / R_min, the integrand ρ^α jumps from 0 to 1 at a cell's edge, and even steps converge slowly on a jump.
// So the points take only ρ^α less 1 for each such jump, which is continuous, and the rest is exact:
//
//   ∫ ρ^α = panel / 2 × Σ ρ_point^α + correction,   correction = exact length in rain - that length as the points see it
//
// Points outside the rain are given ρ = 1, which the correction takes back.

import { minus, most, mulAdd, plus, splat, times } from "../lanes";
import { Vector } from "../maths";
import { unionLengthKm } from "./chords";
import { chordAt, PANEL_BYTES, panels, Quad, quadAt } from "./quads";

const GAUSS_LOW: f32 = 0.21132487;
const GAUSS_HIGH: f32 = 0.78867513;

/**
 * Lays one cell over its panels: the larger log2 ρ, or the sum of ρ if `add`, which must be a constant.
 * If `add`, returns how many points are in the cell.
 */
function paintChord(quad: Quad, index: i32, add: bool): v128 {
  const chord = chordAt(index);
  const kept = i32x4.splat(-(<i32>(index > quad.firstChord)));
  const width = quad.panelKm;
  const lowStart = mulAdd(width, splat(GAUSS_LOW), minus(quad.startKm, chord.along));
  const lowToHigh = times(width, splat(GAUSS_HIGH - GAUSS_LOW));
  const start = panels.start + quad.panelOffset;
  const stop = start + <usize>chord.endPanel * PANEL_BYTES;
  let address = start + <usize>chord.firstPanel * PANEL_BYTES;
  let panel = splat(<f32>chord.firstPanel);
  let inside = i32x4.splat(0);
  do {
    const offset = mulAdd(panel, width, lowStart);
    const low = chord.log2Rate(offset);
    const high = chord.log2Rate(plus(offset, lowToHigh));
    const lowBefore = v128.and(v128.load(address), kept);
    const highBefore = v128.and(v128.load(address, 16), kept);
    if (add) {
      const lowInside = f32x4.gt(low, splat(0));
      const highInside = f32x4.gt(high, splat(0));
      inside = i32x4.sub(inside, i32x4.add(lowInside, highInside));
      v128.store(address, plus(lowBefore, v128.and(Vector.exp2Rough(low), lowInside)));
      v128.store(address, plus(highBefore, v128.and(Vector.exp2Rough(high), highInside)), 16);
    } else {
      v128.store(address, most(lowBefore, low));
      v128.store(address, most(highBefore, high), 16);
    }
    panel = plus(panel, splat(1));
    address += PANEL_BYTES;
  } while (address < stop);
  return f32x4.convert_i32x4_s(inside);
}

/** Where cells overlap, the strongest counts. Only the edge of their union is a jump. */
export function profileStrongest(quadCount: i32): void {
  for (let q = 0; q < quadCount; q++) {
    const quad = quadAt(q);
    for (let i = quad.firstChord; i < quad.endChord; i++) inline.always(paintChord(quad, i, false));
    quad.correctionKm = minus(inline.always(unionLengthKm(quad)), times(quad.panelKm, splat(<f32>quad.panelCount)));
  }
}

/** Turns sums of ρ into log2 ρ, and returns how many points are outside the rain. */
function takeLogarithms(quad: Quad): v128 {
  let dryPoints = splat(0);
  let address = panels.start + quad.panelOffset;
  const stop = address + <usize>quad.panelCount * PANEL_BYTES;
  do {
    const rate = v128.load(address);
    const dry = v128.and(f32x4.eq(rate, splat(0)), splat(1));
    dryPoints = plus(dryPoints, dry);
    v128.store(address, Vector.log2(plus(rate, dry)));
    address += 16;
  } while (address < stop);
  return dryPoints;
}

/** Where cells overlap, they add. Every edge is a jump, by a little more or less than 1 inside another cell. */
export function profileSum(quadCount: i32): void {
  for (let q = 0; q < quadCount; q++) {
    const quad = quadAt(q);
    let exactKm = splat(0);
    let points = splat(0);
    for (let i = quad.firstChord; i < quad.endChord; i++) {
      points = plus(points, inline.always(paintChord(quad, i, true)));
      exactKm = plus(exactKm, minus(chordAt(i).to, chordAt(i).from));
    }
    points = plus(points, inline.always(takeLogarithms(quad)));
    quad.correctionKm = minus(exactKm, times(points, times(quad.panelKm, splat(0.5))));
  }
}
