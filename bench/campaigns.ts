// Whole runs of the built command, from its start to its exit. The two sides of a ratio take turns.

import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Summary } from "../src/index.js";
import { at } from "../src/numerics/arrays.js";
import { buildYardstick, YARDSTICK_CASE } from "./yardstick.js";

const ROUNDS = 3;

const PRINT_PEAK_MEMORY = "data:text/javascript,process.on('exit',()=>console.error(process.resourceUsage().maxRSS))";

const PATHS = [
  { name: "800 km", native: ["800"], orbit: "{ type: circular, altitudeKm: 800 }" },
  { name: "200 km", native: ["200"], orbit: "{ type: circular, altitudeKm: 200 }" },
  { name: "fixed at 52°", native: ["geo", "52"], orbit: "{ type: fixed, elevationDeg: 52 }" },
];

function timeCommand(...args: string[]) {
  const startMs = performance.now();
  const child = spawnSync(process.execPath, ["--import", PRINT_PEAK_MEMORY, "dist/cli/main.js", ...args], {
    encoding: "utf8",
  });
  if (child.status !== 0) throw new Error(child.stderr);
  return { seconds: (performance.now() - startMs) / 1000, stdout: child.stdout, stderr: child.stderr };
}

function runCommand(scratch: string, linkSeconds: number, threads: number, ...flags: string[]) {
  const [scenario, out] = [join(scratch, "case.json"), join(scratch, "run")];
  rmSync(out, { recursive: true, force: true });
  writeFileSync(scenario, JSON.stringify({ ...YARDSTICK_CASE, campaign: { ...YARDSTICK_CASE.campaign, linkSeconds } }));
  const options = ["--out", out, "--threads", String(threads), "--json", "--quiet", "--no-report", ...flags];
  const { seconds, stdout, stderr } = timeCommand("run", scenario, ...options);
  return { out, rate: (JSON.parse(stdout) as Summary).linkSeconds / seconds, peakMb: Number(stderr) / 1024 };
}

/** Prints the median of the ratios, then their range and that round's two sides. */
function compare(name: string, unit: string, scale: number, measure: () => [number, number]): void {
  const rounds = Array.from({ length: ROUNDS }, measure).sort(([a, b], [c, d]) => a / b - c / d);
  const ratios = rounds.map(([a, b]) => (a / b).toFixed(2));
  const sides = at(rounds, ROUNDS >> 1).map((side) => (side / scale).toPrecision(3));
  const detail = `(${ratios[0]} to ${ratios.at(-1)}; ${sides.join(" against ")} ${unit})`;
  console.log(`${name.padEnd(50)}${at(ratios, ROUNDS >> 1).padStart(8)}   ${detail}`);
}

export function benchCampaigns(): void {
  const scratch = mkdtempSync(join(tmpdir(), "leofade-bench-"));
  const run = runCommand.bind(undefined, scratch);
  const compareRates = (name: string, measure: () => [number, number]): void =>
    compare(name, "million link s/s", 1e6, measure);
  try {
    console.log(`\nWhole campaigns: median of ${ROUNDS} rounds`);
    const yardstick = buildYardstick(scratch);
    if (yardstick) {
      for (const { name, native, orbit } of PATHS) {
        compareRates(`One thread against native C, ${name}, 7e7 s`, () => [
          run(7e7, 1, "--no-samples", "--set", `orbit=${orbit}`).rate,
          yardstick(7e7, native),
        ]);
      }
    } else {
      console.log("Skipped the native yardstick: it needs LEOFADE_REFERENCE_DIR and a C compiler.");
    }
    compareRates("Two threads against one, 1e8 s", () => [
      run(1e8, 2, "--no-samples").rate,
      run(1e8, 1, "--no-samples").rate,
    ]);
    compareRates("Writing every column against none, 3.6e7 s", () => [
      run(3.6e7, 1).rate,
      run(3.6e7, 1, "--no-samples").rate,
    ]);
    compare("Peak memory, two threads, 3.6e7 s against 3.6e6 s", "MB", 1, () => [
      run(3.6e7, 2).peakMb,
      run(3.6e6, 2).peakMb,
    ]);
    compare("The same without samples, 3e8 s against 3e7 s", "MB", 1, () => [
      run(3e8, 2, "--no-samples").peakMb,
      run(3e7, 2, "--no-samples").peakMb,
    ]);
    const reportSeconds = (linkSeconds: number): number =>
      timeCommand("report", run(linkSeconds, 2, "--no-samples").out).seconds;
    compare("Time of the report, 1e8 s against 1e6 s", "s", 1, () => [reportSeconds(1e8), reportSeconds(1e6)]);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
