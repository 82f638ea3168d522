// Times the checksum of a run's samples beside the run itself, and `leofade verify`.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { crc32 } from "node:zlib";
import { at } from "../src/base/numerics/arrays.js";
import { FastCrc } from "../src/engine/fast-crc.js";
import { instantiateKernels } from "../src/engine/kernels.js";
import { compileKernels } from "../src/input/kernel-file.js";
import { compare, ROUNDS, runCommand, timeCommand } from "./command.js";

const LINK_SECONDS = 2e7;
/** The bytes of a record batch with the usual columns, which is what a thread takes the checksum of at a time. */
const RECORD_BATCH_BYTES = 73 * 2 ** 16;

/** The seconds that `crcOf` takes for as many bytes as the run's samples have. */
function secondsFor(out: string, crcOf: (bytes: Uint8Array) => number): number {
  const samples = join(out, "samples");
  const names = readdirSync(samples);
  const part = readFileSync(join(samples, at(names, 0)));
  const bytes = part.subarray(0, RECORD_BATCH_BYTES);
  const startMs = performance.now();
  for (let done = 0; done < names.length * part.length; done += bytes.length) crcOf(bytes);
  return (performance.now() - startMs) / 1000;
}

export async function benchChecksums(scratch: string): Promise<void> {
  const fastCrc = new FastCrc(instantiateKernels(await compileKernels()), crc32);
  const byKernel = (bytes: Uint8Array): number => fastCrc.of([bytes], 0);
  console.log(`\nChecksums, in a run of ${LINK_SECONDS / 1e6} million link s with samples: median of ${ROUNDS} rounds`);
  let out = "";
  for (const threads of [1, 2]) {
    compare(`Their time, as % of the run's, ${threads} thread(s)`, "s × 100 and s", 1, () => {
      const run = runCommand(scratch, LINK_SECONDS, threads);
      out = run.out;
      return [(100 * secondsFor(out, byKernel)) / threads, run.seconds];
    });
  }
  compare("Time of zlib's CRC-32 against the kernel's", "s", 1, () => [
    secondsFor(out, (bytes) => crc32(bytes)),
    secondsFor(out, byKernel),
  ]);
  compare("Time of verify against the run's, two threads", "s", 1, () => {
    const run = runCommand(scratch, LINK_SECONDS, 2);
    return [timeCommand("verify", run.out).seconds, run.seconds];
  });
}
