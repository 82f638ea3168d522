import { least, minus, most, mulAdd, plus, root, splat, times } from "../lanes";
import { CellList } from "./cells";
import { Chord, chordAt, chords, Quad } from "./quads";

/** Adds a chord, from index `first`, for each cell that any of four ground tracks cuts. Returns the next free index. */
export function findChords(
  first: i32,
  cells: CellList,
  stationEastKm: v128,
  stationNorthKm: v128,
  towardEast: v128,
  towardNorth: v128,
  lengthKm: v128,
): i32 {
  chords.reserve(<usize>(first + cells.count) * offsetof<Chord>());
  let end = first;
  for (let i = 0; i < cells.count; i++) {
    const cell = cells.address(i);
    const east = minus(v128.load_splat<f32>(cell, 0), stationEastKm);
    const north = minus(v128.load_splat<f32>(cell, 4), stationNorthKm);
    const radius = v128.load_splat<f32>(cell, 8);
    const along = mulAdd(east, towardEast, times(north, towardNorth));
    const across = minus(times(east, towardNorth), times(north, towardEast));
    const half = root(most(times(minus(radius, across), plus(radius, across)), splat(0)));
    const from = least(most(minus(along, half), splat(0)), lengthKm);
    const to = least(most(plus(along, half), splat(0)), lengthKm);
    if (!v128.any_true(f32x4.lt(from, to))) continue;

    const chord = chordAt(end++);
    chord.along = along;
    chord.across2 = times(across, across);
    chord.from = from;
    chord.to = to;
    chord.radius = load<f32>(cell, 8);
    chord.decay = load<f32>(cell, 12);
  }
  return end;
}

/** The length of track that lies in any cell. Each chord counts from where those that begin before it end. */
export function unionLengthKm(quad: Quad): v128 {
  let length = splat(0);
  for (let i = quad.firstChord; i < quad.endChord; i++) {
    const chord = chordAt(i);
    const from = chord.from;
    let uncoveredFrom = from;
    for (let j = quad.firstChord; j < quad.endChord; j++) {
      const other = chordAt(j);
      const beginsBefore = j < i ? f32x4.le(other.from, from) : f32x4.lt(other.from, from);
      uncoveredFrom = most(uncoveredFrom, v128.and(other.to, beginsBefore));
    }
    length = plus(length, most(minus(chord.to, uncoveredFrom), splat(0)));
  }
  return length;
}
