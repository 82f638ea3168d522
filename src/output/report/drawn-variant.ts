// What the charts of a comparison share.

import type { Outline } from "../../engine/plan/facts.js";
import type { ComparedVariant } from "../../measures/results/comparison.js";
import type { Curves } from "../../measures/results/curves.js";
import type { LineChart, Pen, Point } from "./chart.js";
import type { Html } from "./html.js";

export interface DrawnVariant extends ComparedVariant {
  readonly run: Outline;
  readonly curves: Curves;
  readonly label: string;
  readonly pen: Pen;
}

/** Draws a chart with a line for each variant. */
export type Overlay = (chart: Omit<LineChart, "series">, pointsOf: (variant: DrawnVariant) => Point[]) => Html;
