#!/usr/bin/env node
// Starts program.ts from its bundle.

import { createRequire } from "node:module";
import type bundle from "../run/launch/bundle.cjs";

// Importing CommonJS would first start a parser to look for its exports.
(createRequire(import.meta.url)("../run/launch/bundle.cjs") as typeof bundle).load("program.cjs");
