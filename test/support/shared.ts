import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { test } from "vitest";

const FOLDER = resolve(process.env.LEOFADE_REFERENCE_DIR ?? "../shared");

/** A test that reads outside data. Without that it is skipped, or fails under CI. */
export function referenceTest(name, body) {
  test(name, (context) => {
    if (existsSync(FOLDER)) return body();
    const reason = `no reference data in ${FOLDER}; set LEOFADE_REFERENCE_DIR`;
    if (process.env.CI === "true") throw new Error(reason);
    console.warn(`Skipped "${name}": ${reason}`);
    context.skip(reason);
  });
}

export const referenceText = (path) => readFileSync(join(FOLDER, path), "latin1");

/** An ITU-R validation table. Its second row holds units. */
export function validationRows(name) {
  const [header, , ...lines] = referenceText(`itu-validation/ITURP${name}.csv`).trim().split(/\r?\n/);
  const keys = header.split(",").map((key) => key.trim());
  return lines.map((line) => Object.fromEntries(line.split(",").map((cell, i) => [keys[i], Number(cell)])));
}
