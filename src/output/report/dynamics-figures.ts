// The charts of fade slope, fade duration and spectra.

import { at, sum } from "../../base/numerics/arrays.js";
import type { CurveRow } from "../../measures/results/curves.js";
import { lineChart, PENS, type Point } from "./chart.js";
import type { Html } from "./html.js";

const [BLUE, RED] = PENS;

/** A spectrum's points are averaged so that none lie closer than this ratio of frequencies. */
const FREQUENCY_STEP = 1.04;

/** A density below this fraction of the highest is only float32's rounding noise, and is not drawn. */
const NOISE_FLOOR = 1e-14;

export const SLOPE_AXES = {
  x: { label: "Size of the slope (dB/s)", zero: true },
  y: { label: "Samples with a steeper slope (%)", log: true },
  intervals: "x",
} as const;

export const DURATION_AXES = {
  x: { label: "Duration (s)", log: true },
  y: { label: "Fades at least that long (per hour)", log: true },
  whyEmpty: "Too few passes had such a fade. Unless it cannot occur, more passes are needed.",
} as const;

export const SPECTRUM_AXES = {
  x: { label: "Frequency (Hz)", log: true },
  y: { label: "Power density (dB²/Hz)", log: true },
} as const;

export function slopePoints(rows: readonly CurveRow<"fadeSlope">[], way: "rising" | "falling"): Point[] {
  return rows.map((row) => ({
    x: row[`${way}_db_s`],
    y: row.percent,
    low: row[`${way}_low_db_s`],
    high: row[`${way}_high_db_s`],
  }));
}

export function durationPoints(
  rows: readonly CurveRow<"fadeDuration">[],
  marginDb: number,
  isTruncated: boolean,
): Point[] {
  return rows
    .filter((row) => row.margin_db === marginDb && row.cut_short === isTruncated)
    .map((row) => ({ x: row.duration_s, y: row.fades_per_hour }));
}

export function slopeFigure(rows: readonly CurveRow<"fadeSlope">[], rule: string, basis: string): Html {
  return lineChart({
    title: "Fade slope",
    caption: `${rule}, ${basis}. Shading is the 95 % interval.`,
    ...SLOPE_AXES,
    series: [
      { name: "rising", pen: BLUE, points: slopePoints(rows, "rising") },
      { name: "falling", pen: RED, points: slopePoints(rows, "falling") },
    ],
  });
}

export function durationFigures(
  rows: readonly CurveRow<"fadeDuration">[],
  marginsDb: readonly number[],
  basis: string,
): Html[] {
  const draw = (title: string, isTruncated: boolean, caption: string): Html =>
    lineChart({
      title,
      caption,
      ...DURATION_AXES,
      series: marginsDb.map((marginDb, i) => ({
        name: `${marginDb} dB`,
        pen: at(PENS, i),
        points: durationPoints(rows, marginDb, isTruncated),
      })),
    });
  if (marginsDb.length === 0) return [];
  return [
    draw(
      "Fade duration",
      false,
      `Fades over a margin that begin and end within a pass, per hour of link time ${basis}. Scintillation about the margin makes many short ones.`,
    ),
    draw(
      "Fades that a pass cuts short",
      true,
      `Fades under way as a pass starts or ends, per hour of link time ${basis}. Only the time within the pass counts.`,
    ),
  ];
}

function averaged(rows: readonly CurveRow<"spectrum">[], key: "rain_db2_hz" | "scintillation_db2_hz"): Point[] {
  const points: Point[] = [];
  for (let first = 0; first < rows.length; ) {
    const group = rows.slice(first, Math.max(Math.floor(first * FREQUENCY_STEP), first + 1));
    const mean = (name: typeof key | "frequency_hz"): number => sum(group.map((row) => row[name] ?? 0)) / group.length;
    points.push({ x: mean("frequency_hz"), y: mean(key) });
    first += group.length;
  }
  return points;
}

export function spectrumPoints(rows: readonly CurveRow<"spectrum">[]): { rain: Point[]; scintillation: Point[] } {
  const [rain, scintillation] = [averaged(rows, "rain_db2_hz"), averaged(rows, "scintillation_db2_hz")];
  const floor = NOISE_FLOOR * Math.max(...[...rain, ...scintillation].map(({ y }) => y ?? 0));
  const aboveFloor = (points: readonly Point[]): Point[] => points.filter(({ y }) => (y ?? 0) > floor);
  return { rain: aboveFloor(rain), scintillation: aboveFloor(scintillation) };
}

export function spectrumFigure(rows: readonly CurveRow<"spectrum">[], basis: string): Html {
  const { rain, scintillation } = spectrumPoints(rows);
  return lineChart({
    title: "Spectra",
    caption: `Welch's one-sided spectra, ${basis}. Scintillation faster than half the sample rate is aliased into its curve, and flattens it. The window blurs rain's lowest two points upward.`,
    ...SPECTRUM_AXES,
    whyEmpty: "Neither loss varies.",
    series: [
      { name: "rain", pen: BLUE, points: rain },
      { name: "scintillation", pen: RED, points: scintillation },
    ],
  });
}
