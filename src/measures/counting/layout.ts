// The types that say where each measure's numbers are kept. All histograms share one array of integer counts, and all
// floating-point sums share another. Checkpoints store each by name, so its position may change between releases.

import type { Chunking } from "../../engine/count-memory.js";
import type { Outline } from "../../engine/plan/facts.js";

/**
 * A pair of histograms, one for dry passes and one for wet, because the passes' weights are applied only at the end.
 */
export interface Histograms {
  /** Where each of the two begins in the array of counts. */
  readonly dry: number;
  readonly wet: number;
  /** Each has `rows` rows of `bins` bins, one row after another. */
  readonly bins: number;
  readonly rows: number;
}

/** The histograms of one quantity: of its samples, and of the largest value in each pass. */
export interface Tally extends Histograms {
  /** Where the histogram of the passes' largest values begins. It tells how many passes reached a level. */
  readonly peaks: number;
}

/** A slice of the array of sums. */
export interface Sums {
  readonly start: number;
  readonly length: number;
}

/**
 * One histogram in the array of counts, as a checkpoint lists it. A name such as `slopes/0/rising/wet` begins with the
 * measure's id and the link's number.
 */
export interface NamedHistogram {
  readonly name: string;
  readonly start: number;
  readonly bins: number;
  readonly rows: number;
}

export interface CountLayout extends Chunking {
  readonly run: Outline;
  readonly countLength: number;
  readonly sumLength: number;
  readonly histograms: readonly NamedHistogram[];
  readonly sums: readonly (Sums & { readonly name: string })[];
  /** The histograms that a comparison reads, and so keeps in full for each batch. */
  readonly compared: readonly Histograms[];
  /** The edges of the bins of every histogram of levels: one more than there are bins. */
  readonly binEdges: readonly number[];
  /** In a histogram of peaks with a row for each elevation band, the further row that is for the whole pass. */
  readonly wholePassRow: number;
  /** For each link, what the `layout` of each measure returned, by the measure's id. */
  readonly links: readonly Readonly<Record<string, unknown>>[];
}

export interface Shape {
  /**
   * The number of bins. The default is the level bins, whose edges are `binEdges`. "count" means a single number in
   * each row, padded to a chunk.
   */
  readonly bins?: number | "count";
  /** The number of rows, by default 1. "bands" means a row for each elevation band. */
  readonly rows?: number | "bands";
  /** Must be true if a comparison is to resample figures from this histogram. */
  readonly isCompared?: boolean;
}

/** Allocates a measure's histograms and sums. Shards store each name, so its meaning and shape must never change. */
export interface Allocator {
  histograms(name: string, shape?: Shape): Histograms;
  tally(name: string, shape?: Shape): Tally;
  sums(name: string, length: number): Sums;
}

/** The id of the measure that owns a named histogram or slice of sums. */
export function measureOf({ name }: { readonly name: string }): string {
  return name.slice(0, name.indexOf("/"));
}
