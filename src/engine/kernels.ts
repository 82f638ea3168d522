import { readFile } from "node:fs/promises";
import { packageFile } from "../package.js";

/** The exports of assembly/index.ts, as its compiler declares them. Addresses are bytes into `memory`. */
export type Kernels = typeof import("../../build/kernels.js");

let compiled: Promise<WebAssembly.Module> | undefined;

export function compileKernels(): Promise<WebAssembly.Module> {
  compiled ??= readFile(packageFile("build/kernels.wasm")).then((bytes) => WebAssembly.compile(bytes));
  return compiled;
}

/** Each instance has a memory of its own. That may grow in any call, which empties the views made of it before. */
export function instantiateKernels(module: WebAssembly.Module): Kernels {
  // V8 keeps the exports in a dictionary. From a plain copy it can call them directly.
  return { ...new WebAssembly.Instance(module).exports } as unknown as Kernels;
}
