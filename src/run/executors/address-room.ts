// Finds how many threads fit under a limit on the address space. Too many would not fail with an error: V8 aborts the
// whole process if it cannot reserve a thread's heap.

import { freeDeadMemories } from "../../engine/kernel-room.js";
import {
  addressesInUseBytes,
  GUARDED_MEMORY_BYTES,
  hasGuardRegions,
  NO_GUARDS_OPTION,
} from "../../input/address-space.js";

/** V8 would reserve 512 MB in each thread for compiled code, of which a worker makes a few MB. */
export const CODE_RANGE_MB = 32;

/** A thread's code range, stack, heap and sample buffers. */
const THREAD_BYTES = (CODE_RANGE_MB + 64) * 2 ** 20;

/** The C library reserves this for each thread that allocates, unless MALLOC_ARENA_MAX holds it back. */
const ARENA_BYTES = 64 * 2 ** 20;
/** V8 and libuv have four threads each. */
const NODE_THREADS = 8;

/** What the main thread's heap and buffers may still grow by. */
const MAIN_BYTES = 256 * 2 ** 20;

/** About what Node takes for itself. */
const NODE_BYTES = 1.5 * 2 ** 30;

const gigabytes = (bytes: number): string => `${(bytes / 2 ** 30).toFixed(1)} GB`;

function tooLittle(limitBytes: number, neededBytes: number): Error {
  const found = `The address space is limited to ${gigabytes(limitBytes)} (ulimit -v), and this run needs ${gigabytes(neededBytes)}`;
  const cure = hasGuardRegions()
    ? `, as Node reserves up to 10 GB for each WebAssembly memory. Start Node with ${NO_GUARDS_OPTION}, also possible in NODE_OPTIONS, or raise the limit.`
    : ". Raise the limit. On Slurm, --propagate=NONE keeps your shell's limits from the jobs.";
  return new Error(found + cure);
}

/** Refuses, before anything is written, a limit that cannot hold the guarded memories of the main thread and a worker. */
export function checkAddressLimit(limitBytes: number): void {
  const neededBytes = 2 * GUARDED_MEMORY_BYTES + NODE_BYTES;
  if (hasGuardRegions() && limitBytes < neededBytes) throw tooLittle(limitBytes, neededBytes);
}

/** The most threads that fit, if each has a WASM memory of `roomBytes`. Throws if not even one does. */
export function threadsInAddressSpace(limitBytes: number, roomBytes: number): number {
  const threadBytes = THREAD_BYTES + (hasGuardRegions() ? GUARDED_MEMORY_BYTES : roomBytes);
  freeDeadMemories();
  const takenBytes = addressesInUseBytes() + MAIN_BYTES;
  if (takenBytes + threadBytes > limitBytes) throw tooLittle(limitBytes, takenBytes + threadBytes);
  // A thread that gets no arena shares one, so arenas only count against further threads.
  const arenaBytes = Number(process.env.MALLOC_ARENA_MAX) <= 2 ? 0 : ARENA_BYTES;
  return Math.max(Math.floor((limitBytes - takenBytes - NODE_THREADS * arenaBytes) / (threadBytes + arenaBytes)), 1);
}
