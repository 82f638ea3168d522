// Runs before each test file. The other modules are loaded once for all the files of a worker.

import { afterAll } from "vitest";
import { removeScratchFolders } from "./helpers.js";

afterAll(removeScratchFolders);
