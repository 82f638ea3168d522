// The one reader of what the kernel `packCounts` writes.

import type { TallyPlan } from "./tally-plan.js";

/** Hands over each chunk's number, and the place in `packed` at which its counts begin. */
export function eachChunk(
  packed: Uint32Array,
  { packedChunkWords }: TallyPlan,
  use: (chunk: number, start: number) => void,
): void {
  for (let word = 0; word < packed.length; word += packedChunkWords) use(packed[word] as number, word + 1);
}
