// Lists of rain cells. A cell R(r) = R_M exp(-r / ρ0), cut off at R_min, is held as
//
//   log2(R / R_min) = (radius - r) × decay
//
// so that the strongest of several costs a square root each and a maximum, and no exponential.

import { least, minus, most, mulAdd, plus, splat, squares, times, zipHigh, zipLow } from "../lanes";
import { Scratch } from "../memory";

/** A cell is one vector: east, north, radius (all in km) and decay (per km). */
export const CELL_BYTES: usize = 16;

export class CellList {
  count: i32 = 0;
  private cells: Scratch = new Scratch();

  @inline address(index: i32): usize {
    return this.cells.start + <usize>index * CELL_BYTES;
  }

  @inline push(cell: v128): void {
    // Three spare cells let `selectNear` load four at a time.
    this.cells.reserve(<usize>(this.count + 4) * CELL_BYTES);
    v128.store(this.address(this.count++), cell);
  }

  /**
   * Takes the cells of `source` that come within `slackKm` of a line from `start`, along a unit heading.
   * The lanes are four cells; every argument has one value in all lanes.
   */
  selectNear(
    source: CellList,
    startEastKm: v128,
    startNorthKm: v128,
    towardEast: v128,
    towardNorth: v128,
    lengthKm: v128,
    slackKm: v128,
  ): void {
    this.count = 0;
    for (let first = 0; first < source.count; first += 4) {
      const address = source.address(first);
      const a = v128.load(address);
      const b = v128.load(address, 16);
      const c = v128.load(address, 32);
      const d = v128.load(address, 48);
      const east = minus(zipLow(zipLow(a, c), zipLow(b, d)), startEastKm);
      const north = minus(zipHigh(zipLow(a, c), zipLow(b, d)), startNorthKm);
      const reach = plus(zipLow(zipHigh(a, c), zipHigh(b, d)), slackKm);

      const along = least(most(mulAdd(east, towardEast, times(north, towardNorth)), splat(0)), lengthKm);
      const distance2 = squares(minus(east, times(along, towardEast)), minus(north, times(along, towardNorth)));
      const present = (1 << min(source.count - first, 4)) - 1;
      for (let near = i32x4.bitmask(f32x4.le(distance2, times(reach, reach))) & present; near; near &= near - 1) {
        this.push(v128.load(source.address(first + ctz(near))));
      }
    }
  }
}
