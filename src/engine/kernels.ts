import { freeDeadMemories, LEAST_ROOM_BYTES } from "./kernel-room.js";

/** The exports of assembly/index.ts, as its compiler declares them. Addresses are bytes into `memory`. */
export type Kernels = typeof import("../../build/kernels.js");

/** Reads an AssemblyScript string, which is UTF-16 and has its length in bytes just before it. */
function stringAt({ buffer }: WebAssembly.Memory, address: number): string {
  const bytes = new DataView(buffer).getUint32(address - 4, true);
  return new TextDecoder("utf-16le").decode(new Uint8Array(buffer, address, bytes));
}

/** The error for a failed check. It names the kernels on the stack, as a bounds check has no line of its own. */
function failedCheck(memory: WebAssembly.Memory, message: number, file: number, line: number): Error {
  const callers = new Error().stack?.match(/(?<=at )assembly\/(?!checked\/)\S+/g) ?? [];
  const places = [...(file ? [`${stringAt(memory, file)}:${line}`] : []), ...callers];
  return new Error(`${message ? stringAt(memory, message) : "An assertion failed"}, in ${places.join(", from ")}.`);
}

const PAGE_BYTES = 2 ** 16;
const MOST_PAGES = 2 ** 16;

let hasMadeMemory = false;

function fixedMemory(bytes: number): WebAssembly.Memory {
  // Dead memories would otherwise fill the address space, and leave none for the heap or for other threads.
  if (hasMadeMemory) freeDeadMemories();
  hasMadeMemory = true;
  const pages = Math.min(Math.ceil(bytes / PAGE_BYTES), MOST_PAGES - 1);
  return new WebAssembly.Memory({ initial: pages, maximum: pages });
}

function noMemory(fixedBytes: number | undefined, cause: RangeError): Error {
  const message =
    fixedBytes === undefined
      ? "Node cannot reserve the address space, up to 10 GB, that it takes for each WebAssembly memory. The usual cause is a limit on it (ulimit -v). Start Node with --disable-wasm-trap-handler, also possible in NODE_OPTIONS, or raise the limit."
      : `The limit on the address space (ulimit -v) leaves no room for the ${Math.ceil(fixedBytes / 1e6)} MB that the simulation needs. Raise the limit, or lower campaign.sampleRateHz.`;
  return new Error(message, { cause });
}

/**
 * Each instance has a memory of its own. That may grow in any call, which empties the views made of it before. If the
 * module imports its memory, that has `roomBytes` and cannot grow: see kernel-room.ts.
 */
export function instantiateKernels(module: WebAssembly.Module, roomBytes = LEAST_ROOM_BYTES): Kernels {
  let kernels: Kernels | undefined;
  // Only the checked build, which the tests use, imports this.
  const abort = (message: number, file: number, line: number): never => {
    throw kernels
      ? failedCheck(kernels.memory, message, file, line)
      : new Error("A check failed as the kernels started.");
  };
  const fixedBytes = WebAssembly.Module.imports(module).some(({ kind }) => kind === "memory") ? roomBytes : undefined;
  try {
    const env = { abort, ...(fixedBytes && { memory: fixedMemory(fixedBytes) }) };
    // V8 keeps the exports in a dictionary. From a plain copy it can call them directly.
    kernels = { ...new WebAssembly.Instance(module, { env }).exports } as unknown as Kernels;
  } catch (error) {
    throw error instanceof RangeError ? noMemory(fixedBytes, error) : error;
  }
  return kernels;
}
