// Shapes the white noise into scintillation, with a corner that may change at every sample.
//
// The filter (see filter-design.ts) is tabulated over f_c Δt, with 64 rows to a doubling, so the corner that it uses is
// within 0.8 % of the true one. The table begins below 0.01 Hz × 1 ms, and ends at 2, where samples are independent.

import { cornerHz, sampleCount, scintillationDb, scintillationSigmaDb, whiteNoise } from "../columns";
import { mulAdd, plus, read, readOne, splat, times, write, zipHigh, zipLow } from "../lanes";
import { allocate } from "../memory";
import { designFilter, FilterRow } from "./filter-design";
import { STARTING_STATES } from "./noise";

const ROW_COUNT: i32 = 18 * 64;
const ROW_SHIFT: i32 = 17;
const FIRST_ROW_BITS: i32 = (127 - 17) << 6;

let table: usize = 0;

/** Call this once, before `filterNoise`. */
export function designFilters(): void {
  table = allocate(<usize>ROW_COUNT * offsetof<FilterRow>());
  for (let i = 0; i < ROW_COUNT; i++) {
    const middle = reinterpret<f32>(((i + FIRST_ROW_BITS) << ROW_SHIFT) | (1 << (ROW_SHIFT - 1)));
    designFilter(changetype<FilterRow>(table + <usize>i * offsetof<FilterRow>()), middle);
  }
}

function rowAddresses(cornerPerSample: v128): v128 {
  const rows = i32x4.sub(i32x4.shr_u(cornerPerSample, ROW_SHIFT), i32x4.splat(FIRST_ROW_BITS));
  const held = i32x4.min_s(i32x4.max_s(rows, i32x4.splat(0)), i32x4.splat(ROW_COUNT - 1));
  return i32x4.add(i32x4.mul(held, i32x4.splat(<i32>offsetof<FilterRow>())), i32x4.splat(<i32>table));
}

/** The lanes are the four states. The row holds their change, as float32 cannot tell a pole near 1 from 1. */
function advance(states: v128, row: FilterRow, sample: i32): v128 {
  const s0 = v128.shuffle<f32>(states, states, 0, 0, 0, 0);
  const s1 = v128.shuffle<f32>(states, states, 1, 1, 1, 1);
  const s2 = v128.shuffle<f32>(states, states, 2, 2, 2, 2);
  const driven = mulAdd(row.fromNoise, readOne(whiteNoise, STARTING_STATES + sample), states);
  // The last state changes only itself, so it needs no spreading over the lanes.
  const back = mulAdd(row.fromState2, s2, mulAdd(row.fromState3, states, driven));
  return plus(mulAdd(row.fromState0, s0, times(row.fromState1, s1)), back);
}

/** (Σ a, Σ b, Σ c, Σ d) */
function sumEach(a: v128, b: v128, c: v128, d: v128): v128 {
  const ac = plus(zipLow(a, c), zipHigh(a, c));
  const bd = plus(zipLow(b, d), zipHigh(b, d));
  return plus(zipLow(ac, bd), zipHigh(ac, bd));
}

export function filterNoise(stepS: f32): void {
  let states = read(whiteNoise, 0);
  let i = 0;
  do {
    const rows = rowAddresses(times(read(cornerHz, i), splat(stepS)));
    const row0 = changetype<FilterRow>(i32x4.extract_lane(rows, 0));
    const row1 = changetype<FilterRow>(i32x4.extract_lane(rows, 1));
    const row2 = changetype<FilterRow>(i32x4.extract_lane(rows, 2));
    const row3 = changetype<FilterRow>(i32x4.extract_lane(rows, 3));
    const at0 = inline.always(advance(states, row0, i));
    const at1 = inline.always(advance(at0, row1, i + 1));
    const at2 = inline.always(advance(at1, row2, i + 2));
    states = inline.always(advance(at2, row3, i + 3));
    const unit = sumEach(times(at0, row0.taps), times(at1, row1.taps), times(at2, row2.taps), times(states, row3.taps));
    write(scintillationDb, i, times(unit, read(scintillationSigmaDb, i)));
    i += 4;
  } while (i < sampleCount);
}
