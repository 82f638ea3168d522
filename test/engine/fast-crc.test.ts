import { crc32 } from "node:zlib";
import fc from "fast-check";
import seedrandom from "seedrandom";
import { expect, test } from "vitest";
import { FastCrc } from "../../src/engine/fast-crc.js";
import { instantiateKernels } from "../../src/engine/kernels.js";
import { compileKernels } from "../../src/input/kernel-file.js";

const fast = new FastCrc(instantiateKernels(await compileKernels()), crc32);
const random = seedrandom("crc");
const NOISE = new Uint8Array(Int32Array.from({ length: 50_000 }, () => random.int32()).buffer);

test("a million letters a have their published CRC-32", () => {
  expect(fast.of([Buffer.alloc(1e6, "a")], 0)).toBe(0xdc25bfbc);
});

test("any pieces have zlib's CRC-32, whatever came before them", () => {
  const edges = fc.constantFrom(0, 1, 3, 63, 4017, 4018, 4019, 65_535, 65_536, 65_537, 131_072);
  const piece = fc
    .tuple(fc.nat(999), fc.oneof(edges, fc.nat(150_000)))
    .map(([start, length]) => NOISE.subarray(start, start + length));
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 4 }), fc.integer({ min: 0, max: 2 ** 32 - 1 }), (pieces, before) => {
      expect(fast.of(pieces, before)).toBe(crc32(Buffer.concat(pieces), before));
    }),
    { seed: 1, numRuns: 200 },
  );
});
