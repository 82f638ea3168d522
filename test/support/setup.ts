// Runs before each test file. The other modules are loaded once for all the files of a worker.

import { join } from "node:path";
import { afterAll } from "vitest";
import { removeScratchFolders, scratchFolder } from "./helpers.js";

// No test may read or fill the maps of whoever runs it.
process.env.LEOFADE_MAPS = join(scratchFolder(), "no-maps");

afterAll(removeScratchFolders);
