// The rain rate along the ground tracks of four instants, at points that all links share.
//
// With ρ = R / R_min, the integrand ρ^α jumps from 0 to 1 at a cell's edge, and even steps converge slowly on a jump.
// So the points take only ρ^α less 1 for each such jump, which is continuous, and the rest is exact:
//
//   ∫ ρ^α = weight × Σ ρ_point^α + (exact length in rain - that length as the points see it)
//
// Points outside the rain are given ρ = 1, and count toward the last term. The points are those of two-point Gauss
// panels, between the first edge and the last.

import { least, leastLane, minus, most, mostLane, mulAdd, over, plus, root, splat, times } from "../lanes";
import { Vector } from "../maths";
import { Scratch } from "../memory";
import { Chord, chordAt, chordCount, unionLengthKm } from "./chords";

const MIN_PANELS: i32 = 5;
const GAUSS_LOW: f32 = 0.21132487;
const GAUSS_HIGH: f32 = 0.78867513;

// Points are at most min(0.125 ρ0 + 0.08 × the distance to the centre, 0.3 ρ0) apart. A cell's peak is a cusp, and
// the worst case is a steep path through it: an error of 0.36 % at 27.5 GHz, which grows with α.
const SPACING_AT_CENTRE: f32 = 0.125;
const SPACING_GROWTH: f32 = 0.08;
const WIDEST_SPACING: f32 = 0.3;

const FAR: f32 = 1e30;
const SHORTEST_PANEL_KM: f32 = 1e-12;

/** A panel is two vectors of log2 ρ. */
export const PANEL_BYTES: usize = 32;

export const panels = new Scratch();
export let panelCount: i32 = 0;
export let pointWeightKm = splat(0);
export let edgeCorrectionKm = splat(0);

let startKm = splat(0);
let panelKm = splat(0);

function pointsPerKm(chord: Chord): v128 {
  const perRho0 = times(chord.decay, splat(Mathf.LN2));
  const offset = minus(least(most(chord.along, chord.from), chord.to), chord.along);
  const nearest = times(root(mulAdd(offset, offset, chord.across2)), perRho0);
  return over(perRho0, least(mulAdd(nearest, splat(SPACING_GROWTH), splat(SPACING_AT_CENTRE)), splat(WIDEST_SPACING)));
}

/** Returns the length that the panels cover. */
function layPanels(): v128 {
  let from = splat(FAR);
  let to = splat(0);
  let density = splat(0);
  for (let i = 0; i < chordCount; i++) {
    const chord = chordAt(i);
    const isCut = chord.isCut();
    from = least(from, v128.bitselect(chord.from, from, isCut));
    to = most(to, v128.and(chord.to, isCut));
    density = most(density, v128.and(inline.always(pointsPerKm(chord)), isCut));
  }
  startKm = least(from, to);
  const spanKm = minus(to, startKm);
  panelCount = max(<i32>(mostLane(times(spanKm, density)) * 0.5) + 1, MIN_PANELS);
  panelKm = over(spanKm, splat(<f32>panelCount));
  pointWeightKm = times(panelKm, splat(0.5));
  panels.reserve(<usize>panelCount * PANEL_BYTES);
  return spanKm;
}

function panelsTo(km: v128): v128 {
  return over(minus(km, startKm), most(panelKm, splat(SHORTEST_PANEL_KM)));
}

/**
 * Lays one cell over the points of its chord: the larger log2 ρ, or the sum of ρ if `add`, which must be a constant.
 * The first chord visits every point, and so clears the last profile. If `add`, returns how many points are in the cell.
 */
function paintChord(index: i32, add: bool): v128 {
  const chord = chordAt(index);
  let first = 0;
  let end = panelCount;
  if (index > 0) {
    const isCut = chord.isCut();
    first = <i32>leastLane(v128.bitselect(panelsTo(chord.from), splat(FAR), isCut));
    end = min(<i32>mostLane(v128.and(panelsTo(chord.to), isCut)) + 1, end);
  }
  const kept = i32x4.splat(index > 0 ? -1 : 0);
  const width = panelKm;
  const lowStart = mulAdd(width, splat(GAUSS_LOW), minus(startKm, chord.along));
  const lowToHigh = times(width, splat(GAUSS_HIGH - GAUSS_LOW));
  let panel = splat(<f32>first);
  let inside = i32x4.splat(0);
  const stop = panels.start + <usize>end * PANEL_BYTES;
  for (let address = panels.start + <usize>first * PANEL_BYTES; address < stop; address += PANEL_BYTES) {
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
  }
  return f32x4.convert_i32x4_s(inside);
}

/** Where cells overlap, the strongest counts. Only the edge of their union is a jump. */
export function profileStrongest(): void {
  const spanKm = layPanels();
  for (let i = 0; i < chordCount; i++) inline.always(paintChord(i, false));
  edgeCorrectionKm = minus(unionLengthKm(), spanKm);
}

/** Where cells overlap, they add. Every edge is a jump, by a little more or less than 1 inside another cell. */
export function profileSum(): void {
  layPanels();
  let exactKm = splat(0);
  let points = splat(0);
  for (let i = 0; i < chordCount; i++) {
    points = plus(points, inline.always(paintChord(i, true)));
    exactKm = plus(exactKm, minus(chordAt(i).to, chordAt(i).from));
  }
  const stop = panels.start + <usize>panelCount * PANEL_BYTES;
  for (let address = panels.start; address < stop; address += 16) {
    const rate = v128.load(address);
    const dry = v128.and(f32x4.eq(rate, splat(0)), splat(1));
    points = plus(points, dry);
    v128.store(address, Vector.log2(plus(rate, dry)));
  }
  edgeCorrectionKm = minus(exactKm, times(points, pointWeightKm));
}
