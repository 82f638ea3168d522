import { canRain } from "../engine/model.js";
import type { Plan } from "../plan/plan.js";
import type { Summary } from "../statistics/summary.js";
import { featureTables } from "../text/feature-tables.js";
import { basisOf, describeCase, describeSize, TOO_RARE_NOTE } from "../text/labels.js";
import { marginOf, NO_MARGIN } from "../text/margin.js";
import { hasGaps, levelTable, outageTable } from "../text/tables.js";
import { formatTable, rowsUnderNames } from "./table.js";

function marginLines(summary: Summary, { scenario }: Plan): string[] {
  const lines = summary.links.map((link) => {
    const margin = marginOf(link);
    if (!margin) return `${link.name}: ${NO_MARGIN}`;
    return `${link.name} needs ${margin.db} dB (${margin.intervalDb}) for ${100 - margin.percent} %.`;
  });
  return [`The margin over free space, to be up for a share of link time ${basisOf(summary, scenario)}:`, ...lines];
}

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
  // Last, so that it is on the screen when the command ends.
  paragraphs.push(marginLines(summary, plan).join("\n"));
  return `${paragraphs.join("\n\n")}\n`;
}
