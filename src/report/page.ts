// The report: one page with no script, which loads nothing. Its libraries are slow to load, so import it late.

import { type ElevationShare, predictRain } from "../climate/p618-prediction.js";
import type { Curves } from "../curve-columns.js";
import { Channel } from "../engine/channel.js";
import { elevationShares } from "../engine/elevation-shares.js";
import { compileKernels } from "../engine/kernels.js";
import { canRain } from "../engine/model.js";
import { at } from "../numerics/arrays.js";
import { packageVersion } from "../package.js";
import { basisOf, describeCase, describeSize } from "../statistics/labels.js";
import type { SummaryPlan } from "../statistics/summarise.js";
import type { Summary } from "../statistics/summary.js";
import { levelTable, outageTable } from "../statistics/tables.js";
import { REPORT_MARK } from "../store/layout.js";
import { durationFigures, slopeFigure, spectrumFigure } from "./dynamics-figures.js";
import { examplePass } from "./example-pass.js";
import { Html, html } from "./html.js";
import { elevationFigures, exceedanceFigure, type Prediction } from "./level-figures.js";
import { passSection } from "./pass-section.js";
import { scenarioSection } from "./scenario-section.js";
import { sentence } from "./sentence.js";
import { STYLE } from "./style.js";
import { table } from "./table.js";

/** With more links, only the one of the highest frequency gets a sentence. */
const MOST_SENTENCES = 4;
const MOST_MARGINS_DRAWN = 6;

export interface ReportInput {
  readonly plan: SummaryPlan;
  readonly summary: Summary;
  readonly curves: Curves;
  readonly warnings: readonly string[];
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
  const own = <Row extends { link: number }>(rows: readonly Row[]): Row[] => rows.filter((row) => row.link === link);
  const [basis, margins] = [basisOf(summary, plan.scenario), marginsToDraw(marginsDb)];
  const slopeRule = `The change in rain attenuation over ${summary.slopeIntervalS} s, where it is above ${fadeThresholdDb} dB`;
  const frequency = `${frequencyGhz} GHz`;
  return html`<section><h2>Statistics of ${name}${!name.startsWith(frequency) && `, at ${frequency}`}</h2>
<div class="pairs">${[
    exceedanceFigure(own(curves.exceedance), basis, prediction),
    canRain(plan.model) && slopeFigure(own(curves.fadeSlope), slopeRule, basis),
    durationFigures(own(curves.fadeDuration), margins, `${basis}, counted at ${plan.model.sampleRateHz} Hz`),
    spectrumFigure(own(curves.spectrum), basis),
    elevationFigures(own(curves.exceedance), elevationBands, margins, basis),
  ]}</div></section>\n`;
}

export async function renderReport(input: ReportInput): Promise<string> {
  const { plan, summary, warnings } = input;
  const { scenario, model } = plan;
  const { links } = summary;
  const module = await compileKernels();
  const elevations = elevationShares(new Channel(module, model, false));
  // The highest frequency fades the most.
  const highest = links.reduce((best, link) => (link.frequencyGhz > best.frequencyGhz ? link : best));
  const example = examplePass(module, model, summary.passes, links.indexOf(highest));
  const basis = basisOf(summary, scenario);
  const conditional = `Every statistic here is of link time ${basis}, and not of the average year.`;

  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
${new Html(REPORT_MARK)}
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<link rel="icon" href="data:,">
<title>${describeCase(plan)} · leofade</title>
<style>${new Html(STYLE)}</style>
</head>
<body>
<header><h1>${describeCase(plan)}</h1><p class="note">${describeSize(summary)}</p></header>
<main>
<section>
${(links.length > MOST_SENTENCES ? [highest] : links).map((link) => sentence(link, basis))}
${[...(summary.conditional ? [conditional] : []), ...warnings].map((text) => html`<p class="notice">${text}</p>`)}
${table(levelTable(summary, scenario, canRain(model)))}
${table(outageTable(summary, scenario))}
</section>
${passSection(example, highest.name)}
${links.map((_, link) => linkSection(input, link, predictionFor(plan, link, elevations)))}
${scenarioSection(scenario)}
</main>
<footer>Simulated by leofade ${packageVersion()}, after Michelson and Liu. The intervals cover the scatter between
passes, and not the model's own error. The model has not been checked against a measured low-orbit link.</footer>
</body>
</html>
`.text;
}
