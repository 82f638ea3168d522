// Packs counts for sending to the main thread. Most are zero, so only the chunks that hold a count are sent.

import { CHECKED } from "../checked/flag";

export const CHUNK_COUNTS: i32 = 8;
/** A packed chunk is its number and then its counts. */
export const PACKED_CHUNK_WORDS: i32 = 1 + CHUNK_COUNTS;

/**
 * Moves each chunk that holds a count to `packed`, and leaves zeros behind.
 * Returns how many 32-bit words that took.
 */
export function packCounts(counts: usize, chunks: i32, packed: usize): i32 {
  if (CHECKED) assert(chunks >= 1, "There is no chunk to pack");
  let next = packed;
  let chunk = 0;
  do {
    const address = counts + ((<usize>(chunk * CHUNK_COUNTS)) << 2);
    const low = v128.load(address);
    const high = v128.load(address, 16);
    if (v128.any_true(v128.or(low, high))) {
      store<i32>(next, chunk);
      v128.store(next, low, 4, 4);
      v128.store(next, high, 20, 4);
      v128.store(address, i32x4.splat(0));
      v128.store(address, i32x4.splat(0), 16);
      next += (<usize>PACKED_CHUNK_WORDS) << 2;
    }
  } while (++chunk < chunks);
  return <i32>((next - packed) >> 2);
}
