import { test } from "vitest";
import { hasReferenceData, REFERENCE_FOLDER } from "./reference-data.js";

/** A test that needs something from outside. If `missing` says why it is not there, it is skipped, or fails under CI. */
export function testUnless(missing, name, body) {
  test(name, (context) => {
    if (!missing) return body();
    if (process.env.CI === "true") throw new Error(missing);
    console.warn(`Skipped "${name}": ${missing}`);
    context.skip(missing);
  });
}

export function referenceTest(name, body) {
  testUnless(!hasReferenceData && `no reference data in ${REFERENCE_FOLDER}; set LEOFADE_REFERENCE_DIR`, name, body);
}
