// The one reader of what the kernel `packCounts` writes.

/** Hands over each chunk's number, and the place in `packed` at which its counts begin. */
export function eachChunk(packed: Uint32Array, chunkCounts: number, use: (chunk: number, start: number) => void): void {
  for (let word = 0; word < packed.length; word += 1 + chunkCounts) use(packed[word] as number, word + 1);
}
