// Times exports and `openRun`, on a small run and on one ten times as large. V8 lets about 64 MB of used record batches
// build up before it frees them, and the small run ends before it reaches that level.

import { execFileSync } from "node:child_process";
import { renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { median } from "../src/base/numerics/arrays.js";
import { FORMATS } from "../src/output/export/options.js";
import { runCommand, timeCommand } from "./command.js";

const ROUNDS = 3;

/** Link seconds, which at 1 Hz are also rows. Both runs and the larger run's CSV take under 3 GB together. */
const [SMALL_S, LARGE_S] = [1.1e6, 1.1e7];

interface Cost {
  readonly seconds: number;
  readonly peakMb: number;
}

interface Made {
  readonly folder: string;
  readonly rows: number;
}

// A script for a child process. Its maxRSS could start at the parent's size, so it reads its memory after each record
// batch.
const READ_SAMPLES = `
  import { openRun } from "./dist/index.js";
  let peak = 0;
  for await (const _ of (await openRun(process.argv[1])).samples()) peak = Math.max(peak, process.memoryUsage.rss());
  console.log(JSON.stringify({ seconds: process.uptime(), peakMb: peak / 2 ** 20 }));`;

function timeReading(folder: string): Cost {
  const args = ["--input-type=module", "--eval", READ_SAMPLES, folder];
  return JSON.parse(execFileSync(process.execPath, args, { encoding: "utf8" })) as Cost;
}

function makeRun(scratch: string, linkSeconds: number): Made {
  const { out, rate, seconds } = runCommand(scratch, linkSeconds, 2);
  const folder = join(scratch, `export-${linkSeconds}`);
  renameSync(out, folder);
  return { folder, rows: rate * seconds };
}

function report(name: string, small: Made, large: Made, measure: (folder: string) => Cost): void {
  const rounds = Array.from({ length: ROUNDS }, () => ({ small: measure(small.folder), large: measure(large.folder) }));
  const figures = (size: "small" | "large", { rows }: Made): { rate: number; mb: number } => ({
    rate: rows / 1e6 / median(rounds.map((round) => round[size].seconds)),
    mb: median(rounds.map((round) => round[size].peakMb)),
  });
  const [few, many] = [figures("small", small), figures("large", large)];
  const sides = (key: "rate" | "mb"): string =>
    `${(many[key] / few[key]).toFixed(2).padStart(6)} (${many[key].toPrecision(3)} against ${few[key].toPrecision(3)}`;
  console.log(`${name.padEnd(10)}memory${sides("mb")} MB)   rate${sides("rate")} million rows/s)`);
}

export function benchExport(scratch: string): void {
  const [small, large] = [makeRun(scratch, SMALL_S), makeRun(scratch, LARGE_S)];
  const out = join(scratch, "exported");
  console.log(`\nExports of ${LARGE_S.toExponential()} rows against ${SMALL_S.toExponential()}, start-up included`);
  console.log(`Medians of ${ROUNDS} rounds`);
  report("openRun", small, large, timeReading);
  for (const format of FORMATS) {
    report(format, small, large, (folder) => {
      const cost = timeCommand("export", folder, "--format", format, "--out", out, "--quiet");
      rmSync(out);
      return cost;
    });
  }
  for (const { folder } of [small, large]) rmSync(folder, { recursive: true });
}
