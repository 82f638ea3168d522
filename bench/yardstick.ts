// The native yardstick: one thread of vectorised C, kept with the reference data and compiled for this machine.

import { execFileSync, spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import type { ScenarioInput } from "../src/index.js";
import { REFERENCE_FOLDER } from "../test/support/reference-data.js";

/** What the yardstick simulates. */
export const YARDSTICK_CASE: ScenarioInput = {
  station: { site: "tampa" },
  orbit: { type: "circular", altitudeKm: 800, inclinationDeg: 90 },
  links: [{ frequencyGhz: 27.5 }],
  campaign: { weather: "rain" },
};

const FOLDER = join(REFERENCE_FOLDER, "baseline");

/** Runs the C program, and returns its samples per second. `path` is an altitude in km, or "geo" and an elevation. */
export type Yardstick = (linkSeconds: number, path: readonly string[]) => number;

/** Compiles the yardstick. Returns undefined if its source or a C compiler is missing. */
export function buildYardstick(scratch: string): Yardstick | undefined {
  const [source, program] = [join(FOLDER, "native.c"), join(scratch, "native")];
  const compiles = (...flags: string[]): boolean =>
    spawnSync("cc", ["-O3", "-march=native", "-ffast-math", ...flags, source, "-lm", "-o", program]).status === 0;
  if (!existsSync(source) || !(compiles("-mprefer-vector-width=512") || compiles())) return undefined;
  return (linkSeconds, path) => {
    const output = execFileSync(program, [join(FOLDER, "tampa-27.5.case"), String(linkSeconds), ...path], {
      encoding: "utf8",
    });
    return (JSON.parse(output) as { samplesPerSecond: number }).samplesPerSecond;
  };
}
