// The rain rate over a square of the field, for a picture. The lanes are four pixels in a row.

import { CHECKED } from "../checked/flag";
import { counting, mulAdd, read, root, splat, squares, write } from "../lanes";
import { Scratch } from "../memory";
import { Area, gatherCells } from "./field";
import { withCell } from "./rate";

const area = new Area();
const rates = new Scratch();

function paintCell(cell: usize, pixels: i32, pixelKm: f32): void {
  const eastKm = load<f32>(cell);
  const southKm = -load<f32>(cell, 4);
  const radiusKm = load<f32>(cell, 8);
  const firstColumn = <i32>max<f32>((eastKm - radiusKm) / pixelKm, 0) & ~3;
  const endColumn = <i32>min<f32>((eastKm + radiusKm) / pixelKm + 1, <f32>pixels);
  const endRow = <i32>min<f32>((southKm + radiusKm) / pixelKm + 1, <f32>pixels);
  for (let row = <i32>max<f32>((southKm - radiusKm) / pixelKm, 0); row < endRow; row++) {
    const down = splat((<f32>row + 0.5) * pixelKm - southKm);
    for (let column = firstColumn; column < endColumn; column += 4) {
      const across = mulAdd(counting(column), splat(pixelKm), splat(0.5 * pixelKm - eastKm));
      const before = read(rates.start, row * pixels + column);
      write(rates.start, row * pixels + column, inline.always(withCell(before, cell, root(squares(across, down)))));
    }
  }
}

/**
 * Maps the selected pass's rain over a square, given its north-west corner. Returns the address of the rates in mm/h,
 * at the pixels' centres, row by row from the north. `pixels` is the number along a side, and must be a multiple of
 * four.
 */
export function mapRain(westKm: f64, northKm: f64, sideKm: f64, pixels: i32): usize {
  if (CHECKED) assert((pixels & 3) === 0, "The pixels along a side must be a multiple of four");
  area.originEastKm = westKm;
  area.originNorthKm = northKm;
  area.eastKm = sideKm;
  area.southKm = -sideKm;
  gatherCells(area);
  const bytes = (<usize>(pixels * pixels)) << 2;
  rates.reserve(bytes);
  memory.fill(rates.start, 0, bytes);
  for (let i = 0; i < area.cells.count; i++) paintCell(area.cells.address(i), pixels, <f32>(sideKm / pixels));
  return rates.start;
}
