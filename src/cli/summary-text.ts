import { canRain } from "../engine/model.js";
import type { Plan } from "../plan/plan.js";
import type { Summary } from "../statistics/summary.js";
import { featureTables } from "../text/feature-tables.js";
import { describeCase, describeSize, TOO_RARE_NOTE } from "../text/labels.js";
import { hasGaps, levelTable, outageTable } from "../text/tables.js";
import { formatTable, rowsUnderNames } from "./table.js";

export function formatSummary(summary: Summary, plan: Plan): string {
  const { scenario, model } = plan;
  const tables = [
    levelTable(summary, scenario, canRain(model)),
    outageTable(summary, scenario),
    ...featureTables(summary, plan),
  ];
  const paragraphs = [`${describeCase(plan)}\n${describeSize(summary)}`];
  for (const table of tables) {
    const { columns, notes } = table;
    const heading = [
      ["", ...columns.map(([name]) => name)],
      ["link", ...columns.map(([, unit]) => unit)],
    ];
    const body = rowsUnderNames(table);
    if (body.length > 0) paragraphs.push(formatTable([...heading, ...body]), notes.join("\n"));
  }
  const closing = [
    tables.some(hasGaps) && TOO_RARE_NOTE,
    summary.links.some(({ elevationBands }) => elevationBands.length > 1) &&
      "Losses and outage by band of elevation are in summary.json and the report.",
  ].filter((line) => line !== false);
  if (closing.length > 0) paragraphs.push(closing.join("\n"));
  return `${paragraphs.join("\n\n")}\n`;
}
