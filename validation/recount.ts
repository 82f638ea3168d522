// The summary against a recount from the samples, by code that shares nothing with the tallies.

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { loadScenario, runCampaign } from "../src/index.js";
import { recount } from "../test/reference/recount.js";
import { atMost, type Check } from "./check.js";

export async function* recountSummaries(): AsyncGenerator<Check> {
  for (const example of ["tampa-leo", "paper-200km", "one-cell"]) {
    const out = mkdtempSync(join(tmpdir(), "leofade-recount-"));
    try {
      const { summary } = await runCampaign(await loadScenario(`examples/${example}.yaml`), { out, report: false });
      const pairs = summary.links.flatMap((_, link) => recount(out, link));
      for (const kind of new Set(pairs.map((pair) => pair.kind))) {
        const errors = pairs
          .filter((pair) => pair.kind === kind)
          .map(({ found, wanted }) => (found === wanted ? 0 : 100 * Math.abs(found / wanted - 1)));
        yield atMost(`${example}: worst of ${errors.length} ${kind} figures, % off`, Math.max(...errors), 2);
      }
    } finally {
      rmSync(out, { recursive: true, force: true });
    }
  }
}
