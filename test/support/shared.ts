import { expect, test } from "vitest";
import { hasReferenceData, REFERENCE_FOLDER } from "./reference-data.js";

/** A test that not every machine can run. If `missing` says why this one cannot, it is skipped, and says so. */
export function testWhereAble(missing, name, body, timeoutMs = undefined) {
  const run = (context) => {
    if (!missing) return body();
    console.warn(`Skipped "${name}": ${missing}`);
    context.skip(missing);
  };
  test(name, run, timeoutMs);
}

/** The same, for what CI must have: there it fails. */
export function testUnless(missing, name, body) {
  if (missing && process.env.CI === "true") test(name, () => expect.unreachable(missing));
  else testWhereAble(missing, name, body);
}

export function referenceTest(name, body) {
  testUnless(!hasReferenceData && `no reference data in ${REFERENCE_FOLDER}; set LEOFADE_REFERENCE_DIR`, name, body);
}
