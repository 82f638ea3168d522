// The scintillation filter for one corner frequency, which is one row of the table in filter-table.ts. Four 4 × 4
// matrices advance the filter by four samples: they are A, B, C and D in filter.ts. Two more advance the states by one
// sample. The matrices give the change in the states, not their new values, as float32 cannot tell a pole near 1 from
// 1.

import { plus, times } from "../lanes";

export const SAMPLES_FROM_STATES: usize = 0;
export const SAMPLES_FROM_NOISE: usize = 64;
export const CHANGES_FROM_STATES: usize = 128;
export const CHANGES_FROM_NOISE: usize = 192;
export const STEP_FROM_STATES: usize = 256;
/** One step takes one value of noise, so this matrix has only one column. */
export const STEP_FROM_NOISE: usize = 320;
export const ROW_BYTES: usize = 336;

/** Smaller entries are stored as 0, because a product that underflows costs a processor many times as much. */
const NEGLIGIBLE: f64 = 1e-15;

@unmanaged
export class FilterRow {
  /** One column of a matrix: what one input adds to each of the four outputs. */
  @inline column(matrix: usize, input: usize): v128 {
    return v128.load(changetype<usize>(this) + (matrix + 16 * input));
  }

  @inline times(matrix: usize, x: v128): v128 {
    const a = times(this.column(matrix, 0), v128.shuffle<f32>(x, x, 0, 0, 0, 0));
    const b = times(this.column(matrix, 1), v128.shuffle<f32>(x, x, 1, 1, 1, 1));
    const c = times(this.column(matrix, 2), v128.shuffle<f32>(x, x, 2, 2, 2, 2));
    const d = times(this.column(matrix, 3), v128.shuffle<f32>(x, x, 3, 3, 3, 3));
    return plus(plus(a, b), plus(c, d));
  }

  setEntry(matrix: usize, input: i32, output: i32, value: f64): void {
    store<f32>(
      changetype<usize>(this) + matrix + <usize>(16 * input + 4 * output),
      Math.abs(value) < NEGLIGIBLE ? 0 : <f32>value,
    );
  }
}
