import { basisOf, describeCase, linkTimeOf } from "../engine/plan/describe.js";
import type { Outline } from "../engine/plan/facts.js";
import type { Summary } from "../measures/results/summary.js";
import { featureTables } from "../output/text/feature-tables.js";
import { describeLinkTime, describeSize, describeStation, TOO_RARE_NOTE } from "../output/text/labels.js";
import { type Answer, answerOf, type Margin, marginNotes, tooFewPasses } from "../output/text/margin.js";
import { hasGaps, levelTable, outageTable } from "../output/text/tables.js";
import { formatTable, rowsUnderNames } from "./table.js";

const WIDEST_LINE = 110;
const INDENT = "  ";

/** Fills lines with whole sentences. The lines after the first are indented. */
function filled(sentences: readonly string[]): string[] {
  const lines: string[] = [];
  for (const sentence of sentences) {
    const last = lines.at(-1);
    if (last === undefined) lines.push(sentence);
    else if (`${last} ${sentence}`.length > WIDEST_LINE) lines.push(INDENT + sentence);
    else lines[lines.length - 1] = `${last} ${sentence}`;
  }
  return lines;
}

function needs({ db, intervalDb, availabilityPercent, overClearSkyDb, best }: Margin): string {
  const station = best === undefined ? "" : " at the main station";
  return `needs ${db} dB (${intervalDb}) for ${availabilityPercent} %${station}, or ${overClearSkyDb} dB over clear sky.`;
}

function diversityLines({ best }: Margin): string[] {
  if (best === undefined) return [];
  const found = best
    ? `the link needs ${best.db} dB over free space, or ${best.overClearSkyDb} dB over clear sky`
    : "too few passes tell the margin";
  return [`${INDENT}With diversity, ${found}.`];
}

function linkLines(name: string, answer: Answer): string[] {
  const { margin, lower, p618Db } = answer;
  const predicted = p618Db === undefined ? [] : [`P.618: ${p618Db} dB over free space.`];
  if (margin) return [...filled([`${name} ${needs(margin)}`, ...predicted]), ...diversityLines(margin)];
  const lacking = filled([`${name}: ${tooFewPasses(answer)}`, ...predicted]);
  return lower ? [...lacking, `${name} ${needs(lower)}`, ...diversityLines(lower)] : lacking;
}

function marginLines(summary: Summary, run: Outline): string[] {
  const { scenario, facts } = run;
  const hearsSky = facts.links.some(({ budget }) => budget?.receiverTemperatureK !== undefined);
  return [
    `The margin over free space ${basisOf(summary, scenario)},`,
    `to be up for a share of link time (${linkTimeOf(facts.orbit)}):`,
    ...summary.links.flatMap(({ name }, link) => linkLines(name, answerOf(summary, run, link))),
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
