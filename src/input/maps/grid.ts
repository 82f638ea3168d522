// Interpolation between a map's grid points, following ITU-R P.1144.

import { wrapBearingDeg } from "../../base/numerics/angles.js";
import { at, clamp, sum } from "../../base/numerics/arrays.js";
import type { Layout } from "./catalogue.js";

export interface Grid extends Layout {
  /** Row by row. */
  readonly values: Float64Array;
}

export interface Coordinates {
  readonly latitudeDeg: number;
  readonly longitudeDeg: number;
}

/** One of the four grid points around a place. */
export interface Corner extends Coordinates {
  readonly index: number;
  readonly weight: number;
}

/** A place's fractional row and column. `margin` is how many columns the map repeats before its first meridian. */
function position(grid: Layout, { latitudeDeg, longitudeDeg }: Coordinates, margin: number): [number, number] {
  const widthDeg = Math.abs(grid.stepDeg);
  const eastDeg = wrapBearingDeg(longitudeDeg - grid.firstLongitudeDeg - margin * widthDeg);
  return [(latitudeDeg - grid.firstLatitudeDeg) / grid.stepDeg, margin + eastDeg / widthDeg];
}

function corners(grid: Layout, place: Coordinates): Corner[] {
  const [y, x] = position(grid, place, 0);
  const [top, left] = [clamp(Math.floor(y), 0, grid.rows - 2), clamp(Math.floor(x), 0, grid.columns - 2)];
  return [top, top + 1].flatMap((row) =>
    [left, left + 1].map((column) => ({
      index: row * grid.columns + column,
      weight: (1 - Math.abs(y - row)) * (1 - Math.abs(x - column)),
      latitudeDeg: grid.firstLatitudeDeg + row * grid.stepDeg,
      longitudeDeg: grid.firstLongitudeDeg + column * Math.abs(grid.stepDeg),
    })),
  );
}

/**
 * Bilinear interpolation of the corners' values, each multiplied by its `scale`. P.836 has gaps along 88.875° N, so a
 * corner with no value is left out. A place exactly on such a row takes its value from the next row.
 */
export function bilinear(grid: Grid, place: Coordinates, scale: (corner: Corner) => number = () => 1): number {
  const known = corners(grid, place)
    .map((corner) => ({ weight: corner.weight, value: at(grid.values, corner.index) * scale(corner) }))
    .filter(({ value }) => !Number.isNaN(value));
  if (known.length === 0) return Number.NaN;
  const weights = sum(known.map(({ weight }) => weight));
  return sum(known.map(({ weight, value }) => value * (weights > 0 ? weight / weights : 1 / known.length)));
}

/** Keys' cubic convolution kernel, with a = -0.5. */
function keys(offset: number): number {
  const d = Math.abs(offset);
  return d <= 1 ? (1.5 * d - 2.5) * d * d + 1 : ((-0.5 * d + 2.5) * d - 4) * d + 2;
}

/** Bicubic interpolation. The map must have one spare row and column on each side. */
export function bicubic(grid: Grid, place: Coordinates): number {
  const [y, x] = position(grid, place, 1);
  const [top, left] = [clamp(Math.floor(y), 1, grid.rows - 3) - 1, clamp(Math.floor(x), 1, grid.columns - 3) - 1];
  let total = 0;
  for (let row = top; row < top + 4; row++) {
    for (let column = left; column < left + 4; column++) {
      total += (grid.values[row * grid.columns + column] as number) * keys(y - row) * keys(x - column);
    }
  }
  return total;
}
