// Cuts each quad's tracks, from the first cell's edge to the last, into even panels of two Gauss points.

import { least, leastLane, minus, most, mostLane, mulAdd, over, root, splat, times } from "../lanes";
import { Chord, chordAt, PANEL_BYTES, panels, Quad, quadAt } from "./quads";

// Points are at most min(0.125 ρ0 + 0.08 × the distance to the centre, 0.3 ρ0) apart. A cell's peak is a cusp, and
// the worst case is a steep path through it: an error of 0.36 % at 27.5 GHz, which grows with α.
const SPACING_AT_CENTRE: f32 = 0.125;
const SPACING_GROWTH: f32 = 0.08;
const WIDEST_SPACING: f32 = 0.3;
const MIN_PANELS: i32 = 5;

const FAR: f32 = 1e30;
const SHORTEST_PANEL_KM: f32 = 1e-12;

function pointsPerKm(chord: Chord): v128 {
  const perRho0 = splat(chord.decay * Mathf.LN2);
  const offset = minus(least(most(chord.along, chord.from), chord.to), chord.along);
  const nearest = times(root(mulAdd(offset, offset, chord.across2)), perRho0);
  return over(perRho0, least(mulAdd(nearest, splat(SPACING_GROWTH), splat(SPACING_AT_CENTRE)), splat(WIDEST_SPACING)));
}

function sizePanels(quad: Quad): void {
  let from = splat(FAR);
  let to = splat(0);
  let density = splat(0);
  for (let i = quad.firstChord; i < quad.endChord; i++) {
    const chord = chordAt(i);
    const isCut = chord.isCut();
    from = least(from, v128.bitselect(chord.from, from, isCut));
    to = most(to, v128.and(chord.to, isCut));
    density = most(density, v128.and(inline.always(pointsPerKm(chord)), isCut));
  }
  quad.startKm = least(from, to);
  const spanKm = minus(to, quad.startKm);
  quad.panelCount = max(<i32>(mostLane(times(spanKm, density)) * 0.5) + 1, MIN_PANELS);
  quad.panelKm = over(spanKm, splat(<f32>quad.panelCount));
}

/** The first chord gets every panel, so that it clears what the last batch left there. */
function assignPanels(quad: Quad): void {
  chordAt(quad.firstChord).firstPanel = 0;
  chordAt(quad.firstChord).endPanel = quad.panelCount;
  const panelsPerKm = over(splat(1), most(quad.panelKm, splat(SHORTEST_PANEL_KM)));
  for (let i = quad.firstChord + 1; i < quad.endChord; i++) {
    const chord = chordAt(i);
    const isCut = chord.isCut();
    const first = leastLane(v128.bitselect(times(minus(chord.from, quad.startKm), panelsPerKm), splat(FAR), isCut));
    const last = mostLane(v128.and(times(minus(chord.to, quad.startKm), panelsPerKm), isCut));
    chord.firstPanel = min(<i32>first, quad.panelCount - 1);
    chord.endPanel = min(<i32>last + 1, quad.panelCount);
  }
}

export function layPanels(quadCount: i32): void {
  for (let i = 0; i < quadCount; i++) inline.always(sizePanels(quadAt(i)));
  let bytes: usize = 0;
  for (let i = 0; i < quadCount; i++) {
    const quad = quadAt(i);
    inline.always(assignPanels(quad));
    quad.panelOffset = bytes;
    bytes += <usize>quad.panelCount * PANEL_BYTES;
  }
  panels.reserve(bytes);
}
