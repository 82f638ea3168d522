import type { Table } from "apache-arrow";

/** One figure beside its reference. */
export interface Check {
  readonly name: string;
  readonly found: number | null;
  readonly wanted: string;
  readonly passed: boolean;
}

export function within(name: string, found: number | null | undefined, reference: number, percent: number): Check {
  const offPercent = 100 * ((found ?? Number.NaN) / reference - 1);
  const wanted = `${Number(reference.toPrecision(4))} ± ${percent} % (${offPercent > 0 ? "+" : ""}${offPercent.toFixed(1)} %)`;
  return { name, found: found ?? null, wanted, passed: Math.abs(offPercent) <= percent };
}

export function atMost(name: string, found: number, limit: number): Check {
  return { name, found, wanted: `at most ${limit}`, passed: found <= limit };
}

export function floats(table: Table, name: string): Float32Array {
  return table.getChild(name)?.toArray() as Float32Array;
}

/** The value exceeded by a share of the values. */
export function exceeded(ascending: ArrayLike<number>, share: number): number {
  return ascending[ascending.length - Math.ceil(share * ascending.length)] ?? 0;
}

export const polar = (altitudeKm: number) => ({ type: "circular", altitudeKm, inclinationDeg: 90 }) as const;
