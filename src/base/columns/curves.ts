// The columns of the tables of curves. Their names and types are part of format 1.

import { type Column, column } from "./column.js";
import { LINK } from "./samples.js";

const figure = <const Name extends string>(name: Name, unit: string, description: string) =>
  ({
    ...column(name, "float64", unit, `${description}; null where too few passes reached it`),
    nullable: true,
  }) as const;

function withInterval<const Stem extends string, const Ending extends string>(
  stem: Stem,
  ending: Ending,
  unit: string,
  description: string,
) {
  return [
    figure(`${stem}_${ending}`, unit, description),
    figure(`${stem}_low_${ending}`, unit, "Low end of its 95 % interval"),
    figure(`${stem}_high_${ending}`, unit, "High end of its 95 % interval"),
  ] as const;
}

export const CONDITIONAL = column(
  "conditional",
  "bool",
  "1",
  "True if the statistic is of wet passes alone or of dry passes alone, and not of the average year",
);

export const CURVE_COLUMNS = {
  exceedance: [
    LINK,
    column("band", "uint8", "1", "0 for all link time; from 1, the bands of elevation that the path entered"),
    column("min_elevation_deg", "float64", "deg", "Where the band starts"),
    column("max_elevation_deg", "float64", "deg", "Where the band ends"),
    column("percent", "float64", "%", "Share of the band's time for which the levels are exceeded"),
    ...withInterval("rain", "db", "dB", "Loss to rain"),
    ...withInterval("attenuation", "db", "dB", "Gas + cloud + rain + scintillation"),
    ...withInterval("path_loss", "db", "dB", "Free space + attenuation"),
    CONDITIONAL,
  ],
  fadeSlope: [
    LINK,
    column("percent", "float64", "%", "Share of the rising, or of the falling, samples in rain fades that are steeper"),
    ...withInterval("rising", "db_s", "dB/s", "Slope of a deepening rain fade"),
    ...withInterval("falling", "db_s", "dB/s", "Size of the slope of a lessening rain fade"),
    CONDITIONAL,
  ],
  fadeDuration: [
    LINK,
    column("margin_db", "float64", "dB", "A fade lasts while the attenuation is above this"),
    column("cut_short", "bool", "1", "True for fades under way as a pass starts or ends, false for whole ones"),
    column("duration_s", "float64", "s", "The row is of fades that last at least this long"),
    figure("fades_per_hour", "1/h", "Their number in an hour of link time"),
    figure("fades_percent", "%", "Their share of the fades of this margin and kind"),
    figure("time_percent", "%", "Their share of the time in fades of this margin and kind"),
    column("passes", "uint32", "1", "How many simulated passes had one, unweighted"),
    CONDITIONAL,
  ],
  spectrum: [
    LINK,
    column("frequency_hz", "float64", "Hz", "Frequency of the fluctuation"),
    figure("rain_db2_hz", "dB2/Hz", "One-sided power spectral density of the loss to rain"),
    column(
      "scintillation_db2_hz",
      "float64",
      "dB2/Hz",
      "One-sided power spectral density of scintillation, aliasing included",
    ),
    CONDITIONAL,
  ],
  diversity: [
    LINK,
    column("percent", "float64", "%", "Share of link time for which the levels are exceeded"),
    ...withInterval("rain", "db", "dB", "Loss to rain at the best station, and so at every station at once"),
    ...withInterval("attenuation", "db", "dB", "Gas + cloud + rain + scintillation at the station with the least rain"),
    figure("gain_db", "dB", "The main station's attenuation at that percentage, less the best station's"),
    CONDITIONAL,
  ],
} as const;

export type CurveName = keyof typeof CURVE_COLUMNS;

export const CURVE_NAMES = Object.keys(CURVE_COLUMNS) as CurveName[];

type ValueOf<C extends Column> = C["type"] extends "bool"
  ? boolean
  : C extends { nullable: true }
    ? number | null
    : number;

export type CurveRow<Name extends CurveName> = {
  readonly [C in (typeof CURVE_COLUMNS)[Name][number] as C["name"]]: ValueOf<C>;
};

export type Curves = { readonly [Name in CurveName]: readonly CurveRow<Name>[] };

export function rowsOfLink<Row extends { link: number }>(rows: readonly Row[], link: number): Row[] {
  return rows.filter((row) => row.link === link);
}
