// Reads what a comparison's report needs. This loads apache-arrow.

import { join } from "node:path";
import type { Curves } from "../curve-columns.js";
import { InputError } from "../errors.js";
import type { ShownVariant } from "../statistics/comparison-tables.js";
import { basisOf } from "../statistics/labels.js";
import { readFigures } from "./comparison-file.js";
import { type ComparisonManifest, readComparisonManifest } from "./comparison-folder.js";
import { readCurves } from "./curve-files.js";
import { variantFolder } from "./layout.js";
import { openRun } from "./open-run.js";

export interface StoredVariant extends ShownVariant {
  /** Without the bands of elevation. */
  readonly curves: Curves;
  /** What its percentages are of. */
  readonly basis: string;
}

export async function openComparison(
  folder: string,
): Promise<{ manifest: ComparisonManifest; variants: StoredVariant[] }> {
  const manifest = await readComparisonManifest(folder);
  if (!manifest.complete) {
    throw new InputError(`The comparison in ${folder} is incomplete: it was stopped, it failed, or it is still going.`);
  }
  const figures = await readFigures(folder);
  const variants: StoredVariant[] = [];
  for (const [index, listed] of manifest.variants.entries()) {
    const path = join(folder, variantFolder(index));
    const { summary, manifest: run } = await openRun(path);
    const curves = await readCurves(path);
    variants.push({
      ...listed,
      summary,
      basis: basisOf(summary, run.scenario),
      figures: figures.filter(({ variant }) => variant === index),
      curves: { ...curves, exceedance: curves.exceedance.filter(({ band }) => band === 0) },
    });
  }
  return { manifest, variants };
}
