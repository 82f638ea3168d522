// The checks that are too long for `npm test`. `npm run validate -- NAME...` runs only the named ones.

import { againstAlphasat } from "./alphasat.js";
import type { Check } from "./check.js";
import { coverage } from "./coverage.js";
import { differences } from "./differences.js";
import { diversityGains } from "./diversity.js";
import { expectedFigures } from "./expected-figures.js";
import { kills } from "./kills.js";
import { againstP618 } from "./p618.js";
import { againstP1623 } from "./p1623.js";
import { paperFindings } from "./paper.js";
import { pathIntegral } from "./path-integral.js";
import { againstRadar } from "./radar.js";
import { rainRates } from "./rain-rates.js";
import { readers } from "./readers.js";
import { realPasses } from "./real-passes.js";
import { recountSummaries } from "./recount.js";
import { world } from "./world.js";

const SUITES = new Map<string, () => AsyncGenerator<Check>>([
  ["rain-rates", rainRates],
  ["expected-figures", expectedFigures],
  ["path-integral", pathIntegral],
  ["real-passes", realPasses],
  ["world", world],
  ["recount", recountSummaries],
  ["readers", readers],
  ["kills", kills],
  ["coverage", coverage],
  ["differences", differences],
  ["paper", paperFindings],
  ["p618", againstP618],
  ["diversity", diversityGains],
  ["p1623", againstP1623],
  ["alphasat", againstAlphasat],
  ["radar", againstRadar],
]);

const names = process.argv.length > 2 ? process.argv.slice(2) : [...SUITES.keys()];
const counts = { ok: 0, FAIL: 0, miss: 0, note: 0 };
for (const name of names) {
  const suite = SUITES.get(name);
  if (!suite) throw new Error(`There is no check "${name}". Use one of: ${[...SUITES.keys()].join(", ")}.`);
  console.log(`\n${name}`);
  for await (const { name: figure, found, wanted, verdict } of suite()) {
    counts[verdict]++;
    console.log(
      ` ${verdict.padEnd(5)}${figure.padEnd(72)}${(found?.toPrecision(4) ?? "none").padStart(9)}   ${wanted}`,
    );
  }
}
console.log(
  `\n${counts.ok} passed, ${counts.FAIL} failed, ${counts.miss} missed an outside range, ${counts.note} noted`,
);
process.exitCode = counts.FAIL > 0 ? 1 : 0;
