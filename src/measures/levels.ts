// The levels of rain attenuation, total attenuation and path loss that are exceeded for a percentage of link time.

import { column } from "../base/columns/column.js";
import { CONDITIONAL, withInterval } from "../base/columns/curves.js";
import { LINK } from "../base/columns/samples.js";
import { at } from "../base/numerics/arrays.js";
import { newDescriptor } from "../engine/descriptor.js";
import { Distribution } from "./estimators/distribution.js";
import { intervalCells, rounded } from "./estimators/estimate.js";
import type { Exceedance } from "./estimators/figures.js";
import { exceedanceOf, levelFigures } from "./estimators/figures.js";
import type { Band } from "./estimators/link-time.js";
import { CURVE_PERCENTS, PERCENTS } from "./estimators/percents.js";
import { defineMeasure } from "./measure.js";

/** The rain and the total attenuation exceeded for a percentage of link time. Low and high bound a 95 % interval. */
export interface LossRow {
  percent: number;
  rainDb: number | null;
  attenuationDb: number | null;
  attenuationLowDb: number | null;
  attenuationHighDb: number | null;
}

interface LevelRow extends LossRow {
  pathLossDb: number | null;
}

export interface LevelSummary {
  exceedance: LevelRow[];
}

const COLUMNS = [
  LINK,
  column(
    "band",
    "uint8",
    "1",
    "0 for all link time (time above the mask); from 1, the bands of elevation that the path entered",
  ),
  column("min_elevation_deg", "float64", "deg", "Where the band starts"),
  column("max_elevation_deg", "float64", "deg", "Where the band ends"),
  column("percent", "float64", "%", "Share of the band's time for which the levels are exceeded"),
  ...withInterval("rain", "db", "dB", "Loss to rain"),
  ...withInterval("attenuation", "db", "dB", "Gas + cloud + rain + scintillation"),
  ...withInterval("path_loss", "db", "dB", "Free space + attenuation"),
  CONDITIONAL,
] as const;

/** @internal */
export const rainCells = intervalCells("rain", "db");
/** @internal */
export const totalCells = intervalCells("attenuation", "db");
const pathLossCells = intervalCells("path_loss", "db");

/** @internal */
export function lossRow(percent: number, rain: Exceedance, attenuation: Exceedance): LossRow {
  const { value, low, high } = attenuation.at(percent);
  return {
    percent,
    rainDb: rounded(rain.at(percent).value),
    attenuationDb: rounded(value),
    attenuationLowDb: rounded(low),
    attenuationHighDb: rounded(high),
  };
}

export const levels = defineMeasure({
  id: "levels",
  summaryKeys: { exceedance: Array.isArray },
  statistics: {
    attenuation_db: {
      unit: "dB",
      headlines: [1, 0.1, 0.01].map((percent) => [`attenuation at ${percent} %`, percent]),
    },
    rain_db: { unit: "dB" },
    path_loss_db: { unit: "dB" },
  },
  tables: { exceedance: { file: "exceedance", columns: COLUMNS } },

  layout: (allocate, { run, link }) => ({
    rain: allocate.tally("rain", { rows: "bands", isCompared: true }),
    attenuation: allocate.tally("attenuation", { rows: "bands", isCompared: true }),
    pathLoss: allocate.tally("pathLoss", { rows: "bands", isCompared: true }),
    // Path loss is counted as its excess over this value, because the bins widen as values grow.
    leastLossDb: at(run.facts.links, link).leastPathLossDb,
  }),

  observer({ rain, attenuation, pathLoss, leastLossDb }, counting) {
    const { kernels, link } = counting;
    const descriptor = newDescriptor(kernels, "LevelFields", {
      link,
      leastLossDb,
      rains: counting.samplesOf(rain),
      totals: counting.samplesOf(attenuation),
      losses: counting.samplesOf(pathLoss),
      rainPeaks: counting.peaksOf(rain),
      totalPeaks: counting.peaksOf(attenuation),
      lossPeaks: counting.peaksOf(pathLoss),
    });
    return () => {
      counting.peakAttenuationDb = kernels.tallyLevels(descriptor);
    };
  },

  read(layout, { totals, time }) {
    const bands = [time.whole, ...time.bands];
    const losses = bands.map(({ rain, attenuation, rows, leastPercent }) => ({
      rain: exceedanceOf(rain, leastPercent),
      attenuation: exceedanceOf(attenuation, leastPercent),
      pathLoss: exceedanceOf(new Distribution(totals, layout.pathLoss, rows), leastPercent, layout.leastLossDb),
    }));
    const bandSummary = (band: Band): LevelSummary => {
      const { rain, attenuation, pathLoss } = at(losses, bands.indexOf(band));
      const rowAt = (percent: number): LevelRow => ({
        ...lossRow(percent, rain, attenuation),
        pathLossDb: rounded(pathLoss.at(percent).value),
      });
      return { exceedance: PERCENTS.map(rowAt) };
    };
    return {
      summary: () => bandSummary(time.whole),
      bandSummary,
      curves: () => ({
        exceedance: losses.flatMap(({ rain, attenuation, pathLoss }, band) => {
          const { minElevationDeg, maxElevationDeg } = at(bands, band);
          return CURVE_PERCENTS.map((percent) =>
            // `Object.assign` is used because spreading these objects would take longer than computing the figures.
            Object.assign(
              { band, min_elevation_deg: minElevationDeg, max_elevation_deg: maxElevationDeg, percent },
              rainCells(rain.at(percent)),
              totalCells(attenuation.at(percent)),
              pathLossCells(pathLoss.at(percent)),
            ),
          );
        }),
      }),
      figures: () => [
        ...levelFigures("attenuation_db", at(losses, 0).attenuation),
        ...levelFigures("rain_db", at(losses, 0).rain),
        ...levelFigures("path_loss_db", at(losses, 0).pathLoss),
      ],
    };
  },
});
