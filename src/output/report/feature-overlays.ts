// A comparison's charts of diversity and budgets, where any variant has them.

import { rowsOfLink } from "../../base/columns/curves.js";
import { forOneAntenna, needsSeveralAntennas } from "../../engine/plan/overlap.js";
import { counterpart, type Figure, type Statistic } from "../../measures/results/comparison.js";
import { DIVERSITY_CAVEAT, ONE_ANTENNA_NOTE, overstatesDiversity } from "../text/caveats.js";
import { ESN0_AXES, esn0Points } from "./budget-figures.js";
import type { Axis, Point } from "./chart.js";
import { GAIN_AXES, gainPoints } from "./diversity-figures.js";
import type { DrawnVariant, Overlay } from "./drawn-variant.js";
import type { Html } from "./html.js";
import { EXCEEDANCE_AXES, exceedancePoints, outagePoint } from "./level-figures.js";

function diversityOverlays(variants: readonly DrawnVariant[], link: number, basis: string, overlay: Overlay): Html[] {
  const caveat = variants.some(({ run }) => overstatesDiversity(run)) ? ` ${DIVERSITY_CAVEAT}` : "";
  return [
    overlay(
      { title: "Diversity gain", caption: `Against the main station, ${basis}.${caveat}`, ...GAIN_AXES },
      ({ curves }) => gainPoints(rowsOfLink(curves.diversity, link)),
    ),
    overlay(
      { title: "Attenuation at the best station", caption: `Link time ${basis}.`, ...EXCEEDANCE_AXES },
      ({ curves }) =>
        curves.diversity.length > 0
          ? exceedancePoints(rowsOfLink(curves.diversity, link), "attenuation")
          : exceedancePoints(rowsOfLink(curves.exceedance, link), "attenuation"),
    ),
  ];
}

const rest = (percent: number | null): number | null => (percent === null ? null : 100 - percent);

function lostPoint(x: number, { value, low, high }: Figure): Point {
  return outagePoint(x, { marginDb: 0, percent: rest(value), lowPercent: rest(high), highPercent: rest(low) });
}

/** A day's data for one antenna. The stored figure adds up all the satellites in view. */
function dataPoint(x: number, { value, low, high }: Figure, { run }: DrawnVariant): Point {
  const { orbit } = run.facts;
  return { x, y: forOneAntenna(value, orbit), low: forOneAntenna(low, orbit), high: forOneAntenna(high, orbit) };
}

function budgetOverlays(variants: readonly DrawnVariant[], link: number, caption: string, overlay: Overlay): Html[] {
  const x: Axis = { label: "Variant", domain: [-0.5, variants.length - 0.5], isWhole: true };
  const sideBySide = (title: string, statistic: Statistic, y: Axis, pointOf: typeof dataPoint, note = ""): Html[] => {
    const figureOf = ({ figures }: DrawnVariant): Figure | undefined =>
      counterpart(figures, { link, statistic, percent: null, marginDb: null });
    if (!variants.some(figureOf)) return [];
    const chart = {
      title,
      caption: caption + note,
      x,
      y,
      intervals: "y",
      whyEmpty: "No variant has a figure above 0.",
    } as const;
    return [
      overlay(chart, (variant) => {
        const figure = figureOf(variant);
        return figure ? [pointOf(variants.indexOf(variant), figure, variant)] : [];
      }),
    ];
  };
  return [
    ...sideBySide(
      "Unavailability",
      "diversity_availability_percent",
      { label: "Link time that is lost (%)", log: true },
      lostPoint,
    ),
    ...sideBySide(
      "Data",
      "diversity_gigabytes_per_day",
      { label: "Gigabytes a day" },
      dataPoint,
      variants.some(({ run }) => needsSeveralAntennas(run.facts.orbit)) ? ` ${ONE_ANTENNA_NOTE}` : "",
    ),
    overlay({ title: "Es/N0", caption, ...ESN0_AXES }, ({ summary }) =>
      esn0Points(summary.links[link]?.diversityBudget ?? summary.links[link]?.budget),
    ),
  ];
}

export function featureOverlays(
  variants: readonly DrawnVariant[],
  link: number,
  basis: string,
  overlay: Overlay,
): Html[] {
  const hasAny = (feature: "budget" | "diversity"): boolean =>
    variants.some(({ summary }) => summary.links[link]?.[feature]);
  const caption = `Link time ${basis}${hasAny("diversity") ? ", at each variant's best station" : ""}.`;
  return [
    ...(hasAny("diversity") ? diversityOverlays(variants, link, basis, overlay) : []),
    ...(hasAny("budget") ? budgetOverlays(variants, link, caption, overlay) : []),
  ];
}
