// Where each statistic's numbers lie. All histograms share one array of whole counts, and all floating-point sums share
// another. Each has a name, under which it is stored, so its place may change from one release to the next.

import type { Chunking } from "../../engine/count-memory.js";
import type { Outline } from "../../engine/plan/facts.js";

/** The same histogram twice, for dry passes and for wet ones, because their weights are applied only at the end. */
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

/** A stretch of the array of sums. */
export interface Sums {
  readonly start: number;
  readonly length: number;
}

/** A stretch of the array of counts, as a checkpoint lists it. A name reads like `slopes/0/rising/wet`, with the link second. */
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
  /** The row of peaks that follows those of the bands of elevation, and is for the whole pass. */
  readonly wholePassRow: number;
  /** For each link, what the `layout` of each measure returned, by the measure's id. */
  readonly links: readonly Readonly<Record<string, unknown>>[];
}

export interface Shape {
  /** By default the bins of levels, whose edges are `binEdges`. "count" is one number for each row, padded to a chunk. */
  readonly bins?: number | "count";
  /** By default 1. "bands" is a row for each band of elevation. */
  readonly rows?: number | "bands";
  /** Must be true if a comparison is to resample figures from it. */
  readonly isCompared?: boolean;
}

/** Gives a measure room for its numbers. A name must keep its meaning and its shape for good, since shards store it. */
export interface Room {
  histograms(name: string, shape?: Shape): Histograms;
  tally(name: string, shape?: Shape): Tally;
  sums(name: string, length: number): Sums;
}

/** The id of the measure that a histogram or a stretch of sums belongs to. */
export function measureOf({ name }: { readonly name: string }): string {
  return name.slice(0, name.indexOf("/"));
}
