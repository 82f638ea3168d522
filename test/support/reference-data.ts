// Outside data, which is read in place and is no part of this repository.

import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";

export const REFERENCE_FOLDER = resolve(process.env.LEOFADE_REFERENCE_DIR ?? "../shared");

export const hasReferenceData = existsSync(REFERENCE_FOLDER);

export const referenceText = (path: string): string => readFileSync(join(REFERENCE_FOLDER, path), "latin1");

/** An ITU-R validation table. Its second row holds units. */
export function validationRows(name: string): Record<string, number>[] {
  const [header = "", , ...lines] = referenceText(`itu-validation/ITURP${name}.csv`).trim().split(/\r?\n/);
  const keys = header.split(",").map((key) => key.trim());
  return lines.map((line) => Object.fromEntries(line.split(",").map((cell, i) => [keys[i], Number(cell)])));
}
