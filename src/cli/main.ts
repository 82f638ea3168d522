#!/usr/bin/env node
// The `leofade` executable. It runs program.ts from the bundle.

import { createRequire } from "node:module";
import type bundle from "../run/launch/bundle.cjs";
import type * as program from "./program.js";

// `require` starts sooner than `import`, which would first parse the CommonJS file to find its exports.
const { load } = createRequire(import.meta.url)("../run/launch/bundle.cjs") as typeof bundle;
void (load("program.cjs") as typeof program).runAsProcess(process.argv.slice(2));
