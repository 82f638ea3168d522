// The report of a run. Its libraries are slow to load, so import it late.

import { type ElevationShare, predictRain } from "../climate/p618-prediction.js";
import { type Curves, rowsOfLink } from "../curve-columns.js";
import { Channel } from "../engine/channel.js";
import { elevationShares } from "../engine/elevation-shares.js";
import { compileKernels } from "../engine/kernels.js";
import { canRain } from "../engine/model.js";
import { at } from "../numerics/arrays.js";
import { basisOf, describeCase, describeSize } from "../statistics/labels.js";
import type { SummaryPlan } from "../statistics/summarise.js";
import type { Summary } from "../statistics/summary.js";
import { levelTable, outageTable } from "../statistics/tables.js";
import { durationFigures, slopeFigure, spectrumFigure } from "./dynamics-figures.js";
import { examplePass } from "./example-pass.js";
import { conditionalNotice, framed, notices } from "./frame.js";
import { type Html, html } from "./html.js";
import { elevationFigures, exceedanceFigure, type Prediction } from "./level-figures.js";
import { passSection } from "./pass-section.js";
import { scenarioSection } from "./scenario-section.js";
import { sentence } from "./sentence.js";
import { table } from "./table.js";

/** With more links, only the one of the highest frequency gets a sentence. */
const MOST_SENTENCES = 4;
const MOST_MARGINS_DRAWN = 6;

export interface ReportInput {
  readonly plan: SummaryPlan;
  readonly summary: Summary;
  readonly curves: Curves;
  readonly warnings: readonly string[];
  /** Given if the plan cannot make the run's passes again. */
  readonly whyNoPass?: string;
}

/** The least, the greatest, and others evenly between. */
function marginsToDraw(marginsDb: readonly number[]): number[] {
  const sorted = [...new Set(marginsDb)].sort((a, b) => a - b);
  if (sorted.length <= MOST_MARGINS_DRAWN) return sorted;
  const step = (sorted.length - 1) / (MOST_MARGINS_DRAWN - 1);
  return Array.from({ length: MOST_MARGINS_DRAWN }, (_, i) => at(sorted, Math.round(i * step)));
}

/** P.618 is of the site's year. All its rain falls in wet passes, so it can be restated for those alone. */
function predictionFor(plan: SummaryPlan, link: number, elevations: readonly ElevationShare[]): Prediction | undefined {
  const { scenario, model, weather, rainFalls } = plan;
  if (!canRain(model) || rainFalls !== "sometimes") return undefined;
  const dbAt = predictRain(scenario.station.climate, at(scenario.links, link), elevations);
  return dbAt && { dbAt, yearShare: weather === "rain" ? model.weather.wetProbability : 1 };
}

function linkSection({ plan, summary, curves }: ReportInput, link: number, prediction?: Prediction): Html {
  const { name, frequencyGhz, elevationBands } = at(summary.links, link);
  const { fadeThresholdDb, marginsDb } = plan.scenario.statistics;
  const [basis, margins] = [basisOf(summary, plan.scenario), marginsToDraw(marginsDb)];
  const slopeRule = `The change in rain attenuation over ${summary.slopeIntervalS} s, where it is above ${fadeThresholdDb} dB`;
  const frequency = `${frequencyGhz} GHz`;
  return html`<section><h2>Statistics of ${name}${!name.startsWith(frequency) && `, at ${frequency}`}</h2>
<div class="pairs">${[
    exceedanceFigure(rowsOfLink(curves.exceedance, link), basis, prediction),
    canRain(plan.model) && slopeFigure(rowsOfLink(curves.fadeSlope, link), slopeRule, basis),
    durationFigures(
      rowsOfLink(curves.fadeDuration, link),
      margins,
      `${basis}, counted at ${plan.model.sampleRateHz} Hz`,
    ),
    spectrumFigure(rowsOfLink(curves.spectrum, link), basis),
    elevationFigures(rowsOfLink(curves.exceedance, link), elevationBands, margins, basis),
  ]}</div></section>\n`;
}

export async function renderReport(input: ReportInput): Promise<string> {
  const { plan, summary, warnings, whyNoPass } = input;
  const { scenario, model } = plan;
  const { links } = summary;
  const module = await compileKernels();
  const elevations = elevationShares(new Channel(module, model, false));
  // The highest frequency fades the most.
  const highest = links.reduce((best, link) => (link.frequencyGhz > best.frequencyGhz ? link : best));
  const onePass = whyNoPass
    ? notices([whyNoPass])
    : passSection(examplePass(module, model, summary.passes, links.indexOf(highest)), highest.name);
  const basis = basisOf(summary, scenario);

  const content = html`<section>
${(links.length > MOST_SENTENCES ? [highest] : links).map((link) => sentence(link, basis))}
${notices([...(summary.conditional ? [conditionalNotice(basis)] : []), ...warnings])}
${table(levelTable(summary, scenario, canRain(model)))}
${table(outageTable(summary, scenario))}
</section>
${onePass}
${links.map((_, link) => linkSection(input, link, predictionFor(plan, link, elevations)))}
${scenarioSection(scenario)}`;
  return framed(describeCase(plan), describeSize(summary), content);
}
