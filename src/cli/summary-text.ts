import { basisOf, describeCase, linkTimeOf } from "../engine/plan/describe.js";
import type { Outline } from "../engine/plan/facts.js";
import type { Summary } from "../measures/results/summary.js";
import { featureTables } from "../output/text/feature-tables.js";
import { describeLinkTime, describeSize, describeStation, TOO_RARE_NOTE } from "../output/text/labels.js";
import { type Answer, answerOf, type Margin, marginNotes, tooFewPasses } from "../output/text/margin.js";
import { hasGaps, levelTable, outageTable } from "../output/text/tables.js";
import { formatTable, rowsUnderNames } from "./table.js";

function needs({ db, intervalDb, availabilityPercent, best }: Margin): string {
  const bestDb = best ? `${best.db} dB` : "too few passes tell";
  const stations = best === undefined ? "" : ` at the main station; with diversity, ${bestDb}`;
  return `needs ${db} dB (${intervalDb}) for ${availabilityPercent} %${stations}.`;
}

function marginLine(name: string, answer: Answer): string {
  const { margin, lower, p618Db } = answer;
  const predicted = p618Db === undefined ? "" : ` P.618 predicts ${p618Db} dB.`;
  if (!margin) return `${name}: ${tooFewPasses(answer)}${predicted}${lower ? ` It ${needs(lower)}` : ""}`;
  const best = margin.best ? ` and ${margin.best.overClearSkyDb}` : "";
  return `${name} ${needs(margin)}${predicted} Over clear sky it needs ${margin.overClearSkyDb}${best} dB.`;
}

function marginLines(summary: Summary, run: Outline): string[] {
  const { scenario, facts } = run;
  const hearsSky = facts.links.some(({ budget }) => budget?.receiverTemperatureK !== undefined);
  return [
    `The margin over free space, to be up for a share of link time (${linkTimeOf(facts.orbit)}) ${basisOf(summary, scenario)}:`,
    ...summary.links.map(({ name }, link) => marginLine(name, answerOf(summary, run, link))),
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
  const paragraphs = [
    [describeCase(run), describeStation(run), describeSize(summary), describeLinkTime([run])].join("\n"),
  ];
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
    ...marginNotes(run),
  ].filter((line) => line !== false);
  paragraphs.push(closing.join("\n"));
  // The margins come last, so that they are on the screen when the command ends.
  paragraphs.push(marginLines(summary, run).join("\n"));
  return `${paragraphs.join("\n\n")}\n`;
}
