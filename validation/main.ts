// The checks that are too long for `npm test`. `npm run validate -- NAME...` runs only the named ones.

import type { Check } from "./check.js";
import { expectedFigures } from "./expected-figures.js";
import { pathIntegral } from "./path-integral.js";
import { rainRates } from "./rain-rates.js";

const SUITES = new Map<string, () => AsyncGenerator<Check>>([
  ["rain-rates", rainRates],
  ["expected-figures", expectedFigures],
  ["path-integral", pathIntegral],
]);

const names = process.argv.length > 2 ? process.argv.slice(2) : [...SUITES.keys()];
const counts = { passed: 0, failed: 0 };
for (const name of names) {
  const suite = SUITES.get(name);
  if (!suite) throw new Error(`There is no check "${name}". Use one of: ${[...SUITES.keys()].join(", ")}.`);
  console.log(`\n${name}`);
  for await (const { name: figure, found, wanted, passed } of suite()) {
    counts[passed ? "passed" : "failed"]++;
    console.log(
      `${passed ? "  ok  " : " MISS "}${figure.padEnd(68)}${(found?.toPrecision(4) ?? "none").padStart(9)}   ${wanted}`,
    );
  }
}
console.log(`\n${counts.passed} passed, ${counts.failed} failed`);
process.exitCode = counts.failed > 0 ? 1 : 0;
