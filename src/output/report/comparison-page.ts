// The report of a comparison. Its libraries are slow to load, so import this module only when it is needed.

import { at } from "../../base/numerics/arrays.js";
import { basisOf } from "../../engine/plan/describe.js";
import type { ComparisonManifest } from "../../run/store/comparison-folder.js";
import { COMPARISON_TABLE_FILE } from "../../run/store/layout.js";
import type { StoredVariant } from "../../run/store/open-comparison.js";
import { differenceTable, linkCount, linkTitle, variantLabel, variantTable } from "../text/comparison-tables.js";
import { legend } from "./chart.js";
import type { DrawnVariant } from "./drawn-variant.js";
import { conditionalNotice, framed, notices } from "./frame.js";
import { type Html, html } from "./html.js";
import { MOST_DISTINCT_PENS, overlayFigures, penOf } from "./overlays.js";
import { table } from "./table.js";

function linkSection(variants: readonly DrawnVariant[], link: number, basis: string): Html {
  const key = variants.length > MOST_DISTINCT_PENS && legend(variants.map(({ label, pen }) => ({ name: label, pen })));
  const differences = table({
    ...differenceTable(variants, link),
    notes: [
      `Percentages are of link time ${basis}; a slope's are of the rising samples in rain fades.`,
      `${COMPARISON_TABLE_FILE} has every figure.`,
    ],
  });
  return html`<section><h2>Statistics of ${linkTitle(variants, link)}</h2>${key}
<div class="pairs">${overlayFigures(variants, link, basis)}</div>
${differences}</section>\n`;
}

export function renderComparison(
  { title, keys, warnings }: ComparisonManifest,
  variants: readonly StoredVariant[],
): string {
  const [firstBasis = "", ...otherBases] = variants.map(({ summary, scenario }) => basisOf(summary, scenario));
  const basis = otherBases.every((other) => other === firstBasis) ? firstBasis : "in each variant's own weather";
  const drawn = variants.map((variant, i) => ({
    ...variant,
    label: `${variantLabel(variant, i)}${basis !== firstBasis && variant.summary.conditional ? " (conditional)" : ""}`,
    pen: penOf(i, variants.length),
  }));
  const conditional = basis === firstBasis && at(variants, 0).summary.conditional;
  const content = html`<section>
${notices([...(conditional ? [conditionalNotice(basis)] : []), ...warnings])}
${table(variantTable(keys, variants))}
</section>
${Array.from({ length: linkCount(variants) }, (_, link) => linkSection(drawn, link, basis))}`;
  return framed(`Comparison of ${keys.join(" and ")}`, `Variant 0: ${title}`, content);
}
