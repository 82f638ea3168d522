// Where the ground tracks of four instants cut the cells. Distances run from the station along the track, in km.
//
//   station          from      along      to
//      o--------------(----------+---------)------->   track
//                      \         | across /
//                       \        x centre

import { least, minus, most, mulAdd, plus, root, splat, times } from "../lanes";
import { Scratch } from "../memory";
import { CellList } from "./cells";

/** In a lane whose track misses the cell, `from` equals `to`. */
@unmanaged
export class Chord {
  along: v128;
  across2: v128;
  from: v128;
  to: v128;
  radius: v128;
  decay: v128;

  @inline isCut(): v128 {
    return f32x4.lt(this.from, this.to);
  }

  /** log2(R / R_min) at `offset` from the point nearest the centre. Negative outside the cell. */
  @inline log2Rate(offset: v128): v128 {
    return times(minus(this.radius, root(mulAdd(offset, offset, this.across2))), this.decay);
  }
}

const chords = new Scratch();
export let chordCount: i32 = 0;

export function chordAt(index: i32): Chord {
  return changetype<Chord>(chords.start + <usize>index * offsetof<Chord>());
}

/** Keeps a chord for each cell that any of the four tracks cuts. */
export function findChords(
  cells: CellList,
  stationEastKm: v128,
  stationNorthKm: v128,
  towardEast: v128,
  towardNorth: v128,
  lengthKm: v128,
): void {
  chords.reserve(<usize>cells.count * offsetof<Chord>());
  let count = 0;
  for (let i = 0; i < cells.count; i++) {
    const cell = cells.address(i);
    const east = minus(v128.load_splat<f32>(cell, 0), stationEastKm);
    const north = minus(v128.load_splat<f32>(cell, 4), stationNorthKm);
    const radius = v128.load_splat<f32>(cell, 8);
    const along = mulAdd(east, towardEast, times(north, towardNorth));
    const across = minus(times(east, towardNorth), times(north, towardEast));
    const half = root(most(times(minus(radius, across), plus(radius, across)), splat(0)));

    const chord = chordAt(count);
    chord.along = along;
    chord.across2 = times(across, across);
    chord.from = least(most(minus(along, half), splat(0)), lengthKm);
    chord.to = least(most(plus(along, half), splat(0)), lengthKm);
    chord.radius = radius;
    chord.decay = v128.load_splat<f32>(cell, 12);
    count += <i32>v128.any_true(chord.isCut());
  }
  chordCount = count;
}

/** The length of track that lies in any cell. Each chord counts from where those that begin before it end. */
export function unionLengthKm(): v128 {
  let length = splat(0);
  for (let i = 0; i < chordCount; i++) {
    const chord = chordAt(i);
    const from = chord.from;
    let uncoveredFrom = from;
    for (let j = 0; j < chordCount; j++) {
      const other = chordAt(j);
      const beginsBefore = j < i ? f32x4.le(other.from, from) : f32x4.lt(other.from, from);
      uncoveredFrom = most(uncoveredFrom, v128.and(other.to, beginsBefore));
    }
    length = plus(length, most(minus(chord.to, uncoveredFrom), splat(0)));
  }
  return length;
}
