import { readFile } from "node:fs/promises";
import { packageFile } from "../package.js";

let compiled: Promise<WebAssembly.Module> | undefined;

/** Reads and compiles the kernels, once in a process. The module can be sent to other threads. */
export function compileKernels(): Promise<WebAssembly.Module> {
  compiled ??= readFile(packageFile("build/kernels.wasm")).then((bytes) => WebAssembly.compile(bytes));
  return compiled;
}
