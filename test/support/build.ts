// Vitest's global set-up. Tests use dist/, the workers' bundle and the WASM, so those are built first if out of date.

import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import type { TestProject } from "vitest/node";

const SETUP = fileURLToPath(new URL("../../scripts/setup.js", import.meta.url));

/** It is synchronous, so two projects can never build at once. With nothing to do, it takes a tenth of a second. */
function build(): void {
  const { status } = spawnSync(process.execPath, [SETUP], { stdio: "inherit" });
  if (status !== 0) throw new Error("The build failed, so no test was run.");
}

export default function setup(project: TestProject): void {
  build();
  project.onTestsRerun(build);
}
