import { readFile } from "node:fs/promises";
import { packageFile } from "../package.js";

let compiled: Promise<WebAssembly.Module> | undefined;

/** Reads and compiles the kernels, once in a process. The module can be sent to other threads. */
export function compileKernels(): Promise<WebAssembly.Module> {
  compiled ??= readFile(packageFile("build/kernels.wasm")).then((bytes) => WebAssembly.compile(bytes));
  return compiled;
}

/**
 * For tests: makes `compileKernels` return another build of the kernels. Returns a function that undoes this.
 * @internal
 */
export function substituteKernels(module: WebAssembly.Module): () => void {
  const before = compiled;
  compiled = Promise.resolve(module);
  return () => {
    compiled = before;
  };
}
