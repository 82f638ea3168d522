// The report of a run. Its libraries are slow to load, so import this module only when it is needed.

import { rowsOfLink } from "../../base/columns/curves.js";
import { at } from "../../base/numerics/arrays.js";
import { formatCount } from "../../base/values.js";
import { Channel } from "../../engine/channel.js";
import { elevationShares } from "../../engine/elevation-shares.js";
import type { ChannelModel } from "../../engine/model.js";
import { PassViewer } from "../../engine/pass-viewer.js";
import { basisOf, describeCase } from "../../engine/plan/describe.js";
import type { Outline } from "../../engine/plan/facts.js";
import { compileKernels } from "../../input/kernel-file.js";
import { type ElevationShare, predictRain } from "../../physics/climate/p618-prediction.js";
import type { ReportInput } from "../../run/settings.js";
import { DIVERSITY_CAVEAT, overstatesDiversity, uncorrectedDataWarnings } from "../text/caveats.js";
import { featureTables } from "../text/feature-tables.js";
import { describeLinkTime, describeSize, describeStation } from "../text/labels.js";
import { marginNotes } from "../text/margin.js";
import { levelTable, only, outageTable } from "../text/tables.js";
import { budgetFigures, budgetPassFigures } from "./budget-figures.js";
import { diversityFigures } from "./diversity-figures.js";
import { durationFigures, slopeFigure, spectrumFigure } from "./dynamics-figures.js";
import { type ExamplePass, examplePass } from "./example-pass.js";
import { conditionalNotice, framed, notices } from "./frame.js";
import { type Html, html } from "./html.js";
import { elevationFigures, exceedanceFigure, type Prediction } from "./level-figures.js";
import { passSection } from "./pass-section.js";
import { scenarioSection } from "./scenario-section.js";
import { sentence } from "./sentence.js";
import { table } from "./table.js";

/** With more links than this, only the link with the highest frequency gets an opening sentence. */
const MOST_SENTENCES = 4;
const MOST_MARGINS_DRAWN = 6;
/** Limits the points that are drawn for all the links with a budget together, to keep the page small. */
const MOST_BUDGET_POINTS = 6000;

/** Picks the margins to draw: the least, the greatest, and others evenly spaced through the sorted list. */
function marginsToDraw(marginsDb: readonly number[]): number[] {
  const sorted = [...new Set(marginsDb)].sort((a, b) => a - b);
  if (sorted.length <= MOST_MARGINS_DRAWN) return sorted;
  const step = (sorted.length - 1) / (MOST_MARGINS_DRAWN - 1);
  return Array.from({ length: MOST_MARGINS_DRAWN }, (_, i) => at(sorted, Math.round(i * step)));
}

/** P.618's prediction for the average year. All the year's rain falls in wet passes, so it can be rescaled to those. */
function predictionFor(
  { scenario, facts }: Outline,
  link: number,
  elevations: readonly ElevationShare[] | undefined,
): Prediction | undefined {
  if (!elevations || !facts.rain.canFade || facts.rain.falls !== "sometimes") return undefined;
  const dbAt = predictRain(scenario.station.climate, at(scenario.links, link), elevations);
  return dbAt && { dbAt, yearShare: facts.weather === "rain" ? facts.odds.wetProbability : 1 };
}

function linkSection({ run, summary, curves }: ReportInput, link: number, prediction?: Prediction): Html {
  const { name, frequencyGhz, elevationBands } = at(summary.links, link);
  const { fadeThresholdDb, marginsDb } = run.scenario.statistics;
  const [basis, margins] = [basisOf(summary, run.scenario), marginsToDraw(marginsDb)];
  const slopeRule = `The change in rain attenuation over ${summary.slopeIntervalS} s, where it is above ${fadeThresholdDb} dB`;
  const frequency = `${frequencyGhz} GHz`;
  return html`<section><h2>Statistics of ${name}${!name.startsWith(frequency) && `, at ${frequency}`}</h2>
<div class="pairs">${[
    exceedanceFigure(rowsOfLink(curves.exceedance, link), basis, prediction),
    run.facts.rain.canFade && slopeFigure(rowsOfLink(curves.fadeSlope, link), slopeRule, basis),
    durationFigures(
      rowsOfLink(curves.fadeDuration, link),
      margins,
      `${basis}, counted at ${run.scenario.campaign.sampleRateHz} Hz`,
    ),
    spectrumFigure(rowsOfLink(curves.spectrum, link), basis),
    elevationFigures(rowsOfLink(curves.exceedance, link), elevationBands, margins, basis),
  ]}</div></section>\n`;
}

/** Charts a link's budget over the example pass, which is the same pass for every link. */
function budgetOverPass(module: WebAssembly.Module, model: ChannelModel, link: number, example: ExamplePass): Html[] {
  const { budget } = at(model.links, link);
  if (!budget) return [];
  const { pass } = example;
  const step = Math.ceil(
    (example.samples.length * model.links.filter((one) => one.budget).length) / MOST_BUDGET_POINTS,
  );
  const [samples, samplesPerPoint] = [example.samples.filter((_, i) => i % step === 0), step * example.samplesPerPoint];
  const instants = new PassViewer(module, model, link).simulate(pass.index).budgetInstants(samples);
  const station = model.stations.length > 1 ? " at the main station" : "";
  const thinned = samplesPerPoint > 1 ? `, one sample in ${formatCount(samplesPerPoint)}` : "";
  return budgetPassFigures(budget, instants, `Pass ${pass.index}${station}${thinned}.`);
}

/** The section on a link's budget and site diversity. Returns false if the link has neither. */
function featureSection({ run, summary, curves }: ReportInput, link: number, overPass: readonly Html[]): Html | false {
  const own = at(summary.links, link);
  const basis = basisOf(summary, run.scenario);
  const topics = [own.budget && "link budget", own.diversity && "site diversity"].filter(Boolean).join(" and ");
  const diversity = diversityFigures(
    rowsOfLink(curves.diversity, link),
    rowsOfLink(curves.exceedance, link),
    basis,
    overstatesDiversity(run),
  );
  return (
    topics !== "" &&
    html`<section><h2>The ${topics} of ${own.name}</h2>
<div class="pairs">${[overPass, diversity, budgetFigures(own, basis)]}</div></section>\n`
  );
}

export async function renderReport(input: ReportInput): Promise<string> {
  const { run, model, summary, warnings, whyNoPass } = input;
  const { scenario, facts } = run;
  const { links } = summary;
  const module = await compileKernels();
  const elevations = model && elevationShares(new Channel(module, model, false));
  // The highest frequency fades the most.
  const highest = links.reduce((best, link) => (link.frequencyGhz > best.frequencyGhz ? link : best));
  const example = model && examplePass(module, { ...run, model }, links.indexOf(highest));
  const stationNames = (scenario.diversity ?? []).map(({ name }) => name);
  const onePass = example ? passSection(example, highest.name, stationNames) : notices([whyNoPass ?? ""]);
  const basis = basisOf(summary, scenario);

  const content = html`<section>
${(links.length > MOST_SENTENCES ? [highest] : links).map((link) => sentence(summary, run, links.indexOf(link)))}
<p class="note">${[describeLinkTime([run]), ...marginNotes(run)].join(" ")}</p>
${notices([
  ...only(summary.conditional, conditionalNotice(basis)),
  ...warnings,
  ...uncorrectedDataWarnings(summary, run),
  ...only(overstatesDiversity(run), DIVERSITY_CAVEAT),
])}
${table(levelTable(summary, scenario, facts.rain.canFade))}
${table(outageTable(summary, scenario))}${featureTables(summary, run).map(table)}
</section>
${onePass}
${links.map((_, link) => featureSection(input, link, model && example ? budgetOverPass(module, model, link, example) : []))}${links.map((_, link) => linkSection(input, link, predictionFor(run, link, elevations)))}
${scenarioSection(scenario)}`;
  return framed(describeCase(run), `${describeStation(run)}. ${describeSize(summary)}.`, content);
}
