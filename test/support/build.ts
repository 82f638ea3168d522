// Vitest's global set-up. Tests use dist/, the workers' bundle and the WASM, so those are built first if out of date.

import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import type { TestProject } from "vitest/node";

const SETUP = new URL("../../scripts/setup.js", import.meta.url);

/** True if it succeeded. It is synchronous, so two projects can never build at once. */
function build(): boolean {
  return spawnSync(process.execPath, [fileURLToPath(SETUP)], { stdio: "inherit" }).status === 0;
}

export default function setup(project: TestProject): void {
  if (!build()) throw new Error("The build failed, so no test was run.");
  // Throwing here would end watch mode. A failed build has removed the old bundle, so tests that need it fail.
  project.onTestsRerun(() => void build());
}
