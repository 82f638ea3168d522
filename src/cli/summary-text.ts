import { canRain } from "../engine/model.js";
import { describeCase, describeSize, TOO_RARE_NOTE } from "../statistics/labels.js";
import type { SummaryPlan } from "../statistics/summarise.js";
import type { Summary } from "../statistics/summary.js";
import { hasGaps, levelTable, outageTable } from "../statistics/tables.js";
import { formatTable } from "./table.js";

export function formatSummary(summary: Summary, { scenario, model }: SummaryPlan): string {
  const tables = [levelTable(summary, scenario, canRain(model)), outageTable(summary)];
  const paragraphs = [`${describeCase(scenario)}\n${describeSize(summary)}`];
  for (const { columns, rows, notes } of tables) {
    const heading = [columns.map(([name]) => name), columns.map(([, unit]) => unit)];
    if (rows.length > 0) paragraphs.push(formatTable([...heading, ...rows]), notes.join("\n"));
  }
  if (tables.some(hasGaps)) paragraphs.push(TOO_RARE_NOTE);
  return `${paragraphs.join("\n\n")}\n`;
}
