// The charts of site diversity: over the example pass, and over the whole campaign.

import { MAIN_STATION } from "../../base/columns/samples.js";
import { at } from "../../base/numerics/arrays.js";
import type { CurveRow } from "../../measures/results/curves.js";
import { DIVERSITY_CAVEAT } from "../text/caveats.js";
import { lineChart, PENS, type Pen, type Point, TIME } from "./chart.js";
import type { ExamplePass } from "./example-pass.js";
import type { Html } from "./html.js";
import { EXCEEDANCE_AXES, exceedancePoints } from "./level-figures.js";

const [BLUE, RED] = PENS;
const BEST_PEN: Pen = { stroke: "#dddddd", strokeWidth: 7 };

/** The gain is not drawn at larger percentages, where it seldom rains and the gain is zero. */
const MOST_GAIN_PERCENT = 30;

export const GAIN_AXES = {
  x: { label: "Share of link time (%)", log: true },
  y: { label: "Diversity gain (dB)", zero: true },
} as const;

export function gainPoints(rows: readonly CurveRow<"diversity">[]): Point[] {
  return rows.filter(({ percent }) => percent <= MOST_GAIN_PERCENT).map((row) => ({ x: row.percent, y: row.gain_db }));
}

export function diversityFigures(
  rows: readonly CurveRow<"diversity">[],
  mainRows: readonly CurveRow<"exceedance">[],
  basis: string,
  isOverstated: boolean,
): Html[] {
  if (rows.length === 0) return [];
  return [
    lineChart({
      title: "Joint exceedance",
      caption: `Link time ${basis}. The best station is the one with the least rain at each instant. Shading is the 95 % interval.`,
      ...EXCEEDANCE_AXES,
      series: [
        { name: "main station", pen: BLUE, points: exceedancePoints(mainRows, "attenuation") },
        { name: "best station", pen: RED, points: exceedancePoints(rows, "attenuation") },
      ],
    }),
    lineChart({
      title: "Diversity gain",
      caption: `The main station's attenuation less the best one's, each exceeded for that share of link time ${basis}.${isOverstated ? ` ${DIVERSITY_CAVEAT}` : ""}`,
      ...GAIN_AXES,
      series: [{ name: "gain", pen: BLUE, points: gainPoints(rows) }],
    }),
  ];
}

/** Charts the rain attenuation at each station over the example pass. `names` leaves out the main station. */
export function stationRainFigure({ instants }: ExamplePass, names: readonly string[]): Html {
  const pointsOf = (pick: (dbs: readonly number[]) => number): Point[] =>
    instants.map(({ timeS, stationsRainDb }) => ({ x: timeS, y: pick(stationsRainDb) }));
  const stations = [MAIN_STATION, ...names].map((name, station) => ({
    name: `${station}: ${name}`,
    // There may be more stations than pens, so a pen that is used again is drawn thinner.
    pen: { ...at(PENS, station % PENS.length), strokeWidth: station < PENS.length ? 1.8 : 0.8 },
    points: pointsOf((dbs) => at(dbs, station)),
  }));
  return lineChart({
    title: "Rain at each station",
    caption: "The stations' paths are parallel, and cross one rain field. The other charts are of the main station.",
    x: TIME,
    y: { label: "Rain attenuation (dB)", zero: true },
    series: [...stations, { name: "the least", pen: BEST_PEN, points: pointsOf((dbs) => Math.min(...dbs)) }],
  });
}
