// Lists of rain cells. A cell R(r) = R_M exp(-r / ρ0), cut off at R_min, is held as
//
//   log2(R / R_min) = (radius - r) × decay
//
// so that finding the strongest of several cells costs a square root and a maximum for each, and no exponential.
// falloff.ts describes the other profile, which has a Gaussian core.

import { Scratch } from "../memory";

/** A cell is one vector: east, north, radius (all in km) and decay (per km). */
export const CELL_BYTES: usize = 16;

export class CellList {
  count: i32 = 0;
  private cells: Scratch = new Scratch();

  @inline address(index: i32): usize {
    return this.cells.start + <usize>index * CELL_BYTES;
  }

  /** Makes room for more cells, and for three spare ones, so that the list can be read four at a time. */
  @inline reserve(more: i32): void {
    this.cells.reserve(<usize>(this.count + more + 3) * CELL_BYTES);
  }

  /** Appends a cell if `keep` is 1, and not if it is 0. It is written either way, so there is no branch to guess. */
  @inline pushIf(cell: v128, keep: i32): void {
    this.reserve(1);
    v128.store(this.address(this.count), cell);
    this.count += keep;
  }
}
