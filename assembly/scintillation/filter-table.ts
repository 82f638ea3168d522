// The filter (see filter-design.ts), tabulated over f_c Δt with 64 rows to a doubling, so a row's corner is within
// 0.8 % of the one asked for. The table begins below 0.01 Hz × 1 ms, and ends at 2, where samples are independent.

import { allocate } from "../memory";
import { designFilter } from "./filter-design";
import { FilterRow, ROW_BYTES } from "./filter-row";

const ROW_COUNT: i32 = 18 * 64;
const ROW_SHIFT: i32 = 17;
const FIRST_ROW_BITS: i32 = (127 - 17) << 6;

let table: usize = 0;

/**
 * Builds the table on the first call only. It is not built at start, to spare an instance that only plans a campaign.
 */
export function designFilters(): void {
  if (table !== 0) return;
  table = allocate(<usize>ROW_COUNT * ROW_BYTES);
  for (let i = 0; i < ROW_COUNT; i++) {
    const middle = reinterpret<f32>(((i + FIRST_ROW_BITS) << ROW_SHIFT) | (1 << (ROW_SHIFT - 1)));
    designFilter(changetype<FilterRow>(table + <usize>i * ROW_BYTES), middle);
  }
}

/** The address of the table's row for each lane's f_c Δt. The top bits of a float32 give the row. */
export function rowAddresses(cornersPerSample: v128): v128 {
  const rows = i32x4.sub(i32x4.shr_u(cornersPerSample, ROW_SHIFT), i32x4.splat(FIRST_ROW_BITS));
  const inTable = i32x4.min_s(i32x4.max_s(rows, i32x4.splat(0)), i32x4.splat(ROW_COUNT - 1));
  return i32x4.add(i32x4.mul(inTable, i32x4.splat(<i32>ROW_BYTES)), i32x4.splat(<i32>table));
}
