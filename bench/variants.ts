// The rain variants against the default model, in whole runs of the built command.

import { join } from "node:path";
import type { ScenarioInput } from "../src/index.js";
import { showers, writeGrid } from "../test/support/grids.js";
import { hasReferenceData, REFERENCE_FOLDER } from "../test/support/reference-data.js";
import { compare, ROUNDS, runCommand } from "./command.js";

interface Variant {
  readonly name: string;
  readonly rain: ScenarioInput["rain"];
}

const PATHS = {
  "800 km": "{ type: circular, altitudeKm: 800 }",
  "fixed at 52°": "{ type: fixed, elevationDeg: 52 }",
};

const MEASURED_GRIDS = { Tampa: "mrms_tampa_20190610-002400.asc", RADOLAN: "radolan_ry_20140810-2050.asc" };

export function rainVariants(scratch: string): Variant[] {
  const radar = (name: string, file: string): Variant => ({
    name: `radar, ${name}`,
    rain: { model: "radar", files: [file] },
  });
  const allWet = writeGrid(join(scratch, "wet.asc"), { columns: 400, rows: 400 }, (x, y) => 1 + showers(x, y));
  return [
    { name: "cellScale 0.5", rain: { cellScale: 0.5 } },
    { name: "cellScale 2", rain: { cellScale: 2 } },
    { name: "gaussianCore", rain: { profile: "gaussianCore" } },
    ...Object.entries(hasReferenceData ? MEASURED_GRIDS : {}).map(([name, file]) =>
      radar(name, join(REFERENCE_FOLDER, "radar", file)),
    ),
    radar("rain everywhere", allWet),
    { name: "goldhirsh", rain: { model: "goldhirsh" } },
  ];
}

export function benchVariants(scratch: string): void {
  console.log(`\nRain variants against the default, one thread, 3e7 s: median of ${ROUNDS} rounds`);
  const variants = rainVariants(scratch);
  for (const [path, orbit] of Object.entries(PATHS)) {
    const rateWith = (rain: Variant["rain"]): number =>
      runCommand(scratch, 3e7, 1, "--no-samples", "--set", `orbit=${orbit}`, "--set", `rain=${JSON.stringify(rain)}`)
        .rate;
    for (const { name, rain } of variants) {
      compare(`${name}, ${path}`, "million link s/s", 1e6, () => [rateWith(rain), rateWith({})]);
    }
  }
}
