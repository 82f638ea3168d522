import type { Table } from "apache-arrow";

/** One figure beside its reference. */
export interface Check {
  readonly name: string;
  readonly found: number | null;
  readonly wanted: string;
  /**
   * `FAIL` is a fault in the code. `miss` means that the model is outside a published range. `note` has no pass mark.
   */
  readonly verdict: "ok" | "FAIL" | "miss" | "note";
}

export function within(name: string, found: number | null | undefined, reference: number, percent: number): Check {
  const offPercent = 100 * ((found ?? Number.NaN) / reference - 1);
  const wanted = `${Number(reference.toPrecision(4))} ± ${percent} % (${offPercent > 0 ? "+" : ""}${offPercent.toFixed(1)} %)`;
  return { name, found: found ?? null, wanted, verdict: Math.abs(offPercent) <= percent ? "ok" : "FAIL" };
}

export function atMost(name: string, found: number, limit: number): Check {
  return { name, found, wanted: `at most ${limit}`, verdict: found <= limit ? "ok" : "FAIL" };
}

export function between(name: string, found: number, low: number, high: number): Check {
  const wanted = Number.isFinite(high) ? `${low} to ${high}` : `at least ${low}`;
  return { name, found, wanted, verdict: found >= low && found <= high ? "ok" : "FAIL" };
}

/** Checks a figure against a range from an outside source, which even a correct program of this model may miss. */
export function compared(name: string, found: number, low: number, high: number): Check {
  const check = between(name, found, low, high);
  return check.verdict === "FAIL" && Number.isFinite(found) ? { ...check, verdict: "miss" } : check;
}

export function noted(name: string, found: number, beside: string): Check {
  return { name, found, wanted: beside, verdict: Number.isFinite(found) ? "note" : "FAIL" };
}

export function floats(table: Table, name: string): Float32Array {
  return table.getChild(name)?.toArray() as Float32Array;
}

/** The value exceeded by a share of the values. */
export function exceeded(ascending: ArrayLike<number>, share: number): number {
  return ascending[ascending.length - Math.ceil(share * ascending.length)] ?? 0;
}

export const polar = (altitudeKm: number) => ({ type: "circular", altitudeKm, inclinationDeg: 90 }) as const;
