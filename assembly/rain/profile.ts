// The rain rate at each quad's points, which all links share.
//
// With ρ = R / R_min, the integrand ρ^α jumps from 0 to 1 at a cell's edge, and a rule with equal panels converges
// slowly on a jump. So every point is given a ρ of at least 1, which removes the jump at the edge of the rain. A
// correction then takes back exactly what the dry length added:
//
//   ∫ ρ^α = panel / 2 × Σ ρ_point^α + correction

import { least, minus, most, mulAdd, over, plus, root, splat, times } from "../lanes";
import { Vector } from "../maths";
import { unionLengthKm } from "./chords";
import { hasGaussianCores, stretchedKm } from "./falloff";
import { SHORTEST_PANEL_KM } from "./panels";
import { Chord, chordAt, PANEL_BYTES, Quad, wetQuadAt } from "./quads";

export const GAUSS_LOW: f32 = 0.21132487;
const GAUSS_HIGH: f32 = 0.78867513;

/** The distance from a cell's centre to a point on a track. `offset` runs along the track from its closest approach. */
function distanceKm(across2: v128, offset: v128): v128 {
  return root(mulAdd(offset, offset, across2));
}

/** log2 ρ, which is negative outside the cell. */
function log2Rate(radius: v128, decay: v128, distance: v128): v128 {
  return times(minus(radius, distance), decay);
}

/** Writes one cell's log2 ρ at the points of its panels, wherever that is more than they already hold. */
function paintStrongest(quad: Quad, chord: Chord, isCored: bool): void {
  const rho0Km = Mathf.LOG2E / chord.decay;
  const radiusKm = splat(chord.radius);
  const radius = inline.always(stretchedKm(radiusKm, rho0Km, isCored));
  const decay = splat(chord.decay);
  const across2 = chord.across2;
  const width = quad.panelKm;
  const lowToHigh = times(width, splat(GAUSS_HIGH - GAUSS_LOW));
  const stop = quad.panelAt(chord.endPanel);
  let address = quad.panelAt(chord.firstPanel);
  let offset = mulAdd(width, splat(<f32>chord.firstPanel + GAUSS_LOW), minus(quad.startKm, chord.along));
  do {
    const low = inline.always(stretchedKm(distanceKm(across2, offset), rho0Km, isCored));
    const high = inline.always(stretchedKm(distanceKm(across2, plus(offset, lowToHigh)), rho0Km, isCored));
    v128.store(address, most(v128.load(address), log2Rate(radius, decay, low)));
    v128.store(address, most(v128.load(address, 16), log2Rate(radius, decay, high)), 16);
    offset = plus(offset, width);
    address += PANEL_BYTES;
  } while (address < stop);
}

/**
 * Fills the panels for a model in which the strongest of overlapping cells counts. Only the edge of the cells' union is
 * then a jump. Points outside the union are left at ρ = 1, and the correction is the union's exact length less the
 * length of all the panels.
 */
export function profileStrongest(quadCount: i32): void {
  for (let q = 0; q < quadCount; q++) {
    const quad = wetQuadAt(q);
    for (let i = quad.firstChord; i < quad.endChord; i++) {
      const chord = chordAt(i);
      if (hasGaussianCores) inline.always(paintStrongest(quad, chord, true));
      else inline.always(paintStrongest(quad, chord, false));
    }
    quad.correctionKm = minus(inline.always(unionLengthKm(quad)), times(quad.panelKm, splat(<f32>quad.panelCount)));
  }
}

/**
 * One cell's ρ at a point, with its jump of 1 at the edge replaced by `covered`: the share of the point's half of the
 * panel that the cell covers. That share is at most `longest`.
 */
function blendedRate(log2: v128, covered: v128, longest: v128): v128 {
  return plus(minus(Vector.exp2Rough(most(log2, splat(0))), splat(1)), most(least(covered, longest), splat(0)));
}

/** Adds one cell's ρ to its panels. Cells that add are always exponential. */
function paintSum(quad: Quad, chord: Chord): void {
  const radius = splat(chord.radius);
  const decay = splat(chord.decay);
  const across2 = chord.across2;
  const width = quad.panelKm;
  const lowToHigh = times(width, splat(GAUSS_HIGH - GAUSS_LOW));
  const stop = quad.panelAt(chord.endPanel);
  let address = quad.panelAt(chord.firstPanel);
  const startKm = mulAdd(width, splat(<f32>chord.firstPanel), quad.startKm);
  let offset = mulAdd(width, splat(GAUSS_LOW), minus(startKm, chord.along));
  // In half panels: how far the middle of the panel is past the chord's start, and short of its end.
  const halvesPerKm = over(splat(2), most(width, splat(SHORTEST_PANEL_KM)));
  const longest = least(times(minus(chord.to, chord.from), halvesPerKm), splat(1));
  let past = mulAdd(minus(startKm, chord.from), halvesPerKm, splat(1));
  let short = mulAdd(minus(chord.to, startKm), halvesPerKm, splat(-1));
  do {
    const lowCovered = least(past, plus(short, splat(1)));
    const highCovered = least(plus(past, splat(1)), short);
    const low = inline.always(blendedRate(log2Rate(radius, decay, distanceKm(across2, offset)), lowCovered, longest));
    const high = inline.always(
      blendedRate(log2Rate(radius, decay, distanceKm(across2, plus(offset, lowToHigh))), highCovered, longest),
    );
    v128.store(address, plus(v128.load(address), low));
    v128.store(address, plus(v128.load(address, 16), high), 16);
    offset = plus(offset, width);
    past = plus(past, splat(2));
    short = minus(short, splat(2));
    address += PANEL_BYTES;
  } while (address < stop);
}

/** Replaces each sum of ρ in the panels by log2 ρ. A sum below 1 is first raised to 1. Returns the total so added. */
function takeLogarithms(quad: Quad): v128 {
  let raised = splat(0);
  let address = quad.panelAt(0);
  const stop = quad.panelAt(quad.panelCount);
  do {
    const rate = v128.load(address);
    const atLeastOne = most(rate, splat(1));
    raised = plus(raised, minus(atLeastOne, rate));
    v128.store(address, Vector.log2(atLeastOne));
    address += 16;
  } while (address < stop);
  return raised;
}

/**
 * Fills the panels for a model in which overlapping cells add. Every cell's edge is then a jump, of which a point takes
 * the share by which the cell covers its half of the panel. A sum below 1 means that the point is partly dry, and it
 * counts as that share of ρ^α = 1.
 */
export function profileSum(quadCount: i32): void {
  for (let q = 0; q < quadCount; q++) {
    const quad = wetQuadAt(q);
    for (let i = quad.firstChord; i < quad.endChord; i++) {
      const chord = chordAt(i);
      inline.always(paintSum(quad, chord));
    }
    quad.correctionKm = times(inline.always(takeLogarithms(quad)), times(quad.panelKm, splat(-0.5)));
  }
}
