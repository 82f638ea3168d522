// Memory is never freed: an instance serves one campaign, and its buffers soon reach their final size.

/** Zeroed bytes, aligned for vectors. */
export function allocate(bytes: usize): usize {
  return heap.alloc(bytes);
}

/** A buffer that grows on demand and keeps its contents. */
export class Scratch {
  start: usize = heap.alloc(0);
  private capacity: usize = 0;

  @inline reserve(bytes: usize): void {
    if (bytes > this.capacity) {
      this.capacity = 2 * bytes;
      this.start = heap.realloc(this.start, this.capacity);
    }
  }
}
