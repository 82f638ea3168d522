// Cuts a window into blocks of samples, and lists for each the cells that come near its tracks.

import { CHECKED } from "../checked/flag";
import { least, minus, most, mulAdd, plus, splat, squares, times } from "../lanes";
import { Scratch } from "../memory";
import { CELL_BYTES } from "./cells";
import { newTracks } from "./tracks";
import { area, knotCount, samplesFrom, windowFirst } from "./window";

const middles = newTracks();

/** A near cell is a cell and then an int32 with one bit set, which tells it from the 31 before and after it in the window. */
export const NEAR_CELL_BYTES: usize = 32;

/** Each block's cells, one block after another, and where each block's begin. */
const nearCells = new Scratch();
const blockStarts = new Scratch();
/** For each of the window's cells, a bit for each of four blocks. */
const nearness = new Scratch();

let blockShift: i32 = 0;

/** The lanes are four blocks. */
function markNearCells(slackKm: f32): void {
  const count = area.cells.count;
  let cell = area.cells.address(0);
  let i = 0;
  do {
    const east = minus(v128.load_splat<f32>(cell, 0), middles.stationEastKm);
    const north = minus(v128.load_splat<f32>(cell, 4), middles.stationNorthKm);
    const reach = plus(v128.load_splat<f32>(cell, 8), splat(slackKm));
    const towardEast = middles.towardEast;
    const towardNorth = middles.towardNorth;
    const along = least(most(mulAdd(east, towardEast, times(north, towardNorth)), splat(0)), middles.lengthKm);
    const distance2 = squares(minus(east, times(along, towardEast)), minus(north, times(along, towardNorth)));
    store<u8>(nearness.start + <usize>i, <u8>i32x4.bitmask(f32x4.le(distance2, times(reach, reach))));
    cell += CELL_BYTES;
  } while (++i < count);
}

/**
 * Adds a block's cells to the `kept` before them, and returns the new number.
 * Every cell is copied and only the near ones are kept, which leaves the processor no branch to guess.
 */
function keepMarkedCells(lane: i32, kept: i32): i32 {
  const count = area.cells.count;
  nearCells.reserve(<usize>(kept + count) * NEAR_CELL_BYTES);
  const source = area.cells.address(0);
  const marks = nearness.start;
  const first = nearCells.start;
  let i = 0;
  do {
    const copy = first + <usize>kept * NEAR_CELL_BYTES;
    v128.store(copy, v128.load(source + <usize>i * CELL_BYTES));
    store<i32>(copy + CELL_BYTES, 1 << i);
    kept += (<i32>load<u8>(marks + <usize>i) >> lane) & 1;
  } while (++i < count);
  return kept;
}

/**
 * Blocks are 2^shift samples long, and a cell is near if it comes within `slackKm` of the middle one's track.
 * The window must have a cell.
 */
export function findNearCells(shift: i32, slackKm: f32): void {
  if (CHECKED) assert(area.cells.count >= 1, "The window has no cell");
  const blocks = knotCount(shift);
  blockShift = shift;
  blockStarts.reserve((<usize>(blocks + 1)) << 2);
  nearness.reserve(<usize>area.cells.count);
  let kept = 0;
  store<i32>(blockStarts.start, 0);
  for (let block = 0; block < blocks; block++) {
    if ((block & 3) === 0) {
      middles.lay(samplesFrom(windowFirst + (block << shift) + (1 << (shift - 1)), 1 << shift), windowFirst);
      markNearCells(slackKm);
    }
    kept = inline.always(keepMarkedCells(block & 3, kept));
    store<i32>(blockStarts.start + ((<usize>(block + 1)) << 2), kept);
  }
}

/** The address of the first cell near a sample's block or, with `later` of 1, of the end of those cells. */
export function nearCellsAt(sample: i32, later: i32): usize {
  const block = ((sample - windowFirst) >> blockShift) + later;
  return nearCells.start + <usize>load<i32>(blockStarts.start + ((<usize>block) << 2)) * NEAR_CELL_BYTES;
}
