// The charts of a link's budget: over the example pass, and over the whole campaign.

import type { BudgetModel } from "../../engine/model.js";
import type { BudgetInstant } from "../../engine/pass-viewer.js";
import type { Summary } from "../../measures/results/summary.js";
import { formatFigure } from "../text/labels.js";
import { type ChartLine, lineChart, PENS, type Pen, type Point, TIME } from "./chart.js";
import { type Html, html } from "./html.js";
import { table } from "./table.js";

type LinkSummary = Summary["links"][number];
type Budget = NonNullable<LinkSummary["budget"]>;

const [BLUE, RED] = PENS;
const THIN_BLUE: Pen = { stroke: BLUE.stroke, strokeWidth: 1 };
const STEPS_PEN: Pen = { stroke: RED.stroke, strokeWidth: 1.4 };

/** Keeps the page small when many links have long tables of modes. */
const MOST_MODES_LISTED = 32;

export const ESN0_AXES = {
  x: { label: "Es/N0 (dB)" },
  y: { label: "Share of link time below it (%)", log: true },
} as const;

export function esn0Points(budget: Budget | undefined): Point[] {
  return (budget?.esn0 ?? []).map(({ percent, esn0Db }) => ({ x: esn0Db, y: percent }));
}

/** A step line. It keeps only the last point and those where the value changes, so that the page stays small. */
function steps(name: string, pen: Pen, points: readonly Point[]): ChartLine {
  const changes = points.filter(({ y }, i) => y !== points[i - 1]?.y || i === points.length - 1);
  return { name, pen, curve: "step-after", points: changes };
}

/** Charts Es/N0 over one pass and, with ACM, the throughput. `which` names the pass in the captions. */
export function budgetPassFigures(model: BudgetModel, instants: readonly BudgetInstant[], which: string): Html[] {
  const { modes, hasAcm, marginDb } = model;
  const pointsOf = (pick: (now: BudgetInstant) => number | undefined): Point[] =>
    instants.map((now) => ({ x: now.timeS, y: pick(now) ?? null }));
  // With no mode chosen, the lowest one's threshold is the one to meet.
  const needed = pointsOf((now) => ((hasAcm && modes.find(({ modcod }) => modcod === now.modcod)) || modes[0])?.esn0Db);
  const rule = hasAcm ? ` A mode is chosen ${marginDb} dB above its threshold, from an earlier Es/N0.` : "";
  const esn0 = lineChart({
    title: "Es/N0 over a pass",
    caption: `${which}${rule}`,
    x: TIME,
    y: ESN0_AXES.x,
    series: [
      { name: "Es/N0", pen: THIN_BLUE, points: pointsOf((now) => now.esn0Db) },
      ...(modes.length > 0 ? [steps(hasAcm ? "the mode's threshold" : "required", STEPS_PEN, needed)] : []),
    ],
  });
  if (!hasAcm) return [esn0];
  const throughput = lineChart({
    title: "Throughput over a pass",
    caption: `${which} It is 0 where no mode could be chosen, or Es/N0 has since fallen below the mode's threshold.`,
    x: TIME,
    y: { label: "Throughput (Mbit/s)", zero: true },
    series: [
      steps(
        "throughput",
        { ...THIN_BLUE, strokeWidth: 1.4 },
        pointsOf((now) => now.throughputMbitPerS),
      ),
    ],
  });
  return [esn0, throughput];
}

function modeTable({ modes }: Budget, best: Budget | undefined, basis: string): Html {
  const used = modes
    .map(({ modcod, name, percent }, i) => ({
      modcod,
      name,
      percents: [percent, ...(best ? [best.modes[i]?.percent] : [])],
    }))
    .filter(({ percents }) => percents.some((percent) => percent !== 0));
  const commonest = used.toSorted((a, b) => (b.percents[0] ?? 0) - (a.percents[0] ?? 0)).slice(0, MOST_MODES_LISTED);
  const omitted =
    used.length > commonest.length
      ? `The ${MOST_MODES_LISTED} commonest are listed, and summary.json has all.`
      : "Modes that carried none are left out.";
  const rows = used
    .filter((mode) => commonest.includes(mode))
    .map(({ modcod, name, percents }) => [name, String(modcod), ...percents.map(formatFigure)]);
  const figures = table({
    columns: [
      ["mode", ""],
      ["modcod", ""],
      ...(best ? ["main station", "best station"] : ["link time"]).map((name) => [name, "%"] as const),
    ],
    groups: [{ rows }],
    notes: [`The share of link time ${basis} that carries data in each mode. ${omitted}`],
  });
  return rows.length > 0 ? html`<figure><h3>Time in each mode</h3>${figures}</figure>` : html``;
}

export function budgetFigures({ budget, diversityBudget: best }: LinkSummary, basis: string): Html[] {
  if (!budget) return [];
  const levels = lineChart({
    title: "Es/N0 in the long run",
    caption: `Link time ${basis}. A curve ends where more passes are needed.`,
    ...ESN0_AXES,
    series: [
      { name: "main station", pen: BLUE, points: esn0Points(budget) },
      ...(best ? [{ name: "best station", pen: RED, points: esn0Points(best) }] : []),
    ],
  });
  return [levels, modeTable(budget, best, basis)];
}
