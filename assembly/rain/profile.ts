// The rain rate at each quad's points, which all links share.
//
// With ρ = R / R_min, the integrand ρ^α jumps from 0 to 1 at a cell's edge, and even steps converge slowly on a jump.
// So no point has a ρ below 1, which leaves no jump at the edge of the rain, and the dry length is taken back exactly:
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

/** From the centre to the point at `offset` along a track from its nearest. */
function distanceKm(across2: v128, offset: v128): v128 {
  return root(mulAdd(offset, offset, across2));
}

/** log2 ρ, which is negative outside the cell. */
function log2Rate(radius: v128, decay: v128, distance: v128): v128 {
  return times(minus(radius, distance), decay);
}

/** Lays one cell over its panels, where it is stronger than those before it. */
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
 * Where cells overlap, the strongest counts, so only the edge of their union is a jump. Points outside it are left at
 * ρ = 1, and the correction is the union's exact length less that of all the panels.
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

/** ρ at a point, with the cell's jump of 1 cut down to `covered`, the share of the point's half panel that it covers. */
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

/** Turns sums of ρ into log2 ρ. A sum below 1 is raised to 1, and the total of those changes is returned. */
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
 * Where cells overlap, they add, so every edge is a jump. A point takes the share of it that covers its half panel.
 * A sum below 1 is then a point that is partly dry, and counts as that share of ρ^α = 1.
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
