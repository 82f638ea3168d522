// Cuts a window into blocks of samples, and lists for each the cells that come near its tracks.

import { CHECKED } from "../checked/flag";
import { least, minus, most, mulAdd, plus, splat, squares, times } from "../lanes";
import { Scratch } from "../memory";
import { CELL_BYTES } from "./cells";
import { newTracks } from "./tracks";
import { area, knotCount, samplesFrom, windowFirst } from "./window";

const middles = newTracks();

/**
 * An entry in a block's list is a cell, followed by an int32 with one bit set. The bit is the cell's number in the
 * window, modulo 32, so it tells the cell apart from the 31 before it and the 31 after it.
 */
export const NEAR_CELL_BYTES: usize = 32;

/** The lists of all the blocks, one after another, and the index at which each block's list begins. */
const nearCells = new Scratch();
const blockStarts = new Scratch();
/** A byte for each of the window's cells, whose low four bits say which of four blocks the cell is near. */
const nearness = new Scratch();

let blockShift: i32 = 0;

/** Fills `nearness` for the four blocks whose middle tracks are in the lanes of `middles`. */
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
 * Appends the cells near one block to the `kept` entries that are already listed, and returns the new number. Every
 * cell is copied and only the near ones are kept, which leaves the processor no branch to guess.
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
 * Lists the cells near each block of 2^shift samples. A cell is near if it comes within `slackKm` of the track of the
 * block's middle sample. The window must have at least one cell.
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

/**
 * With `later` of 0, the address at which the list of a sample's block begins. With 1, the address at which it ends.
 */
export function nearCellsAt(sample: i32, later: i32): usize {
  const block = ((sample - windowFirst) >> blockShift) + later;
  return nearCells.start + <usize>load<i32>(blockStarts.start + ((<usize>block) << 2)) * NEAR_CELL_BYTES;
}
