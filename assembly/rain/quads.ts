// The queue of quads that the rain kernels are working on. Here a quad is four knots, one in each lane.
//
// One quad's work is a long chain of roots, divisions and loop counts that wait on each other. So each stage runs over
// the whole queue before the next begins, which lets the processor overlap the quads.

import { allocate, Scratch } from "../memory";
import { Tracks } from "./tracks";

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
  /** Half the length that the cell cuts from the track's line, if that line ran on past both ends of the track. */
  half: v128;
  /** Where the chord emerges from the chords that begin before it: see `unionLengthKm`. */
  uncoveredFrom: v128;
  radius: f32;
  decay: f32;
  /** The quad's panels that the chord may cover. */
  firstPanel: i32;
  endPanel: i32;

  @inline next(): Chord {
    return changetype<Chord>(changetype<usize>(this) + offsetof<Chord>());
  }

  @inline isCut(): v128 {
    return f32x4.lt(this.from, this.to);
  }
}

/**
 * A panel has a vector of log2(R / R_min) for each of its two points. Where cells add, the vectors first gather the
 * sums of R / R_min: see `profileSum`.
 */
export const PANEL_BYTES: usize = 32;

@unmanaged
export class Quad extends Tracks {
  /** Where the first panel begins, and the length of each. */
  startKm: v128;
  panelKm: v128;
  /** What the panels' sum misses at the cells' edges: see profile.ts. */
  correctionKm: v128;
  /**
   * Each track's nearest miss, and the bits of the cells that it cuts. They go to the series `missesOf` and `cutsOf`.
   */
  missKm2: v128;
  cuts: v128;
  /** The sample of the first lane. The next three fields say which knots of which links get the results. */
  sample: i32;
  firstKnot: i32;
  knotSpacing: i32;
  linkBits: i32;
  firstChord: i32;
  endChord: i32;
  panelCount: i32;
  /** Where the quad's panels begin in `panels`, in bytes. */
  panelOffset: usize;

  @inline panelAt(index: i32): usize {
    return panels.start + this.panelOffset + <usize>index * PANEL_BYTES;
  }

  @inline isFor(link: i32): bool {
    return ((this.linkBits >> link) & 1) !== 0;
  }
}

/** The most quads in the queue: few enough for it to stay in the first-level cache. */
export const QUEUE_QUADS: i32 = 32;

const QUAD_BYTES: usize = (offsetof<Quad>() + 15) & ~15;
const quads = allocate(<usize>QUEUE_QUADS * QUAD_BYTES);

const wetQuads = allocate((<usize>QUEUE_QUADS) << 2);

export const chords = new Scratch();
export const panels = new Scratch();

export function quadAt(index: i32): Quad {
  return changetype<Quad>(quads + <usize>index * QUAD_BYTES);
}

/** Returns a quad by its place among those that meet rain. */
export function wetQuadAt(index: i32): Quad {
  return load<Quad>(wetQuads + ((<usize>index) << 2));
}

export function setWetQuad(index: i32, quad: Quad): void {
  store<Quad>(wetQuads + ((<usize>index) << 2), quad);
}

export function chordAt(index: i32): Chord {
  return changetype<Chord>(chords.start + <usize>index * offsetof<Chord>());
}
