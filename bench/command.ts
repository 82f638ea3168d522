// Times the built command from its start to its exit. The two sides of a ratio are measured alternately.

import { spawnSync } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { at } from "../src/base/numerics/arrays.js";
import type { Summary } from "../src/index.js";
import { YARDSTICK_CASE } from "./yardstick.js";

export const ROUNDS = 5;
export const COMMAND = "dist/cli/main.js";

// On Linux a child's maxRSS starts at its parent's size, and VmHWM does not.
const PEAK_KB =
  process.platform === "linux"
    ? "fs.readFileSync('/proc/self/status','utf8').split('VmHWM:')[1].split('kB')[0]"
    : "process.resourceUsage().maxRSS";
const PRINT_PEAK_MEMORY = `data:text/javascript,const fs=process.getBuiltinModule('fs');process.on('exit',()=>console.error(${PEAK_KB}))`;

export function timeCommand(...args: string[]) {
  const startMs = performance.now();
  const child = spawnSync(process.execPath, ["--import", PRINT_PEAK_MEMORY, COMMAND, ...args], {
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  if (child.status !== 0) throw new Error(child.stderr);
  const peakMb = Number(child.stderr.trim().split("\n").at(-1)) / 1024;
  return { seconds: (performance.now() - startMs) / 1000, stdout: child.stdout, peakMb };
}

export function runCommand(scratch: string, linkSeconds: number, threads: number, ...flags: string[]) {
  const [scenario, out] = [join(scratch, "case.json"), join(scratch, "run")];
  rmSync(out, { recursive: true, force: true });
  writeFileSync(scenario, JSON.stringify({ ...YARDSTICK_CASE, campaign: { ...YARDSTICK_CASE.campaign, linkSeconds } }));
  const options = ["--out", out, "--threads", String(threads), "--json", "--quiet", "--no-report", ...flags];
  const args = ["run", scenario, ...options];
  const { seconds, stdout, peakMb } = timeCommand(...args);
  return { args, out, seconds, rate: (JSON.parse(stdout) as Summary).linkSeconds / seconds, peakMb };
}

/** Measures a ratio in several rounds. Prints the median, the range, and the two sides of the median round. */
export function compare(name: string, unit: string, scale: number, measure: (round: number) => [number, number]): void {
  const rounds = Array.from({ length: ROUNDS }, (_, round) => measure(round)).sort(([a, b], [c, d]) => a / b - c / d);
  const ratios = rounds.map(([a, b]) => (a / b).toFixed(2));
  const sides = at(rounds, ROUNDS >> 1).map((side) => (side / scale).toPrecision(3));
  const detail = `(${ratios[0]} to ${ratios.at(-1)}; ${sides.join(" against ")} ${unit})`;
  console.log(`${name.padEnd(54)}${at(ratios, ROUNDS >> 1).padStart(8)}   ${detail}`);
}
