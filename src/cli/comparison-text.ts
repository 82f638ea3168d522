import { at } from "../base/numerics/arrays.js";
import { basisOf, describeCase } from "../engine/plan/describe.js";
import { differenceTable, linkCount, linkTitle, variantTable } from "../output/text/comparison-tables.js";
import { describeLinkTime, formatFigure, TOO_RARE_NOTE } from "../output/text/labels.js";
import { hasGaps } from "../output/text/tables.js";
import type { ComparisonPlan } from "../run/compare/plan-comparison.js";
import type { Variant } from "../run/compare/result.js";
import { COMPARISON_TABLE_FILE } from "../run/store/layout.js";
import { formatTable, rowsUnderNames } from "./table.js";

export function formatComparison({ keys, variants: planned }: ComparisonPlan, variants: readonly Variant[]): string {
  const { plan } = at(planned, 0);
  const runs = planned.map((variant) => variant.plan);
  const { columns, groups, notes } = variantTable(keys, variants);
  const list = [
    [...columns.map(([name, unit]) => (unit ? `${name} (${unit})` : name)), "leofade's speed"],
    ...at(groups, 0).rows.map((row, i) => [...row, formatFigure(at(variants, i).linkSecondsPerSecond / 1e6)]),
  ];
  const tables = Array.from({ length: linkCount(variants) }, (_, link) => differenceTable(variants, runs, link));
  const closing = [
    ...new Set(tables.flatMap((table) => table.notes)),
    `Variant 0's percentages are of link time ${basisOf(plan.facts, plan.scenario)}; a slope's are of the rising samples in rain fades.`,
    ...(tables.some(hasGaps) ? [TOO_RARE_NOTE] : []),
    `${COMPARISON_TABLE_FILE} has every percentage and margin, with rain, path loss and falling slopes.`,
  ];
  const paragraphs = [
    `Variant 0: ${describeCase(plan)}`,
    formatTable(list, 1 + keys.length),
    [
      ...notes,
      describeLinkTime(runs),
      "The speed is the simulator's, not the link's: millions of link seconds simulated a second, on one thread.",
    ].join("\n"),
    ...tables.map((table, link) =>
      formatTable([[linkTitle(variants, link), ...table.columns.map(([name]) => name)], ...rowsUnderNames(table)], 2),
    ),
    closing.join("\n"),
  ];
  return `${paragraphs.join("\n\n")}\n`;
}
