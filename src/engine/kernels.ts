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

/** Each instance has a memory of its own. That may grow in any call, which empties the views made of it before. */
export function instantiateKernels(module: WebAssembly.Module): Kernels {
  let kernels: Kernels | undefined;
  // Only the checked build, which the tests use, imports this.
  const abort = (message: number, file: number, line: number): never => {
    throw kernels
      ? failedCheck(kernels.memory, message, file, line)
      : new Error("A check failed as the kernels started.");
  };
  // V8 keeps the exports in a dictionary. From a plain copy it can call them directly.
  kernels = { ...new WebAssembly.Instance(module, { env: { abort } }).exports } as unknown as Kernels;
  return kernels;
}
