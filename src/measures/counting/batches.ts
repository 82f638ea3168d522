// A campaign's passes are divided, in order, into up to 64 batches. Passes are independent, so batches are too, and the
// scatter between batches gives the confidence intervals. The division depends only on the number of passes.

import { intervalOf } from "../../base/numerics/arrays.js";

const MAX_BATCHES = 64;

export function batchCount(passes: number): number {
  return Math.min(passes, MAX_BATCHES);
}

export function batchOf(pass: number, passes: number): number {
  return Math.floor((pass * batchCount(passes)) / passes);
}

/** The non-zero values of an array, and their indices in rising order. */
export interface Sparse {
  readonly indices: Uint32Array;
  readonly values: Float64Array;
}

export interface StoredBatch extends Sparse {
  readonly batch: number;
}

function pick(all: Float64Array, indices: Uint32Array): Sparse {
  const values = new Float64Array(indices.length);
  for (let i = 0; i < indices.length; i++) values[i] = all[indices[i] as number] as number;
  return { indices, values };
}

/** Each batch's counts, summed over each chunk of bins. Most are zero, so only the selected batch is held in full. */
export class BatchSums {
  private readonly stored: StoredBatch[] = [];
  private readonly open: Float64Array;
  /** The indices at which `open`, the selected batch's sums, is not zero. */
  private readonly filled: Uint32Array;
  private filledCount = 0;
  private openBatch = 0;

  constructor(
    readonly batches: number,
    chunks: number,
  ) {
    this.open = new Float64Array(chunks);
    this.filled = new Uint32Array(chunks);
  }

  /** Chooses the batch that `add` adds to. */
  select(batch: number): void {
    if (batch !== this.openBatch) this.store();
    this.openBatch = batch;
  }

  /** `sum` must not be zero. */
  add(chunk: number, sum: number): void {
    const before = this.open[chunk] as number;
    if (before === 0) this.filled[this.filledCount++] = chunk;
    this.open[chunk] = before + sum;
  }

  /**
   * Adds the weighted sums of the chunks from `first` on to `table`, which has a row per chunk and a column per batch.
   */
  addTo(table: Float64Array, first: number, weight: number): void {
    this.store();
    const end = first + table.length / this.batches;
    for (const { batch, indices: chunks, values: sums } of this.stored) {
      for (let i = intervalOf(chunks, first); i < chunks.length && (chunks[i] as number) < end; i++) {
        const cell = ((chunks[i] as number) - first) * this.batches + batch;
        if (cell >= 0) table[cell] = (table[cell] as number) + weight * (sums[i] as number);
      }
    }
  }

  state(): StoredBatch[] {
    return this.filledCount === 0 ? [...this.stored] : [...this.stored, this.openSparse()];
  }

  private openSparse(): StoredBatch {
    return { batch: this.openBatch, ...pick(this.open, this.filled.slice(0, this.filledCount).sort()) };
  }

  private store(): void {
    if (this.filledCount === 0) return;
    this.stored.push(this.openSparse());
    this.open.fill(0);
    this.filledCount = 0;
  }
}
