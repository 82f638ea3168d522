// Describes the columns of leofade's tables, and how their rows are held in memory.

export const COLUMN_ARRAYS = {
  bool: Uint8Array,
  uint8: Uint8Array,
  uint32: Uint32Array,
  float32: Float32Array,
  float64: Float64Array,
} as const;

/** A timestamp is held as milliseconds since 1970, in UTC. */
export type ColumnType = NumberType | "timestamp" | "utf8";
export type NumberType = keyof typeof COLUMN_ARRAYS;
export type ColumnArray = Uint8Array | Uint32Array | Float32Array | Float64Array;

export interface Column<Type extends ColumnType = ColumnType> {
  readonly name: string;
  readonly type: Type;
  /** "1" for a pure number. */
  readonly unit: string;
  readonly description: string;
  /** If true, a NaN in memory is written as null. */
  readonly nullable?: boolean;
}

/** Rows in memory: one array for each of a table's columns, in the same order. */
export interface Rows {
  readonly count: number;
  readonly arrays: readonly (ColumnArray | BigInt64Array | readonly string[])[];
  /** For each nullable column, the rows that hold NaN, if they are known without searching the array. */
  readonly gaps?: readonly (readonly RowSlice[] | undefined)[];
}

/** Consecutive rows of a table. */
export interface RowSlice {
  readonly start: number;
  readonly count: number;
}

export type Values = Rows["arrays"][number];

export function column<const Name extends string, const Type extends ColumnType>(
  name: Name,
  type: Type,
  unit: string,
  description: string,
): Column<Type> & { readonly name: Name } {
  return { name, type, unit, description };
}
