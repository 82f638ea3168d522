// Runs before each test file. The other modules are loaded once for all the files of a worker.

import { join } from "node:path";
import { afterAll, expect } from "vitest";
import { removeScratchFolders, scratchFolder } from "./helpers.js";

// No test may read or write the developer's own cache of maps.
process.env.LEOFADE_MAPS = join(scratchFolder(), "no-maps");

/** A fast path for `toEqual` on long columns. Any other case, a mismatch included, is left to vitest. */
function areIdenticalArrays(a, b) {
  if (!Array.isArray(a) || !Array.isArray(b) || a.length !== b.length || a.length < 100) return undefined;
  for (let i = 0; i < a.length; i++) if (!Object.is(a[i], b[i])) return undefined;
  return true;
}

// Testers outlive a test file, as modules do.
if (!globalThis.hasArrayTester) expect.addEqualityTesters([areIdenticalArrays]);
globalThis.hasArrayTester = true;

afterAll(removeScratchFolders);
