// Builds the rows of passes.arrow, one for each pass.

import { COLUMN_ARRAYS, type Column, type ColumnArray, type Rows } from "../base/columns/column.js";
import { IDENTITY_COLUMNS, PASS_COLUMNS, type PassColumn } from "../base/columns/samples.js";
import { at, sum } from "../base/numerics/arrays.js";
import type { Scenario } from "../input/scenario/schema.js";
import type { Pass } from "./pass.js";

const VALUES: Record<PassColumn["name"], (pass: Pass) => number> = {
  pass: (pass) => pass.index,
  weight: (pass) => pass.weather.weight,
  wet: (pass) => Number(pass.weather.wet),
  duration_s: (pass) => pass.durationS,
  max_elevation_deg: (pass) => pass.maxElevationDeg,
  wind_km_h: (pass) => pass.weather.windKmPerHour,
  wind_toward_deg: (pass) => pass.weather.windTowardDeg,
  cloud_kg_m2: (pass) => pass.cloudKgPerM2,
  vapour_kg_m2: (pass) => pass.vapourKgPerM2,
};

const READERS = PASS_COLUMNS.map(({ name }) => VALUES[name]);

export function passColumns({ orbit }: Scenario): readonly Column[] {
  return orbit.type === "elements" ? [...PASS_COLUMNS, ...IDENTITY_COLUMNS] : PASS_COLUMNS;
}

const ALIGNMENT_BYTES = 8;

function columnBytes({ type }: PassColumn, count: number): number {
  return Math.ceil((count * COLUMN_ARRAYS[type].BYTES_PER_ELEMENT) / ALIGNMENT_BYTES) * ALIGNMENT_BYTES;
}

/** The bytes of shared memory that `PassRows` needs for `count` passes. */
export function passRowsBytes(count: number): number {
  return sum(PASS_COLUMNS.map((column) => columnBytes(column, count)));
}

/** Copies each pass's values into columns at once. Keeping `Pass` objects until the part ends would swell the heap. */
export class PassRows {
  private readonly numbers: ColumnArray[];
  private readonly identities: NonNullable<Pass["identity"]>[] = [];
  private added = 0;

  constructor(
    private readonly count: number,
    memory: SharedArrayBuffer,
    byteOffset: number,
  ) {
    let end = byteOffset;
    this.numbers = PASS_COLUMNS.map((column) => {
      const start = end;
      end += columnBytes(column, count);
      return new (COLUMN_ARRAYS[column.type] as Float64ArrayConstructor)(memory, start, count);
    });
  }

  add(pass: Pass): void {
    for (let i = 0; i < READERS.length; i++) at(this.numbers, i)[this.added] = at(READERS, i)(pass);
    if (pass.identity) this.identities.push(pass.identity);
    this.added++;
  }

  rows(): Rows {
    const { count, numbers, identities } = this;
    if (identities.length === 0) return { count, arrays: numbers };
    const named = [
      identities.map(({ satellite }) => satellite),
      Uint32Array.from(identities, ({ catalogNumber }) => catalogNumber),
      BigInt64Array.from(identities, ({ startMs }) => BigInt(startMs)),
    ];
    return { count, arrays: [...numbers, ...named] };
  }
}
