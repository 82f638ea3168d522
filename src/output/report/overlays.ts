// One link's curves, with a line for each variant.

import { rowsOfLink } from "../../base/columns/curves.js";
import { at } from "../../base/numerics/arrays.js";
import { shownMarginDb } from "../text/comparison-tables.js";
import { lineChart, PENS, type Pen } from "./chart.js";
import type { DrawnVariant, Overlay } from "./drawn-variant.js";
import {
  DURATION_AXES,
  durationPoints,
  SLOPE_AXES,
  SPECTRUM_AXES,
  slopePoints,
  spectrumPoints,
} from "./dynamics-figures.js";
import { featureOverlays } from "./feature-overlays.js";
import type { Html } from "./html.js";
import { EXCEEDANCE_AXES, exceedancePoints, outagePoint } from "./level-figures.js";

/** Past this many variants, lines are told apart by their order alone, and shading would hide them. */
export const MOST_DISTINCT_PENS = PENS.length;

/**
 * A variant's pen. With many variants, colours run from blue through green to red, and the baseline, variant 0, is
 * black.
 */
export function penOf(index: number, count: number): Pen {
  if (count <= MOST_DISTINCT_PENS) return at(PENS, index);
  if (index === 0) return { stroke: "#000000", strokeWidth: 2.4 };
  return { stroke: `hsl(${Math.round((260 * (count - 1 - index)) / (count - 2))},75%,42%)`, strokeWidth: 1.2 };
}

export function overlayFigures(variants: readonly DrawnVariant[], link: number, basis: string): Html[] {
  const isFew = variants.length <= MOST_DISTINCT_PENS;
  const overlay: Overlay = (chart, pointsOf) => {
    const intervals = isFew ? chart.intervals : undefined;
    const note = intervals && (intervals === "x" ? "Shading is the 95 % interval." : "Bars are 95 % intervals.");
    return lineChart({
      ...chart,
      caption: [chart.caption, note].filter(Boolean).join(" "),
      intervals,
      hasLegend: isFew,
      series: variants.map((variant) => ({ name: variant.label, pen: variant.pen, points: pointsOf(variant) })),
    });
  };
  const exceedance = (title: string, name: "attenuation" | "rain"): Html =>
    overlay({ title, caption: `Link time ${basis}.`, ...EXCEEDANCE_AXES }, ({ curves }) =>
      exceedancePoints(rowsOfLink(curves.exceedance, link), name),
    );
  const slopes = (title: string, way: "rising" | "falling"): Html =>
    overlay({ title, caption: `Of the ${way} samples in rain fades, ${basis}.`, ...SLOPE_AXES }, ({ curves }) =>
      slopePoints(rowsOfLink(curves.fadeSlope, link), way),
    );
  const spectrum = (title: string, name: "rain" | "scintillation"): Html =>
    overlay(
      { title, caption: `Welch's one-sided spectrum, ${basis}.`, ...SPECTRUM_AXES, whyEmpty: "It does not vary." },
      ({ curves }) => spectrumPoints(rowsOfLink(curves.spectrum, link))[name],
    );
  const differences = (title: string, statistic: string, x: string, y: string): Html =>
    overlay(
      {
        title,
        caption: "Each variant's figure less that of variant 0.",
        x: { label: x, zero: true },
        y: { label: y, log: true },
        intervals: "x",
      },
      ({ figures }) =>
        rowsOfLink(figures, link)
          .filter((figure) => figure.statistic === statistic)
          .map((figure) => ({
            x: figure.difference,
            y: figure.percent,
            low: figure.differenceLow,
            high: figure.differenceHigh,
          })),
    );

  const marginDb = shownMarginDb(variants);
  const outage = (): Html =>
    overlay(
      {
        title: "Outage",
        caption: `Link time with the attenuation above a margin, ${basis}.`,
        x: { label: "Margin over free space (dB)" },
        y: { label: "Outage (%)", log: true },
        intervals: "y",
      },
      ({ summary }) =>
        (summary.links[link]?.outage ?? [])
          .toSorted((a, b) => a.marginDb - b.marginDb)
          .map((row) => outagePoint(row.marginDb, row)),
    );
  const durations = (db: number): Html =>
    overlay(
      {
        title: `Fade duration at ${db} dB`,
        caption: `Fades that begin and end within a pass, per hour of link time ${basis}.`,
        ...DURATION_AXES,
      },
      ({ curves }) => durationPoints(rowsOfLink(curves.fadeDuration, link), db, false),
    );
  return [
    ...featureOverlays(variants, link, basis, overlay),
    exceedance("Attenuation", "attenuation"),
    differences("Difference in attenuation", "attenuation_db", "Difference (dB)", EXCEEDANCE_AXES.y.label),
    slopes("Rising fade slope", "rising"),
    differences("Difference in rising slope", "rising_db_s", "Difference (dB/s)", SLOPE_AXES.y.label),
    slopes("Falling fade slope", "falling"),
    exceedance("Rain alone", "rain"),
    ...(marginDb === undefined ? [] : [outage(), durations(marginDb)]),
    spectrum("Spectrum of rain", "rain"),
    spectrum("Spectrum of scintillation", "scintillation"),
  ];
}
