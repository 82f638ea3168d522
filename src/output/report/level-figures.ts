// A link's exceedance and outage, over all link time and by elevation.

import { at, logSpaced } from "../../base/numerics/arrays.js";
import type { CurveRow } from "../../measures/results/curves.js";
import type { Summary } from "../../measures/results/summary.js";
import { formatFigure } from "../text/labels.js";
import { type ChartLine, lineChart, PENS, type Point } from "./chart.js";
import { type Html, html } from "./html.js";
import { table } from "./table.js";

/** A table with more characters than this in a row would not fit beside a chart. */
const HALF_PAGE_CHARACTERS = 40;

type Bands = Summary["links"][number]["elevationBands"];

const [BLUE, RED, , BLACK] = PENS;
const ATTENUATION = { label: "Attenuation (dB)", zero: true };
export const EXCEEDANCE_AXES = {
  x: ATTENUATION,
  y: { label: "Share of link time above it (%)", log: true },
  intervals: "x",
} as const;
const P618_PERCENTS = logSpaced(5, 0.001, 30);

/** P.618's rain attenuation at a percentage of the year, and the share of the year that the campaign stands for. */
export interface Prediction {
  readonly dbAt: (percent: number) => number;
  readonly yearShare: number;
}

function predicted({ dbAt, yearShare }: Prediction): ChartLine {
  const points = P618_PERCENTS.map((percent) => ({ x: dbAt(percent), y: percent / yearShare }));
  return { name: "rain, by ITU-R P.618", pen: BLACK, points: points.filter(({ y }) => y <= 100) };
}

function predictionNote(prediction: Prediction | undefined): string {
  if (!prediction) return "P.618 is left out, since this run has none of the site's own rain.";
  const note = "P.618 predicts rain alone, and is weighted by the time at each elevation.";
  if (prediction.yearShare === 1) return note;
  return `${note} Its percentages are divided by ${formatFigure(prediction.yearShare)}, the share of the year's passes that are wet.`;
}

/** The points of an exceedance curve over all link time. The rain's curve leaves out the points at 0 dB. */
export function exceedancePoints(
  rows: readonly (CurveRow<"exceedance"> | CurveRow<"diversity">)[],
  name: "attenuation" | "rain",
): Point[] {
  return rows
    .filter((row) => !("band" in row && row.band > 0) && (name !== "rain" || row.rain_db !== 0))
    .map((row) => ({ x: row[`${name}_db`], y: row.percent, low: row[`${name}_low_db`], high: row[`${name}_high_db`] }));
}

export function exceedanceFigure(
  rows: readonly CurveRow<"exceedance">[],
  basis: string,
  prediction?: Prediction,
): Html {
  return lineChart({
    title: "Exceedance",
    caption: `Link time ${basis}. Shading is the 95 % interval, and a curve ends where more passes are needed. ${predictionNote(prediction)}`,
    ...EXCEEDANCE_AXES,
    series: [
      { name: "all attenuation", pen: BLUE, points: exceedancePoints(rows, "attenuation") },
      { name: "rain alone", pen: RED, points: exceedancePoints(rows, "rain") },
      ...(prediction ? [predicted(prediction)] : []),
    ],
  });
}

/** An outage with its error bar. The bar stops at 1/100 of the value, because a logarithmic axis cannot show 0. */
export function outagePoint(x: number, row: Bands[number]["outage"][number] | undefined): Point {
  const y = row?.percent ?? null;
  return { x, y, low: y && Math.max(row?.lowPercent ?? 0, y / 100), high: row?.highPercent };
}

const bandName = ({ minElevationDeg, maxElevationDeg }: Bands[number]): string =>
  `${minElevationDeg} to ${maxElevationDeg}°`;

/** The charts and table of exceedance and outage by elevation band. There are none if the path stays in one band. */
export function elevationFigures(
  rows: readonly CurveRow<"exceedance">[],
  bands: Bands,
  marginsDb: readonly number[],
  basis: string,
): Html[] {
  if (bands.length < 2) return [];
  const outageAt = ({ outage }: Bands[number], db: number) => outage.find(({ marginDb }) => marginDb === db);
  const exceedance = lineChart({
    title: "Exceedance by elevation",
    caption: `The attenuation exceeded for a percentage of the time spent in each band, ${basis}.`,
    x: ATTENUATION,
    y: { label: "Share of the band's time (%)", log: true },
    series: bands.map((band, i) => ({
      name: bandName(band),
      pen: at(PENS, i),
      points: rows.filter((row) => row.band === i + 1).map((row) => ({ x: row.attenuation_db, y: row.percent })),
    })),
  });
  if (marginsDb.length === 0) return [exceedance];

  const domain = [at(bands, 0).minElevationDeg, at(bands, bands.length - 1).maxElevationDeg] as const;
  // Shifts each margin's points sideways, so that their error bars do not overlap.
  const stepDeg = (domain[1] - domain[0]) / 130;
  const outage = lineChart({
    title: "Outage against elevation",
    caption: `The share of each band's time with the attenuation above a margin, ${basis}. Points stand side by side about the band's middle, with 95 % intervals.`,
    x: { label: "Elevation (°)", domain },
    y: { label: "Outage (%)", log: true },
    intervals: "y",
    series: marginsDb.map((marginDb, i) => ({
      name: `${marginDb} dB`,
      pen: at(PENS, i),
      points: bands.map((band) => {
        const row = outageAt(band, marginDb);
        const x = (band.minElevationDeg + band.maxElevationDeg) / 2 + (i - (marginsDb.length - 1) / 2) * stepDeg;
        return outagePoint(x, row);
      }),
    })),
  });
  const cells = bands.map((band) => [
    bandName(band),
    formatFigure(band.timePercent),
    ...marginsDb.map((db) => formatFigure(outageAt(band, db)?.percent)),
  ]);
  const figures = table({
    columns: [["elevation", ""], ["link time", "%"], ...marginsDb.map((db) => [`${db} dB`, "%"] as const)],
    groups: [{ rows: cells }],
    notes: [
      `Each band's share of link time ${basis}, and its outage at each margin.`,
      "Raising the mask gives up the time in the bands below it.",
    ],
  });
  const isWide = cells.some((row) => row.join("").length > HALF_PAGE_CHARACTERS);
  return [
    exceedance,
    outage,
    html`<figure${isWide && html` class="wide"`}><h3>Link time and outage by elevation</h3>${figures}</figure>`,
  ];
}
