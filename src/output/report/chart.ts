// Draws Observable Plot charts as figures of one size and style. No chart's SVG holds text from the user.

import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom";
import { Html, html } from "./html.js";

/** Charts are drawn this wide and scaled, so their text stays readable from a phone to half a laptop's screen. */
export const WIDTH = 440;
const HEIGHT = 300;
export const MARGINS = { marginLeft: 62, marginRight: 18, marginTop: 26, marginBottom: 40 } as const;

const MOST_DECADE_LABELS = 7;

export interface Pen {
  readonly stroke: string;
  readonly strokeDasharray?: string;
  readonly strokeWidth?: number;
}

/** Okabe and Ito's colours, which colour-blind readers can tell apart. The dashes tell lines apart in greyscale. */
export const PENS = [
  { stroke: "#0072b2" },
  { stroke: "#d55e00", strokeDasharray: "7 3" },
  { stroke: "#009e73", strokeDasharray: "2 2" },
  { stroke: "#000000", strokeDasharray: "9 3 2 3" },
  { stroke: "#cc79a7", strokeDasharray: "14 3" },
  { stroke: "#e69f00", strokeDasharray: "4 4" },
  { stroke: "#56b4e9", strokeDasharray: "6 2 2 2 2 2" },
] as const satisfies readonly Pen[];

export interface Point {
  readonly x: number | null;
  readonly y: number | null;
  /** The 95 % interval, along the axis that `LineChart.intervals` names. */
  readonly low?: number | null;
  readonly high?: number | null;
}

export interface ChartLine {
  readonly name: string;
  readonly pen: Pen;
  readonly points: readonly Point[];
  /** By default, straight lines join the points. */
  readonly curve?: "step-after";
}

export interface Axis {
  readonly label: string;
  readonly log?: boolean;
  /** If true, a linear axis includes 0. */
  readonly zero?: boolean;
  /** The range of a linear axis; by default, the range of the points. */
  readonly domain?: readonly [number, number];
  /** If true, a linear axis has ticks at whole numbers only. */
  readonly isWhole?: boolean;
}

export const TIME: Axis = { label: "Time from the start of the pass (s)" };

export interface LineChart {
  readonly title: string;
  readonly caption: string;
  readonly x: Axis;
  readonly y: Axis;
  /** The first line is drawn on top. */
  readonly series: readonly ChartLine[];
  /** Along x, intervals are a band about the line. Along y, they are a bar at each point. */
  readonly intervals?: "x" | "y";
  /** The text that replaces the chart if it has no points. */
  readonly whyEmpty?: string;
  /** By default, a chart has a legend if it has more than one line. */
  readonly hasLegend?: boolean;
}

const { document } = parseHTML("<!doctype html><html><body></body></html>");

export function drawSvg(title: string, options: Plot.PlotOptions): Html {
  const svg = Plot.plot({ document, ariaLabel: title, width: WIDTH, height: HEIGHT, ...MARGINS, ...options });
  svg.setAttribute("role", "img");
  // Plot adds a style element to every chart, but the page's style sheet already has the rules.
  svg.querySelector("style")?.remove();
  return new Html(svg.outerHTML);
}

export function figure(title: string, body: Html | readonly Html[], caption: string): Html {
  return html`<figure><h3>${title}</h3>${body}<figcaption>${caption}</figcaption></figure>\n`;
}

export function legend(entries: readonly Pick<ChartLine, "name" | "pen">[]): Html {
  const items = entries.map(({ name, pen }) => {
    const dashes = pen.strokeDasharray ?? "none";
    const line = html`<path d="M0 4h32" stroke="${pen.stroke}" stroke-width="${pen.strokeWidth ?? 2}" stroke-dasharray="${dashes}"/>`;
    return html`<li><svg width="32" height="8" aria-hidden="true">${line}</svg>${name}</li>`;
  });
  return html`<ul class="legend">${items}</ul>`;
}

function formatDecade(value: number): string {
  const power = Math.round(Math.log10(value));
  return power >= -4 && power <= 4 ? String(Number(`1e${power}`)) : `1e${power}`.replace("-", "−");
}

export function linearScale({ label, zero, domain, isWhole }: Axis): Plot.ScaleOptions {
  const whole = isWhole && domain && { ticks: Math.min(domain[1] - domain[0], 6), tickFormat: "d" };
  return { label, zero, domain, labelArrow: "none", grid: true, ticks: 6, ...whole };
}

/** A logarithmic scale with labels at powers of ten, widened if need be to include at least two of them. */
function logScale(axis: Axis, values: readonly number[]): Plot.ScaleOptions {
  const least = Math.log10(values.reduce((a, b) => Math.min(a, b)));
  const most = Math.log10(values.reduce((a, b) => Math.max(a, b)));
  const slack = 0.03 * (most - least);
  let [bottom, top] = [Math.ceil(least - slack), Math.floor(most + slack)];
  if (top <= bottom) [bottom, top] = [Math.floor(least), Math.floor(most) + 1];
  const step = Math.ceil((top - bottom) / MOST_DECADE_LABELS);
  const ticks = Array.from({ length: Math.floor((top - bottom) / step) + 1 }, (_, i) => 10 ** (top - i * step));
  const domain = [10 ** Math.min(least - slack, bottom), 10 ** Math.max(most + slack, top)];
  return { ...linearScale(axis), type: "log", domain, ticks, tickFormat: formatDecade };
}

function marksOf({ pen, points, curve }: ChartLine, intervals: LineChart["intervals"]): Plot.Markish[] {
  const bounded = points.filter(({ low }) => typeof low === "number");
  const colour = pen.stroke;
  return [
    intervals === "x" ? Plot.areaX(bounded, { y: "y", x1: "low", x2: "high", fill: colour, fillOpacity: 0.2 }) : null,
    intervals === "y" ? Plot.ruleX(bounded, { x: "x", y1: "low", y2: "high", stroke: colour, strokeWidth: 1.5 }) : null,
    Plot.line(points, { x: "x", y: "y", curve, strokeWidth: 1.8, strokeLinecap: "butt", ...pen }),
    intervals === "y" || points.length === 1 ? Plot.dot(points, { x: "x", y: "y", fill: colour, r: 2.5 }) : null,
  ];
}

export function lineChart({
  title,
  caption,
  x,
  y,
  series,
  intervals,
  whyEmpty,
  hasLegend = series.length > 1,
}: LineChart): Html {
  const fits = (value: number | null | undefined, axis: Axis): value is number =>
    typeof value === "number" && (!axis.log || value > 0);
  const drawn = series
    .map((one) => ({ ...one, points: one.points.filter((point) => fits(point.x, x) && fits(point.y, y)) }))
    .filter(({ points }) => points.length > 0);
  if (drawn.length === 0) {
    const reason = whyEmpty ?? "Too few passes reached any level. Unless none can occur, more passes are needed.";
    return figure(title, html`<p class="empty">${reason}</p>`, caption);
  }

  const scaleOf = (name: "x" | "y", axis: Axis): Plot.ScaleOptions => {
    const values = drawn.flatMap(({ points }) =>
      points.flatMap((point) => (intervals === name ? [point[name], point.low, point.high] : [point[name]])),
    );
    // If every value is 0, Plot would draw a scale of no width, with one tick labelled with many zeros.
    const isNil = !axis.domain && values.every((value) => !value);
    if (!axis.log) return { ...linearScale(isNil ? { ...axis, domain: [-1, 1] } : axis), nice: name === "y" };
    return logScale(
      axis,
      values.filter((value) => fits(value, axis)),
    );
  };
  const svg = drawSvg(title, {
    x: { ...scaleOf("x", x), labelAnchor: "center" },
    y: scaleOf("y", y),
    marks: [Plot.frame({ strokeOpacity: 0.35 }), ...drawn.toReversed().flatMap((one) => marksOf(one, intervals))],
  });
  return figure(title, hasLegend ? [svg, legend(drawn)] : svg, caption);
}
