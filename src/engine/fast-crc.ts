// The CRC-32 of large pieces of data, from the kernel in assembly/checksum.ts.

import type { Kernels } from "./kernels.js";

/** As zlib's: the CRC-32 of `bytes`, continued from that of the bytes before them. */
export type Crc32 = (bytes: Uint8Array, before: number) => number;

/** The bytes that are divided at a time. They stay in the processor's cache between the copy and the division. */
const BLOCK_BYTES = 2 ** 16;

/** Given to zlib as the CRC so far, this starts it from a register of zeros, for which leading zeros do not count. */
const ZERO_REGISTER = 0xffffffff;

export class FastCrc {
  private readonly lagsBytes: readonly number[];
  /** The length of the quotient's tail, which is kept just before the block. */
  private readonly tailBytes: number;
  private readonly blockAddress: number;

  constructor(
    private readonly kernels: Kernels,
    private readonly crc32: Crc32,
  ) {
    this.tailBytes = kernels.FAR_LAG_BYTES.value;
    this.lagsBytes = [0, kernels.NEAR_LAG_BYTES.value, kernels.MIDDLE_LAG_BYTES.value];
    const alignedTailBytes = 64 * Math.ceil(this.tailBytes / 64);
    this.blockAddress = kernels.allocate(alignedTailBytes + BLOCK_BYTES) + alignedTailBytes;
  }

  /** The CRC-32 of the pieces, continued from that of the bytes before them. */
  of(pieces: readonly Uint8Array[], before: number): number {
    const { kernels, tailBytes, blockAddress } = this;
    if (pieces.every(({ length }) => length < tailBytes)) {
      return pieces.reduce((crc, piece) => this.crc32(piece, crc), before);
    }
    const memory = new Uint8Array(kernels.memory.buffer, blockAddress - tailBytes, tailBytes + BLOCK_BYTES);
    memory.fill(0, 0, tailBytes);
    let register = ~before;
    let filled = 0;
    const divide = (): void => {
      // A CRC goes on from an earlier one by adding its register to the first four bytes.
      for (let i = tailBytes; register !== 0; i++, register >>>= 8) memory[i] = (memory[i] as number) ^ register;
      kernels.divideBytes(blockAddress, filled);
      memory.copyWithin(0, filled, filled + tailBytes);
      filled = 0;
    };
    for (const piece of pieces) {
      for (let taken = 0; taken < piece.length; ) {
        const slice = piece.subarray(taken, taken + BLOCK_BYTES - filled);
        memory.set(slice, tailBytes + filled);
        taken += slice.length;
        filled += slice.length;
        if (filled === BLOCK_BYTES) divide();
      }
    }
    if (filled > 0) divide();
    // The remainder is the sum of three copies of the tail, each delayed by a lag and cut to the tail's length. A CRC is
    // linear, apart from zlib's final inversion, and three inversions add up to one.
    const crcs = this.lagsBytes.map((lag) => this.crc32(memory.subarray(0, tailBytes - lag), ZERO_REGISTER));
    return crcs.reduce((sum, crc) => sum ^ crc) >>> 0;
  }
}
