// Totals as they are stored, and how they are matched by name to the layout of the release that reads them.

import { sum } from "../../base/numerics/arrays.js";
import type { Sparse, StoredBatch } from "./batches.js";
import type { CountLayout, NamedHistogram } from "./layout.js";
import { measureOf } from "./layout.js";

export type NamedSums = Readonly<Record<string, Float64Array>>;

/** The totals of some consecutive parts, as plain data. Shards store it, so these names are part of their format. */
export interface StoredTotals {
  readonly passes: number;
  readonly samples: number;
  /** Says which histogram each index in `counts` and `batches` belongs to. */
  readonly histograms: readonly NamedHistogram[];
  /** The non-zero counts, in slices. Each slice is valid only until the next is taken. */
  readonly counts: Iterable<Sparse>;
  readonly batches: readonly StoredBatch[];
  readonly sums: NamedSums;
}

/** Marks a stored chunk that has no place in the layout. */
export const UNMATCHED = -1;

/** Cuts an array of sums into its named slices. An empty array has none. */
export function nameSums({ sums }: CountLayout, values: Float64Array): NamedSums {
  if (values.length === 0) return {};
  return Object.fromEntries(sums.map(({ name, start, length }) => [name, values.subarray(start, start + length)]));
}

/** Returns a function that finds the stored histogram with the same name and shape. */
function matcher(stored: readonly NamedHistogram[]): (own: NamedHistogram) => NamedHistogram | undefined {
  const byName = new Map(stored.map((histogram) => [histogram.name, histogram]));
  return ({ name, bins, rows }) => {
    const found = byName.get(name);
    return found?.bins === bins && found.rows === rows ? found : undefined;
  };
}

/** For each chunk of the stored counts, its number in the layout, or `UNMATCHED`. */
export function matchChunks({ histograms, chunkCounts }: CountLayout, stored: readonly NamedHistogram[]): Int32Array {
  const storedLength = sum(stored.map(({ bins, rows }) => bins * rows));
  const chunks = new Int32Array(storedLength / chunkCounts).fill(UNMATCHED);
  const match = matcher(stored);
  for (const own of histograms) {
    const found = match(own);
    for (let count = 0; found && count < own.bins * own.rows; count += chunkCounts) {
      chunks[(found.start + count) / chunkCounts] = (own.start + count) / chunkCounts;
    }
  }
  return chunks;
}

/** The ids of the layout's measures for which some histogram or sum was not stored. */
export function measuresLackingIn(stored: StoredTotals, { histograms, sums }: CountLayout): string[] {
  const match = matcher(stored.histograms);
  const lacking = [
    ...histograms.filter((own) => !match(own)),
    ...sums.filter(({ name, length }) => stored.sums[name]?.length !== length),
  ];
  return [...new Set(lacking.map(measureOf))];
}
