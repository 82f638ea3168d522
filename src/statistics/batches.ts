// A campaign's passes are dealt into batches, in order. Passes are independent, so batches are too, and their scatter
// gives the confidence intervals. Their borders depend on the number of passes alone.

import { intervalOf } from "../numerics/arrays.js";

const MAX_BATCHES = 64;

export function batchCount(passes: number): number {
  return Math.min(passes, MAX_BATCHES);
}

export function batchOf(pass: number, passes: number): number {
  return Math.floor((pass * batchCount(passes)) / passes);
}

/** Each batch's counts, summed over each chunk of bins. Most are zero, so only the batch in hand is held in full. */
export class BatchSums {
  private readonly stored: { batch: number; chunks: Uint32Array; sums: Float64Array }[] = [];
  private readonly open: Float64Array;
  private readonly filled: Uint32Array;
  private openBatch: number | undefined;

  constructor(
    readonly batches: number,
    chunks: number,
  ) {
    this.open = new Float64Array(chunks);
    this.filled = new Uint32Array(chunks);
  }

  /** The sums to add to, until another batch is asked for. */
  of(batch: number): Float64Array {
    if (batch !== this.openBatch) this.store();
    this.openBatch = batch;
    return this.open;
  }

  /** Adds the weighted sums of the chunks from `first` on to `table`, which has a row a chunk and a column a batch. */
  addTo(table: Float64Array, first: number, weight: number): void {
    this.store();
    const end = first + table.length / this.batches;
    for (const { batch, chunks, sums } of this.stored) {
      for (let i = intervalOf(chunks, first); i < chunks.length && (chunks[i] as number) < end; i++) {
        const cell = ((chunks[i] as number) - first) * this.batches + batch;
        if (cell >= 0) table[cell] = (table[cell] as number) + weight * (sums[i] as number);
      }
    }
  }

  private store(): void {
    const { open, filled, openBatch } = this;
    if (openBatch === undefined) return;
    let count = 0;
    for (let chunk = 0; chunk < open.length; chunk++) {
      if (open[chunk] === 0) continue;
      // No sum moves up, so the array can be packed in place.
      open[count] = open[chunk] as number;
      filled[count++] = chunk;
    }
    this.stored.push({ batch: openBatch, chunks: filled.slice(0, count), sums: open.slice(0, count) });
    open.fill(0);
    this.openBatch = undefined;
  }
}
