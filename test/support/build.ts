// Vitest's global set-up. Tests use dist/, the workers' bundle and the WASM, so those are built first if out of date.

import { spawnSync } from "node:child_process";
import { statSync, utimesSync } from "node:fs";
import { fileURLToPath } from "node:url";
import type { TestProject } from "vitest/node";

const SETUP = new URL("../../scripts/setup.js", import.meta.url);
/** setup.js builds if a source is newer than this file. */
const STAMP = new URL("../../build/built", import.meta.url);

/** True if it succeeded. It is synchronous, so two projects can never build at once. */
function build(): boolean {
  const start = new Date();
  if (spawnSync(process.execPath, [fileURLToPath(SETUP)], { stdio: "inherit" }).status !== 0) return false;
  // The stamp is moved back to the build's start, so that a file saved during the build counts as newer.
  if (statSync(STAMP).mtime > start) utimesSync(STAMP, start, start);
  return true;
}

export default function setup(project: TestProject): void {
  if (!build()) throw new Error("The build failed, so no test was run.");
  // Throwing here would end watch mode. A failed build has removed the old bundle, so tests that need it fail.
  project.onTestsRerun(() => void build());
}
