// A batch of quads on its way through the rain kernels. A quad is four samples in a row, one a lane, that meet rain.
//
// One quad's work is a long chain of roots, divisions and loop counts that wait on each other. So each stage runs over
// the whole batch before the next begins, which lets the processor overlap the quads.

import { minus, mulAdd, root, splat, times } from "../lanes";
import { allocate, Scratch } from "../memory";

/**
 * Where a quad's ground tracks cut one cell. Distances run from the station along the track, in km.
 * In a lane whose track misses the cell, `from` equals `to`.
 *
 *   station          from      along      to
 *      o--------------(----------+---------)------->   track
 *                      \         | across /
 *                       \        x centre
 */
@unmanaged
export class Chord {
  along: v128;
  across2: v128;
  from: v128;
  to: v128;
  radius: f32;
  decay: f32;
  /** The quad's panels that the chord may cover. */
  firstPanel: i32;
  endPanel: i32;

  @inline isCut(): v128 {
    return f32x4.lt(this.from, this.to);
  }

  /** log2(R / R_min) at `offset` from the point nearest the centre. Negative outside the cell. */
  @inline log2Rate(offset: v128): v128 {
    return times(minus(splat(this.radius), root(mulAdd(offset, offset, this.across2))), splat(this.decay));
  }
}

/** A panel is two points: two vectors of log2(R / R_min). */
export const PANEL_BYTES: usize = 32;

@unmanaged
export class Quad {
  /** Where the first panel begins, and the length of each. */
  startKm: v128;
  panelKm: v128;
  /** What the panels' sum misses at the cells' edges: see profile.ts. */
  correctionKm: v128;
  sample: i32;
  firstChord: i32;
  endChord: i32;
  panelCount: i32;
  /** Bytes into `panels`. */
  panelOffset: usize;
}

/** Few enough for the batch to stay in the first-level cache. */
export const BATCH_QUADS: i32 = 32;

const QUAD_BYTES: usize = (offsetof<Quad>() + 15) & ~15;
const quads = allocate(<usize>BATCH_QUADS * QUAD_BYTES);

export const chords = new Scratch();
export const panels = new Scratch();

export function quadAt(index: i32): Quad {
  return changetype<Quad>(quads + <usize>index * QUAD_BYTES);
}

export function chordAt(index: i32): Chord {
  return changetype<Chord>(chords.start + <usize>index * offsetof<Chord>());
}
