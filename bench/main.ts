// `npm run bench` runs every benchmark, and `npm run bench -- NAME...` the named ones. Run it on an idle machine.

import { mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { benchCampaigns } from "./campaigns.js";
import { benchChecksums } from "./checksums.js";
import { benchElements } from "./elements.js";
import { benchExport } from "./export.js";
import { benchFeatures } from "./features.js";
import { benchKernels } from "./kernels.js";
import { benchLongRuns } from "./long-runs.js";
import { benchPasses } from "./passes.js";
import { benchScaling } from "./scaling.js";
import { benchVariants } from "./variants.js";

const BENCHMARKS = new Map<string, (scratch: string) => void | Promise<void>>([
  ["kernels", benchKernels],
  ["passes", benchPasses],
  ["campaigns", benchCampaigns],
  ["variants", benchVariants],
  ["features", benchFeatures],
  ["scaling", benchScaling],
  ["elements", benchElements],
  ["long-runs", benchLongRuns],
  ["export", benchExport],
  ["checksums", benchChecksums],
]);

console.log(`${cpus()[0]?.model}, ${availableParallelism()} cores, Node ${process.version}`);
const scratch = mkdtempSync(join(tmpdir(), "leofade-bench-"));
try {
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : BENCHMARKS.keys()) {
    const benchmark = BENCHMARKS.get(name);
    if (!benchmark) throw new Error(`There is no part "${name}". Use one of: ${[...BENCHMARKS.keys()].join(", ")}.`);
    await benchmark(scratch);
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
