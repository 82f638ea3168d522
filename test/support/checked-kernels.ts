// A setup file for vitest, which runs before each test file of the project `checked`. It makes `compileKernels` return
// the checked build, with its assertions and bounds checks. Pool workers are sent that module, so they use it too.
// A test that starts the command in another process still gets the release build.

import { execFileSync } from "node:child_process";
import { createHash, randomUUID } from "node:crypto";
import { existsSync, readdirSync, readFileSync, renameSync, statSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { afterAll } from "vitest";
import { substituteKernels } from "../../src/input/kernel-file.js";

const WASM = "build/kernels-checked.wasm";
/** Holds the hash of the sources that `WASM` was built from. */
const STAMP = "build/kernels-checked.sha256";

function hashOfSources() {
  const kernels = readdirSync("assembly", { recursive: true }).map((name) => join("assembly", name));
  const hash = createHash("sha256");
  for (const path of [...kernels.sort(), "asconfig.json", "node_modules/assemblyscript/package.json"]) {
    if (statSync(path).isFile()) hash.update(`${path}\0`).update(readFileSync(path));
  }
  return hash.digest("hex");
}

function buildIfStale() {
  const hash = hashOfSources();
  if (existsSync(WASM) && existsSync(STAMP) && readFileSync(STAMP, "utf8") === hash) return;
  // Another of vitest's workers may be building too, so the file takes its name only when it is whole.
  const partial = `${WASM}.${randomUUID()}.wasm`;
  // The compiler finds the target's transform only if the base folder is absolute.
  const args = ["--target", "checked", "--baseDir", resolve("."), "--outFile", partial];
  execFileSync(process.execPath, ["node_modules/assemblyscript/bin/asc.js", ...args]);
  renameSync(partial, WASM);
  writeFileSync(STAMP, hash);
}

buildIfStale();
// Modules outlive a test file, because the tests are not isolated. So the choice is undone after each file.
afterAll(substituteKernels(await WebAssembly.compile(readFileSync(WASM))));
