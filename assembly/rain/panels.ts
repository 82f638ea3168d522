// Cuts the wet part of each track, from where it enters its first cell to where it leaves its last, into equal panels.
// Each panel has two Gauss points, at which the rain rate is taken.

import { CHECKED } from "../checked/flag";
import { least, leastLane, minus, most, mostLane, mulAdd, over, root, splat, times } from "../lanes";
import { overlapsAdd } from "./field";
import { Chord, chordAt, PANEL_BYTES, panels, Quad, wetQuadAt } from "./quads";

// Points are at most min(0.125 ρ0 + 0.25 × the distance to the centre, 0.3 ρ0) apart. A cell's peak is a cusp, and
// the worst case is a steep path through it: an error of 0.36 % at 27.5 GHz, which grows with α.
const SPACING_AT_CENTRE: f32 = 0.125;
const SPACING_GROWTH: f32 = 0.25;
const WIDEST_SPACING: f32 = 0.3;
const MIN_PANELS: i32 = 5;

/** Where cells add, their edges are not treated exactly, so tracks need this many points however wide the cells are. */
const LEAST_ADDED_PER_KM: f32 = 6;
const MIN_ADDED_PANELS: i32 = 16;

const FAR: f32 = 1e30;
export const SHORTEST_PANEL_KM: f32 = 1e-12;

function pointsPerKm(chord: Chord): v128 {
  const perRho0 = splat(chord.decay * Mathf.LN2);
  const offset = minus(least(most(chord.along, chord.from), chord.to), chord.along);
  const nearest = times(root(mulAdd(offset, offset, chord.across2)), perRho0);
  return over(perRho0, least(mulAdd(nearest, splat(SPACING_GROWTH), splat(SPACING_AT_CENTRE)), splat(WIDEST_SPACING)));
}

/** Chooses where a quad's panels start, how many there are and how long each is. */
function sizePanels(quad: Quad): void {
  let from = splat(FAR);
  let to = splat(0);
  let density = splat(overlapsAdd ? LEAST_ADDED_PER_KM : 0);
  for (let i = quad.firstChord; i < quad.endChord; i++) {
    const chord = chordAt(i);
    const isCut = chord.isCut();
    from = least(from, v128.bitselect(chord.from, from, isCut));
    to = most(to, v128.and(chord.to, isCut));
    density = most(density, v128.and(inline.always(pointsPerKm(chord)), isCut));
  }
  quad.startKm = least(from, to);
  const wetKm = minus(to, quad.startKm);
  quad.panelCount = max(<i32>(mostLane(times(wetKm, density)) * 0.5) + 1, overlapsAdd ? MIN_ADDED_PANELS : MIN_PANELS);
  quad.panelKm = over(wetKm, splat(<f32>quad.panelCount));
}

/** Finds the range of panels that each of a quad's chords may cover. */
function assignPanels(quad: Quad): void {
  const panelsPerKm = over(splat(1), most(quad.panelKm, splat(SHORTEST_PANEL_KM)));
  for (let i = quad.firstChord; i < quad.endChord; i++) {
    const chord = chordAt(i);
    const isCut = chord.isCut();
    const first = leastLane(v128.bitselect(times(minus(chord.from, quad.startKm), panelsPerKm), splat(FAR), isCut));
    const last = mostLane(v128.and(times(minus(chord.to, quad.startKm), panelsPerKm), isCut));
    chord.firstPanel = min(<i32>first, quad.panelCount - 1);
    chord.endPanel = min(<i32>last + 1, quad.panelCount);
    if (CHECKED) assert(chord.firstPanel >= 0 && chord.firstPanel < chord.endPanel, "The chord covers no panel");
  }
}

export function layPanels(quadCount: i32): void {
  for (let i = 0; i < quadCount; i++) inline.always(sizePanels(wetQuadAt(i)));
  let bytes: usize = 0;
  for (let i = 0; i < quadCount; i++) {
    const quad = wetQuadAt(i);
    inline.always(assignPanels(quad));
    quad.panelOffset = bytes;
    bytes += <usize>quad.panelCount * PANEL_BYTES;
  }
  panels.reserve(bytes);
  memory.fill(panels.start, 0, bytes);
}
