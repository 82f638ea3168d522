// Times whole campaigns with the built command: against native C, and across threads, outputs and lengths.

import { closeSync, openSync, readdirSync, rmSync, statSync, writeSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { sum } from "../src/base/numerics/arrays.js";
import { compare, ROUNDS, runCommand, timeCommand } from "./command.js";
import { buildYardstick } from "./yardstick.js";

const PATHS = [
  { name: "800 km", native: ["800"], orbit: "{ type: circular, altitudeKm: 800 }" },
  { name: "200 km", native: ["200"], orbit: "{ type: circular, altitudeKm: 200 }" },
  { name: "fixed at 52°", native: ["geo", "52"], orbit: "{ type: fixed, elevationDeg: 52 }" },
];

const TWO_LINKS = "links=[{ frequencyGhz: 27.5 }, { frequencyGhz: 20 }]";

/**
 * Measures the disk alone: replaces a run's samples with one plain file of their size, and returns the seconds taken.
 */
function writePlainBytes(out: string): number {
  const samples = join(out, "samples");
  const bytes = sum(readdirSync(samples).map((name) => statSync(join(samples, name)).size));
  rmSync(samples, { recursive: true });
  const block = Buffer.alloc(2 ** 22, 1);
  const startMs = performance.now();
  const descriptor = openSync(join(out, "plain"), "w");
  for (let done = 0; done < bytes; ) done += writeSync(descriptor, block);
  closeSync(descriptor);
  return (performance.now() - startMs) / 1000;
}

export function benchCampaigns(scratch: string): void {
  const run = runCommand.bind(undefined, scratch);
  const compareRates = (name: string, measure: () => [number, number]): void =>
    compare(name, "million link s/s", 1e6, measure);
  console.log(`\nWhole campaigns: median of ${ROUNDS} rounds`);
  const yardstick = buildYardstick(scratch);
  if (yardstick) {
    for (const { name, native, orbit } of PATHS) {
      compareRates(`One thread against native C, ${name}, 7e7 s`, () => [
        run(7e7, 1, "--no-samples", "--set", `orbit=${orbit}`).rate,
        yardstick(7e7, native),
      ]);
    }
    compare("Time on all cores, with samples, against C, 3.6e6 s", "s", 1, () => [
      run(3.6e6, availableParallelism()).seconds,
      3.6e6 / yardstick(3.6e6, ["800"]),
    ]);
  } else {
    console.log("Skipped the native yardstick: it needs LEOFADE_REFERENCE_DIR and a C compiler.");
  }
  compareRates("Two threads against one, 1e8 s", () => [
    run(1e8, 2, "--no-samples").rate,
    run(1e8, 1, "--no-samples").rate,
  ]);
  for (const threads of [1, 2]) {
    compare(`Time with the usual columns against none, ${threads} thread(s)`, "s", 1, () => [
      run(3.6e7, threads).seconds,
      run(3.6e7, threads, "--no-samples").seconds,
    ]);
    compare("  Its rate as a share of plain bytes'", "s", 1, () => {
      const { out, seconds } = run(3.6e7, threads);
      return [writePlainBytes(out), seconds];
    });
  }
  compare("Time with two links against one, 7e7 s", "s", 1, () => [
    run(7e7, 1, "--no-samples", "--set", TWO_LINKS).seconds,
    run(7e7, 1, "--no-samples").seconds,
  ]);
  compare("Peak memory, two threads, 3.6e7 s against 3.6e6 s", "MB", 1, () => [
    run(3.6e7, 2).peakMb,
    run(3.6e6, 2).peakMb,
  ]);
  const reportSeconds = (linkSeconds: number): number =>
    timeCommand("report", run(linkSeconds, 2, "--no-samples").out).seconds;
  compare("Time of the report, 1e8 s against 1e6 s", "s", 1, () => [reportSeconds(1e8), reportSeconds(1e6)]);
}
