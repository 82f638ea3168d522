import { expect, test } from "vitest";
import { hasReferenceData, REFERENCE_FOLDER } from "./reference-data.js";

/** The options of a test that takes too long for `npm test`. `npm run test:system` runs it. */
export const SLOW = { tags: ["slow"] };

/** A test that not every machine can run. If `missing` says why this one cannot, it is skipped, and says so. */
export function testWhereAble(missing, name, body, options = {}) {
  const run = (context) => {
    if (!missing) return body();
    console.warn(`Skipped "${name}": ${missing}`);
    context.skip(missing);
  };
  test(name, options, run);
}

/** The same, for what CI must have: there it fails. */
export function testUnless(missing, name, body, options = {}) {
  if (missing && process.env.CI === "true") test(name, options, () => expect.unreachable(missing));
  else testWhereAble(missing, name, body, options);
}

export function referenceTest(name, body, options = {}) {
  testUnless(
    !hasReferenceData && `no reference data in ${REFERENCE_FOLDER}; set LEOFADE_REFERENCE_DIR`,
    name,
    body,
    options,
  );
}

export const slowReferenceTest = (name, body) => referenceTest(name, body, SLOW);
