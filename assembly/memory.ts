// Memory is never freed: an instance serves one campaign, and its buffers soon reach their final size.
// The checked build puts guard zones round each buffer: see checked/bounds.ts.

import { allocateGuarded, guardedBytes, moveGuarded, setBounds } from "./checked/bounds";
import { CHECKED } from "./checked/flag";

/** Returns the address of so many zeroed bytes, aligned for vectors. */
export function allocate(bytes: usize): usize {
  return CHECKED ? allocateGuarded(bytes) : heap.alloc(bytes);
}

/** The distance from one buffer to the next, where several of this size share an allocation. */
export function strideOf(bytes: usize): usize {
  return CHECKED ? guardedBytes(bytes) : bytes;
}

/** A buffer that grows on demand and keeps its contents. */
export class Scratch {
  start: usize = allocate(0);
  private capacity: usize = 0;

  /** Makes the first `bytes` usable, and no more, until the next call. It may change `start`. */
  @inline reserve(bytes: usize): void {
    if (CHECKED) this.reserveGuarded(bytes);
    else if (bytes > this.capacity) {
      this.capacity = 2 * bytes;
      this.start = heap.realloc(this.start, this.capacity);
    }
  }

  private reserveGuarded(bytes: usize): void {
    if (bytes > this.capacity) {
      this.start = moveGuarded(this.start, this.capacity, 2 * bytes);
      this.capacity = 2 * bytes;
    }
    setBounds(this.start, this.capacity, bytes);
  }
}
