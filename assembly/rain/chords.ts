// Finds where ground tracks cut rain cells. The part of a track that lies in one cell is a chord: see quads.ts.

import { CHECKED } from "../checked/flag";
import { least, minus, most, mulAdd, plus, root, splat, times } from "../lanes";
import { NEAR_CELL_BYTES } from "./blocks";
import { gapKm2, grazeKm2, peakKm2, swingKm2 } from "./near-misses";
import { Chord, chordAt, chords, Quad } from "./quads";

/**
 * Lists the quad's chords, from its `firstChord` on: one for each cell from `firstCell` up to `endCell` that any of its
 * four tracks cuts. Also records each track's nearest miss (see near-misses.ts), and the bits of the cells that it cuts
 * (see blocks.ts).
 */
export function findChords(quad: Quad, firstCell: usize, endCell: usize): void {
  chords.reserve(
    <usize>(quad.firstChord + 1) * offsetof<Chord>() + ((endCell - firstCell) / NEAR_CELL_BYTES) * offsetof<Chord>(),
  );
  const lengthKm = quad.lengthKm;
  let misses = swingKm2(lengthKm);
  let cuts = i32x4.splat(0);
  let end = quad.firstChord;
  for (let cell = firstCell; cell < endCell; cell += NEAR_CELL_BYTES) {
    const east = minus(v128.load_splat<f32>(cell, 0), quad.stationEastKm);
    const north = minus(v128.load_splat<f32>(cell, 4), quad.stationNorthKm);
    const radius = v128.load_splat<f32>(cell, 8);
    const decay = load<f32>(cell, 12);
    const along = mulAdd(east, quad.towardEast, times(north, quad.towardNorth));
    const across = minus(times(east, quad.towardNorth), times(north, quad.towardEast));
    const half2 = times(minus(radius, across), plus(radius, across));
    const half = root(most(half2, splat(0)));
    const beyond = minus(along, least(most(along, splat(0)), lengthKm));
    const beyond2 = times(beyond, beyond);
    misses = least(misses, grazeKm2(beyond2, half2));
    misses = least(misses, inline.always(peakKm2(mulAdd(across, across, beyond2), radius, decay, lengthKm)));

    // The chord is always written and only then kept, which leaves the processor no branch to guess.
    const chord = chordAt(end);
    const from = least(most(minus(along, half), splat(0)), lengthKm);
    const to = least(most(plus(along, half), splat(0)), lengthKm);
    chord.along = along;
    chord.across2 = times(across, across);
    chord.from = from;
    chord.to = to;
    chord.half = half;
    chord.uncoveredFrom = from;
    chord.radius = load<f32>(cell, 8);
    chord.decay = decay;
    const isCut = f32x4.lt(from, to);
    cuts = v128.xor(cuts, v128.and(isCut, v128.load_splat<i32>(cell, 16)));
    end += <i32>v128.any_true(isCut);
  }
  quad.endChord = end;
  quad.missKm2 = misses;
  quad.cuts = cuts;
}

function positiveOrInfinite(values: v128): v128 {
  return v128.bitselect(values, splat(Infinity), f32x4.gt(values, splat(0)));
}

/**
 * How far the cells extend past an end of the track, at whichever covered end that is less. It is infinite if the cells
 * cover neither end.
 */
function coverOfEndsKm(quad: Quad): v128 {
  let before = splat(0);
  let beyond = splat(0);
  for (let i = quad.firstChord; i < quad.endChord; i++) {
    const chord = chordAt(i);
    before = most(before, v128.and(minus(chord.half, chord.along), chord.isCut()));
    beyond = most(beyond, v128.and(minus(plus(chord.along, chord.half), quad.lengthKm), chord.isCut()));
  }
  return least(positiveOrInfinite(before), positiveOrInfinite(beyond));
}

/**
 * The length of each track that lies in any cell. Where two chords overlap, the later counts only from where the
 * earlier ends. It records a near miss if two chords barely overlap, or if there are several and they barely cover an
 * end of the track.
 */
export function unionLengthKm(quad: Quad): v128 {
  if (CHECKED) assert(quad.endChord > quad.firstChord, "The quad has no chord");
  const end = chordAt(quad.endChord);
  let chord = chordAt(quad.firstChord);
  let length = splat(0);
  let thinnest = chord.next() === end ? splat(Infinity) : inline.always(coverOfEndsKm(quad));
  do {
    const from = chord.from;
    const to = chord.to;
    let uncoveredFrom = chord.uncoveredFrom;
    for (let other = chord.next(); other !== end; other = other.next()) {
      const isEarlier = f32x4.le(from, other.from);
      uncoveredFrom = most(uncoveredFrom, v128.andnot(other.to, isEarlier));
      other.uncoveredFrom = most(other.uncoveredFrom, v128.and(to, isEarlier));
    }
    const overlap = minus(uncoveredFrom, from);
    const isJoin = v128.and(f32x4.gt(overlap, splat(0)), f32x4.gt(to, uncoveredFrom));
    thinnest = least(thinnest, v128.bitselect(overlap, thinnest, isJoin));
    length = plus(length, most(minus(to, uncoveredFrom), splat(0)));
    chord = chord.next();
  } while (chord !== end);
  quad.missKm2 = least(quad.missKm2, gapKm2(thinnest, quad.lengthKm));
  return length;
}
