import { readFile } from "node:fs/promises";
import { packageFile } from "../package.js";
import { addressLimitBytes, hasGuardRegions } from "./address-space.js";
import { withImportedMemory } from "./import-memory.js";

let compiled: Promise<WebAssembly.Module> | undefined;

/** Under a limit on the address space, each memory gets a fixed size. With guard regions, that would save nothing. */
function compile(bytes: Uint8Array<ArrayBuffer>): Promise<WebAssembly.Module> {
  const hasFixedMemory = addressLimitBytes() !== undefined && !hasGuardRegions();
  return WebAssembly.compile(hasFixedMemory ? withImportedMemory(bytes) : bytes);
}

/** Reads and compiles the kernels, once in a process. The module can be sent to other threads. */
export function compileKernels(): Promise<WebAssembly.Module> {
  compiled ??= readFile(packageFile("build/kernels.wasm")).then(compile);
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
