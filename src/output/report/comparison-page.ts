// The report of a comparison. Its libraries are slow to load, so import this module only when it is needed.

import { at } from "../../base/numerics/arrays.js";
import { cautionsOf } from "../../engine/plan/cautions.js";
import { basisOf } from "../../engine/plan/describe.js";
import type { Outline } from "../../engine/plan/facts.js";
import { underVariants } from "../../run/compare/plan-comparison.js";
import type { ComparisonManifest } from "../../run/store/comparison-folder.js";
import { COMPARISON_TABLE_FILE } from "../../run/store/layout.js";
import type { StoredVariant } from "../../run/store/open-comparison.js";
import { DIVERSITY_CAVEAT, overstatesDiversity, uncorrectedDataWarnings } from "../text/caveats.js";
import { differenceTable, linkCount, linkTitle, variantLabels, variantTable } from "../text/comparison-tables.js";
import { describeLinkTime } from "../text/labels.js";
import { only } from "../text/tables.js";
import { legend } from "./chart.js";
import type { DrawnVariant } from "./drawn-variant.js";
import { conditionalNotice, framed, notices } from "./frame.js";
import { type Html, html } from "./html.js";
import { MOST_DISTINCT_PENS, overlayFigures, penOf } from "./overlays.js";
import { table } from "./table.js";

function linkSection(variants: readonly DrawnVariant[], link: number, basis: string): Html {
  const key = variants.length > MOST_DISTINCT_PENS && legend(variants.map(({ label, pen }) => ({ name: label, pen })));
  const figures = differenceTable(
    variants,
    variants.map(({ run }) => run),
    link,
  );
  const differences = table({
    ...figures,
    notes: [
      ...figures.notes,
      `Percentages are of link time ${basis}; a slope's are of the rising samples in rain fades.`,
      `${COMPARISON_TABLE_FILE} has every figure.`,
    ],
  });
  return html`<section><h2>Statistics of ${linkTitle(variants, link)}</h2>${key}
<div class="pairs">${overlayFigures(variants, link, basis)}</div>
${differences}</section>\n`;
}

/** `runs` has each variant's run. */
export function renderComparison(
  { title, keys, warnings }: ComparisonManifest,
  variants: readonly StoredVariant[],
  runs: readonly Outline[],
): string {
  const [firstBasis = "", ...otherBases] = variants.map(({ summary, scenario }) => basisOf(summary, scenario));
  const basis = otherBases.every((other) => other === firstBasis) ? firstBasis : "in each variant's own weather";
  const labels = variantLabels(variants);
  const drawn = variants.map((variant, i) => ({
    ...variant,
    run: at(runs, i),
    label: `${labels[i]}${basis !== firstBasis && variant.summary.conditional ? " (conditional)" : ""}`,
    pen: penOf(i, variants.length),
  }));
  const conditional = basis === firstBasis && at(variants, 0).summary.conditional;
  // An earlier version may not have given these.
  const cautions = underVariants(
    drawn.map(({ summary, run }) => [
      ...cautionsOf(run.scenario, run.facts.orbit),
      ...uncorrectedDataWarnings(summary, run),
    ]),
  ).filter((caution) => !warnings.includes(caution));
  const list = variantTable(keys, variants);
  const content = html`<section>
${notices([...only(conditional, conditionalNotice(basis)), ...warnings, ...cautions, ...only(runs.some(overstatesDiversity), DIVERSITY_CAVEAT)])}
${table({ ...list, notes: [...list.notes, describeLinkTime(runs)] })}
</section>
${Array.from({ length: linkCount(variants) }, (_, link) => linkSection(drawn, link, basis))}`;
  return framed(`Comparison of ${keys.join(" and ")}`, `Variant 0: ${title}`, content);
}
