import { basisOf, describeCase } from "../engine/plan/describe.js";
import type { Outline } from "../engine/plan/facts.js";
import type { Summary } from "../measures/results/summary.js";
import { featureTables } from "../output/text/feature-tables.js";
import { describeSize, describeStation, formatFigure, TOO_RARE_NOTE } from "../output/text/labels.js";
import { marginOf, NO_MARGIN } from "../output/text/margin.js";
import { hasGaps, levelTable, outageTable } from "../output/text/tables.js";
import { formatTable, rowsUnderNames } from "./table.js";

function marginLine(link: Summary["links"][number]): string {
  const margin = marginOf(link);
  if (!margin) return `${link.name}: ${NO_MARGIN}`;
  const { db, intervalDb, percent } = margin;
  const best = link.diversity?.find((row) => row.percent === percent);
  const bestDb = best?.attenuationDb === null ? "too few passes tell" : `${formatFigure(best?.attenuationDb)} dB`;
  const stations = best ? ` at the main station; with diversity, ${bestDb}` : "";
  return `${link.name} needs ${db} dB (${intervalDb}) for ${100 - percent} %${stations}.`;
}

function marginLines(summary: Summary, { scenario, facts }: Outline): string[] {
  const hearsSky = facts.links.some(({ budget }) => budget?.receiverTemperatureK !== undefined);
  return [
    `The margin over free space, to be up for a share of link time ${basisOf(summary, scenario)}:`,
    ...summary.links.map(marginLine),
    ...(hearsSky ? ["That is attenuation alone. Es/N0, above, also has the sky's noise and the change of range."] : []),
  ];
}

export function formatSummary(summary: Summary, run: Outline): string {
  const { scenario, facts } = run;
  const tables = [
    levelTable(summary, scenario, facts.rain.canFade),
    outageTable(summary, scenario),
    ...featureTables(summary, run),
  ];
  const paragraphs = [`${describeCase(run)}\n${describeStation(run)}\n${describeSize(summary)}`];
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
  // The margins come last, so that they are on the screen when the command ends.
  paragraphs.push(marginLines(summary, run).join("\n"));
  return `${paragraphs.join("\n\n")}\n`;
}
