// The region of WASM memory that holds a thread's histograms and sums, and the packing of them for the main thread.

import { RAD_PER_DEG } from "../base/numerics/angles.js";
import { at } from "../base/numerics/arrays.js";
import type { Kernels } from "./kernels.js";

const COUNT_BYTES = Uint32Array.BYTES_PER_ELEMENT;
const SUM_BYTES = Float64Array.BYTES_PER_ELEMENT;

/** Exceeds float32's error in a sine, so that a fixed path exactly on a border falls in the band above it. */
const BORDER_SLACK = 3e-7;

/** Most counts are zero, so the array of counts is cut into small chunks, and only the non-zero chunks are sent. */
export interface Chunking {
  /** The number of counts in a chunk. Every histogram is a whole number of chunks. */
  readonly chunkCounts: number;
  /** The 32-bit words that a chunk takes when it is packed. */
  readonly packedChunkWords: number;
}

/** Reads what `takeCounts` returns. `use` gets each chunk's number, and the index in `packed` of its first count. */
export function eachChunk(
  packed: Uint32Array,
  { packedChunkWords }: Chunking,
  use: (chunk: number, start: number) => void,
): void {
  for (let word = 0; word < packed.length; word += packedChunkWords) use(packed[word] as number, word + 1);
}

/** Tells the kernels where the bands of elevation meet. `bandEdgesDeg` runs from the mask to 90°. */
export function loadBands(kernels: Kernels, bandEdgesDeg: readonly number[]): void {
  for (const borderDeg of bandEdgesDeg.slice(1, -1)) {
    kernels.addBandBorder(Math.sin(borderDeg * RAD_PER_DEG) - BORDER_SLACK);
  }
}

/** A thread's accumulators: one array of integer counts, which holds every histogram, and one of float64 sums. */
export class CountMemory {
  private readonly chunks: number;
  private readonly countsAddress: number;
  private readonly packedAddress: number;
  private readonly sumsAddress: number;
  private hasSums = false;

  constructor(
    private readonly kernels: Kernels,
    private readonly size: Chunking & { readonly countLength: number; readonly sumLength: number },
  ) {
    this.chunks = size.countLength / size.chunkCounts;
    this.countsAddress = kernels.allocate(size.countLength * COUNT_BYTES);
    this.packedAddress = kernels.allocate(this.chunks * size.packedChunkWords * COUNT_BYTES);
    this.sumsAddress = kernels.allocate(size.sumLength * SUM_BYTES);
  }

  countAddress(index: number): number {
    return this.countsAddress + index * COUNT_BYTES;
  }

  /** Returns the address of a sum for a kernel to add to, and notes that `takeSums` now has sums to copy. */
  openSums(index: number): number {
    this.hasSums = true;
    return this.sumsAddress + index * SUM_BYTES;
  }

  addToSum(index: number, value: number): void {
    const sum = new Float64Array(this.kernels.memory.buffer, this.openSums(index), 1);
    sum[0] = at(sum, 0) + value;
  }

  /** Packs the non-zero chunks, and zeroes the counts. The result is a view that is valid until the next pass. */
  takeCounts(): Uint32Array {
    const words = this.kernels.packCounts(this.countsAddress, this.chunks, this.packedAddress);
    return new Uint32Array(this.kernels.memory.buffer, this.packedAddress, words);
  }

  /** Copies the sums, and zeroes them. The copy is empty if nothing has been added since the last call. */
  takeSums(): Float64Array {
    const live = new Float64Array(this.kernels.memory.buffer, this.sumsAddress, this.hasSums ? this.size.sumLength : 0);
    const sums = live.slice();
    live.fill(0);
    this.hasSums = false;
    return sums;
  }
}
