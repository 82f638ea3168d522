// The patch is the part of a grid of rain rates that a pass needs. It holds float32 in mm/h, row by row from the north,
// with NaN where data is missing. A place on it has x in columns and y in rows, so that the grid's values lie at whole
// numbers. Four values bound a square:
//
//   (x, y)   northWest o-----o northEast
//                      |     |
//            southWest o-----o southEast   (x + 1, y + 1)

import { CHECKED } from "../checked/flag";
import { least, minus, most, mulAdd, read, splat } from "../lanes";
import { Scratch } from "../memory";

const rates = new Scratch();
let columnCount: i32 = 0;
let rowCount: i32 = 0;

export let xPerEastKm: f32 = 0;
export let yPerNorthKm: f32 = 0;
let stationX: f32 = 0;
let stationY: f32 = 0;

export function setGridSpacing(columnKm: f64, rowKm: f64): void {
  xPerEastKm = <f32>(1 / columnKm);
  yPerNorthKm = <f32>(-1 / rowKm);
}

/** Makes room for a patch, and returns the address to copy its rates to. It needs at least two columns and two rows. */
export function openPatch(columns: i32, rows: i32): usize {
  if (CHECKED) assert(columns >= 2 && rows >= 2, "A patch needs two columns and two rows");
  columnCount = columns;
  rowCount = rows;
  rates.reserve((<usize>(columns * rows)) << 2);
  return rates.start;
}

/** Sets the station's place on the patch at time 0. */
export function anchorPatch(x: f32, y: f32): void {
  stationX = x;
  stationY = y;
}

export function xAt(eastKm: v128): v128 {
  return mulAdd(eastKm, splat(xPerEastKm), splat(stationX));
}

export function yAt(northKm: v128): v128 {
  return mulAdd(northKm, splat(yPerNorthKm), splat(stationY));
}

/** Whether all four places are on the patch. Running off its east or west side would only reach another row. */
export function isOnPatch(x: v128, y: v128): bool {
  const inside = least(
    least(x, minus(splat(<f32>(columnCount - 1)), x)),
    least(y, minus(splat(<f32>(rowCount - 1)), y)),
  );
  return i32x4.all_true(f32x4.ge(inside, splat(0)));
}

/** The x of the west side of the square that holds x, or of the nearest square. */
export function westOf(x: v128): v128 {
  return least(most(f32x4.floor(x), splat(0)), splat(<f32>(columnCount - 2)));
}

export function northOf(y: v128): v128 {
  return least(most(f32x4.floor(y), splat(0)), splat(<f32>(rowCount - 2)));
}

/** The addresses of the squares' north-west corners. */
export function squaresAt(west: v128, north: v128): v128 {
  const index = i32x4.add(
    i32x4.mul(i32x4.trunc_sat_f32x4_s(north), i32x4.splat(columnCount)),
    i32x4.trunc_sat_f32x4_s(west),
  );
  return i32x4.add(i32x4.shl(index, 2), i32x4.splat(<i32>rates.start));
}

export function rowBytes(): i32 {
  return columnCount << 2;
}

/** Loads the rates at the west and east ends of two squares' sides, given the addresses of their west ends. */
export function sidesAt(first: i32, second: i32): v128 {
  return v128.load64_lane(second, v128.load64_zero(first), 1);
}

function between(from: v128, to: v128, share: v128): v128 {
  return mulAdd(minus(to, from), share, from);
}

function alongSides(first: v128, last: v128, share: v128): v128 {
  return between(v128.shuffle<f32>(first, last, 0, 2, 4, 6), v128.shuffle<f32>(first, last, 1, 3, 5, 7), share);
}

/**
 * Interpolates the rate in four squares, one in each lane. `north01` holds the north sides of the squares of lanes 0
 * and 1, from `sidesAt`, and so on. `across` and `down` run from 0 to 1 within a square.
 */
export function bilinear(north01: v128, north23: v128, south01: v128, south23: v128, across: v128, down: v128): v128 {
  return between(alongSides(north01, north23, across), alongSides(south01, south23, across), down);
}

/** Whether every rate on the patch is 0. Missing data does not count as dry. */
export function isPatchDry(): bool {
  const count = columnCount * rowCount;
  let bits = read(rates.start, count - 4);
  for (let i = 0; i < count - 4; i += 4) bits = v128.or(bits, read(rates.start, i));
  return !v128.any_true(bits);
}
