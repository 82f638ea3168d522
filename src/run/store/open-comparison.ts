// Reads what a comparison's report needs. This loads apache-arrow.

import { join } from "node:path";
import { at } from "../../base/numerics/arrays.js";
import type { Scenario } from "../../input/scenario/schema.js";
import type { ComparedVariant, Figure } from "../../measures/results/comparison.js";
import type { Curves } from "../../measures/results/curves.js";
import type { Summary } from "../../measures/results/summary.js";
import { readFigures } from "./comparison-file.js";
import {
  type ComparisonManifest,
  checkComparisonManifest,
  checkVariantOf,
  notItsRun,
  readComparisonManifest,
} from "./comparison-folder.js";
import { readCurves } from "./curve-files.js";
import { variantFolder } from "./layout.js";
import { openRun } from "./open-run.js";

export interface StoredVariant extends ComparedVariant {
  /** The variant's curves, without the exceedance rows of single elevation bands. */
  readonly curves: Curves;
  readonly scenario: Scenario;
}

/** Whether a summary agrees with the comparison's figures. Without checksums, nothing else ties the two. */
function isSummaryOf(figures: readonly Figure[], summary: Summary): boolean {
  return figures.every(({ link, statistic, percent, value }) => {
    if (statistic !== "attenuation_db") return true;
    return summary.links?.[link]?.exceedance?.find((row) => row.percent === percent)?.attenuationDb === value;
  });
}

export async function openComparison(
  folder: string,
): Promise<{ manifest: ComparisonManifest; variants: StoredVariant[] }> {
  const manifest = await readComparisonManifest(folder);
  checkComparisonManifest(folder, manifest);
  const figures = await readFigures(folder, manifest);
  const variants: StoredVariant[] = [];
  for (const [index, listed] of manifest.variants.entries()) {
    const path = join(folder, variantFolder(index));
    const { summary, manifest: run } = await openRun(path);
    const own = at(figures, index);
    checkVariantOf(folder, manifest, index, summary);
    if (!isSummaryOf(own, summary)) throw notItsRun(folder, index);
    const curves = await readCurves(path, run, summary);
    variants.push({
      ...listed,
      summary,
      scenario: run.scenario,
      figures: own,
      curves: { ...curves, exceedance: curves.exceedance.filter(({ band }) => band === 0) },
    });
  }
  return { manifest, variants };
}
