// Pairs the figures of a run's summary with a recount from its samples files, which are read with Polars.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import pl from "nodejs-polars";
import { at } from "../../src/base/numerics/arrays.js";
import type { Summary } from "../../src/index.js";
import { fadesOf, gather, levelsOf, type PassSamples, percentAbove, slopeAt, weightOf } from "./statistics.js";

export interface Pair {
  readonly kind: "level" | "outage" | "slope" | "duration" | "time";
  readonly name: string;
  readonly found: number;
  readonly wanted: number;
}

type Figure = [kind: Pair["kind"], name: string, found: number | null, recount: () => number];
type Band = Pick<Summary["links"][number], "exceedance" | "outage">;

export const readPolars = (path: string): pl.DataFrame => pl.readIPC(readFileSync(path));

/** One link's samples, pass by pass. Each Polars series is slow to make, so whole columns are read and then sliced. */
export function readPasses(folder: string, link: number): PassSamples[] {
  const parts = readdirSync(join(folder, "samples")).sort();
  return parts.flatMap((part) => {
    const rows = readPolars(join(folder, "samples", part)).filter(pl.col("link").eq(link));
    const column = (name: string): Float32Array => rows.getColumn(name).toTypedArray() as Float32Array;
    const [pass, weight, elevationDeg] = [column("pass"), column("weight"), column("elevation_deg")];
    const [rainDb, scintillationDb] = [column("rain_db"), column("scintillation_db")];
    const [attenuationDb, pathGainDb] = [column("attenuation_db"), column("path_gain_db")];
    const starts = [...pass.keys()].filter((row) => pass[row] !== pass[row - 1]);
    return starts.map((start, i) => {
      const cut = (values: Float32Array): Float32Array => values.subarray(start, starts[i + 1]);
      return {
        weight: at(weight, start),
        elevationDeg: cut(elevationDeg),
        rainDb: cut(rainDb),
        scintillationDb: cut(scintillationDb),
        attenuationDb: cut(attenuationDb),
        pathGainDb: cut(pathGainDb),
      };
    });
  });
}

function within(passes: readonly PassSamples[], fromDeg: number, toDeg: number) {
  return (column: "rainDb" | "attenuationDb" | "pathGainDb", sign = 1) =>
    gather(passes, (pass, i) => {
      const elevationDeg = at(pass.elevationDeg, i);
      return elevationDeg >= fromDeg && elevationDeg < toDeg ? sign * at(pass[column], i) : undefined;
    });
}

function bandFigures(label: string, { exceedance, outage }: Band, valuesOf: ReturnType<typeof within>): Figure[] {
  const attenuation = valuesOf("attenuationDb");
  const levels = {
    rainDb: levelsOf(valuesOf("rainDb")),
    attenuationDb: levelsOf(attenuation),
    pathLossDb: levelsOf(valuesOf("pathGainDb", -1)),
  };
  return [
    ...exceedance.flatMap((row) =>
      (["rainDb", "attenuationDb", "pathLossDb"] as const).map(
        (key): Figure => ["level", `${label} ${key} at ${row.percent} %`, row[key], () => levels[key](row.percent)],
      ),
    ),
    ...outage.map(
      ({ marginDb, percent }): Figure => [
        "outage",
        `${label} over ${marginDb} dB`,
        percent,
        () => percentAbove(attenuation, marginDb),
      ],
    ),
  ];
}

/** Figures that the summary leaves null are left out. */
export function recount(folder: string, link: number): Pair[] {
  const readJson = (name: string) => JSON.parse(readFileSync(join(folder, name), "utf8"));
  const summary: Summary = readJson("summary.json");
  const { campaign, statistics } = readJson("manifest.json").scenario;
  const sampleRateHz: number = campaign.sampleRateHz;
  const { elevationBands, fadeSlope, fadeDuration, ...whole } = at(summary.links, link);
  const passes = readPasses(folder, link);
  const linkWeight = weightOf(gather(passes, () => 0));
  const figures = bandFigures("all", whole, within(passes, 0, 91));

  elevationBands.forEach((band, i) => {
    // The first sample of a pass may lie a rounding error below the mask.
    const valuesOf = within(passes, i === 0 ? 0 : band.minElevationDeg, elevationBands[i + 1]?.minElevationDeg ?? 91);
    const label = `from ${band.minElevationDeg}°`;
    figures.push(["time", label, band.timePercent, () => (100 * weightOf(valuesOf("rainDb"))) / linkWeight]);
    figures.push(...bandFigures(label, band, valuesOf));
  });

  const halfSamples = Math.max(Math.round((statistics.slopeIntervalS * sampleRateHz) / 2), 1);
  const rule = { halfSamples, intervalS: (2 * halfSamples) / sampleRateHz, thresholdDb: statistics.fadeThresholdDb };
  const slopes = gather(passes, (pass, i) => slopeAt(pass, i, rule));
  for (const key of ["risingDbPerS", "fallingDbPerS"] as const) {
    const signed = slopes.map(({ value, weight }) => ({ value: key === "risingDbPerS" ? value : -value, weight }));
    const level = levelsOf(signed.filter(({ value }) => value > 0));
    for (const row of fadeSlope)
      figures.push(["slope", `${key} at ${row.percent} %`, row[key], () => level(row.percent)]);
  }

  for (const { marginDb, ...row } of fadeDuration) {
    for (const cutShort of [false, true]) {
      const fades = fadesOf(passes, marginDb).filter((fade) => fade.cutShort === cutShort);
      const samples = fades.reduce((total, { value, weight }) => total + value * weight, 0);
      const [perHour, meanS] = cutShort ? [row.cutShortPerHour, row.cutShortMeanS] : [row.fadesPerHour, row.meanS];
      const label = `${cutShort ? "cut" : "whole"} fades over ${marginDb} dB`;
      figures.push(
        ["duration", `${label}, an hour`, perHour, () => (3600 * sampleRateHz * weightOf(fades)) / linkWeight],
        ["duration", `${label}, mean`, meanS, () => samples / weightOf(fades) / sampleRateHz],
      );
    }
  }
  return figures.flatMap(([kind, name, found, wanted]) =>
    found === null ? [] : { kind, name, found, wanted: wanted() },
  );
}
