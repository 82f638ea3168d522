/** The exports of assembly/index.ts, as its compiler declares them. Addresses are bytes into `memory`. */
export type Kernels = typeof import("../../build/kernels.js");

/** Each instance has a memory of its own. That may grow in any call, which empties the views made of it before. */
export function instantiateKernels(module: WebAssembly.Module): Kernels {
  // V8 keeps the exports in a dictionary. From a plain copy it can call them directly.
  return { ...new WebAssembly.Instance(module).exports } as unknown as Kernels;
}
