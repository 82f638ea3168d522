// Lets every measure read a campaign's totals, and gathers the results into the summary, the curves and the figures.

import { at } from "../../base/numerics/arrays.js";
import { isConditional } from "../../engine/plan/facts.js";
import type { Totals } from "../counting/totals.js";
import { rounded } from "../estimators/estimate.js";
import type { MeasuredFigure } from "../estimators/figures.js";
import type { LinkTime, LossTallies } from "../estimators/link-time.js";
import { readLinkTime } from "../estimators/link-time.js";
import { levels } from "../levels.js";
import { MEASURES } from "../list.js";
import type { Measure, Reading } from "../measure.js";
import { slopeInterval } from "../slopes.js";
import type { Curves } from "./curves.js";
import { curvesFrom } from "./curves.js";
import type { LinkSummary, Summary } from "./summary.js";

/** The keys that have always begun a link in summary.json, in order. Other keys follow in the order of the measures. */
const FIRST_KEYS = ["name", "frequencyGhz", "exceedance", "outage", "fadeSlope", "fadeDuration", "elevationBands"];

export interface Results {
  readonly summary: Summary;
  /** Computed only on request, since a run that writes no folder has no use for curves. */
  curves(): Curves;
  /** Each link's figures, for a comparison. */
  figures(): MeasuredFigure[][];
}

interface LinkReadings {
  readonly time: LinkTime;
  readonly readings: readonly Reading[];
}

function nullReading({ summaryKeys }: Measure): Reading {
  return { summary: () => Object.fromEntries(Object.keys(summaryKeys).map((key) => [key, null])) };
}

function readLink(totals: Totals, link: number, lacking: readonly string[]): LinkReadings {
  const layouts = at(totals.layout.links, link);
  const time = readLinkTime(totals, layouts[levels.id] as LossTallies);
  const context = { run: totals.layout.run, link, totals, time };
  const readings = MEASURES.filter(({ id }) => id in layouts).map((measure) =>
    lacking.includes(measure.id) ? nullReading(measure) : measure.read(layouts[measure.id], context),
  );
  return { time, readings };
}

function summariseLink(
  { name, frequencyGhz }: Pick<LinkSummary, "name" | "frequencyGhz">,
  { time, readings }: LinkReadings,
): LinkSummary {
  const elevationBands = time.bands.map((band) => {
    const { minElevationDeg, maxElevationDeg, timePercent } = band;
    const own = { minElevationDeg, maxElevationDeg, timePercent: rounded(timePercent) };
    return Object.assign(own, ...readings.map((reading) => reading.bandSummary?.(band)));
  });
  const order = Object.fromEntries(FIRST_KEYS.map((key) => [key, null]));
  return Object.assign(order, { name, frequencyGhz, elevationBands }, ...readings.map((reading) => reading.summary()));
}

function gatherCurves(links: readonly LinkReadings[], conditional: boolean): Curves {
  const tables = links.flatMap(({ readings }, link) =>
    readings.map((reading) => ({ label: { link, conditional }, rows: reading.curves?.() ?? {} })),
  );
  return curvesFrom((name) =>
    tables.flatMap(({ label, rows }) => rows[name]?.map((row) => Object.assign(row, label)) ?? []),
  );
}

/** `lacking` lists the ids of measures that were not counted for every pass. Their keys in the summary are null. */
export function readResults(totals: Totals, lacking: readonly string[] = []): Results {
  const { scenario, facts } = totals.layout.run;
  const links = scenario.links.map((_, link) => readLink(totals, link, lacking));
  return {
    summary: {
      passes: totals.passes,
      linkSeconds: totals.samples / scenario.campaign.sampleRateHz,
      passesPerDay: rounded(facts.orbit.passesPerDay),
      weather: facts.weather,
      conditional: isConditional(facts),
      slopeIntervalS: slopeInterval(scenario).intervalS,
      links: links.map((readings, link) => summariseLink(at(scenario.links, link), readings)),
    },
    curves: () => gatherCurves(links, isConditional(facts)),
    figures: () => links.map(({ readings }) => readings.flatMap((reading) => reading.figures?.() ?? [])),
  };
}
