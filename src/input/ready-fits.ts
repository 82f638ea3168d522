// Precomputed EXCELL fits. A fit takes longer than a short campaign, so the build makes those of the built-in sites.

import { readFileSync, writeFileSync } from "node:fs";
import { packageFile } from "../package.js";
import type { CellField, FittedRain } from "../physics/rain/field.js";

const FILE = packageFile("build/excell-fits.json");

type Fit = FittedRain<CellField>;

type Fits = Readonly<Record<string, Fit>>;

let fits: Fits | undefined;

export function writeReadyFits(entries: readonly (readonly [key: string, fit: Fit])[]): void {
  writeFileSync(FILE, JSON.stringify(Object.fromEntries(entries)));
}

/** The stored fits, by `fitKey`. Each is exactly what `fitExcell` would return. */
export function readReadyFits(): Fits {
  fits ??= JSON.parse(readFileSync(FILE, "utf8")) as Fits;
  return fits;
}
