// Starts run/executors/worker.ts from its bundle.

import bundle = require("./bundle.cjs");

export = (bundle.load("worker.cjs") as { default: unknown }).default;
