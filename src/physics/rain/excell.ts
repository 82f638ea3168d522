// EXCELL rain cells. Where cells overlap the strongest counts, so the rain rate's distribution is known exactly:
//
//   P(R) = p_wet (1 - exp(-Λ(R))),   Λ(R) = Σ n_j π ρ0_j² ln²(R_Mj / R)  over classes with R_Mj > R
//
// Λ is linear in the densities n_j, so they follow from non-negative least squares. Another profile changes only the
// area that a cell has above R.

import { fcnnlsVector } from "ml-fcnnls";
import * as z from "zod";
import { choice, group, lateDefault } from "../../base/keys/fields.js";
import { at, logSpaced } from "../../base/numerics/arrays.js";
import { bisect } from "../../base/numerics/search.js";
import type { Climate } from "../climate/climate.js";
import type { RainDistribution } from "../climate/rain-distribution.js";
import {
  CELL_DEFAULTS,
  type CellClass,
  type CellField,
  type CellShape,
  cellField,
  cellShape,
  type FittedRain,
  MIN_RAIN_MM_PER_HOUR,
  PROFILES,
  type Profile,
  topFittedMmPerHour,
} from "./field.js";
import type { RainModel } from "./model.js";
import { calibratedRain, cellScale, describeScale, nominalWetProbability } from "./site-rain.js";

const CLASS_COUNT = 64;
const LIGHTEST_PEAK_MM_PER_HOUR = 0.8;
const FITTED_RATE_COUNT = 80;
const SMOOTHING = 0.1;
const WARN_ABOVE_ERROR_PERCENT = 5;

/** For each profile, the distance in units of ρ0 at which a cell's rate has fallen from its peak by a factor of e^u. */
const REACH: Record<Profile, (u: number) => number> = {
  exponential: (u) => u,
  gaussianCore: (u) => (u < 0.5 ? Math.sqrt(2 * u) : u + 0.5),
};

function areaAboveKm2({ peakMmPerHour, rho0Km }: CellShape, mmPerHour: number, profile: Profile): number {
  return Math.PI * (rho0Km * REACH[profile](Math.max(Math.log(peakMmPerHour / mmPerHour), 0))) ** 2;
}

function solveDensities(rain: RainDistribution, wetPercent: number, profile: Profile): CellClass[] {
  const topMmPerHour = topFittedMmPerHour(rain);
  const shapes = logSpaced(LIGHTEST_PEAK_MM_PER_HOUR, 3 * topMmPerHour, CLASS_COUNT).map(cellShape);
  const lightRainPercent = rain.percentAbove(MIN_RAIN_MM_PER_HOUR) / 2;

  const equations = logSpaced(MIN_RAIN_MM_PER_HOUR, topMmPerHour, FITTED_RATE_COUNT).map((mmPerHour) => {
    const percent = rain.percentAbove(mmPerHour);
    const wantedLambda = -Math.log1p(-Math.min(percent / wetPercent, 0.999));
    const weight = percent > lightRainPercent ? 0.1 : 1;
    return { weight, row: shapes.map((shape) => (weight * areaAboveKm2(shape, mmPerHour, profile)) / wantedLambda) };
  });

  // The densities range over many decades. Scaling each column to length 1 lets one smoothing penalty suit them all.
  const units = shapes.map((_, j) => 1 / Math.hypot(...equations.map(({ row }) => at(row, j))));
  const secondDifferences = shapes.slice(2).map((_, i) => shapes.map((_, j) => SMOOTHING * ([1, -2, 1][j - i] ?? 0)));
  const { K: solution } = fcnnlsVector(
    [...equations.map(({ row }) => row.map((value, j) => value * at(units, j))), ...secondDifferences],
    [...equations.map(({ weight }) => weight), ...secondDifferences.map(() => 0)],
    { maxIterations: 50 * CLASS_COUNT },
  );
  return shapes
    .map((shape, j) => ({ ...shape, perKm2: solution.get(j, 0) * at(units, j) }))
    .filter(({ perKm2 }) => perKm2 > 0);
}

/** The largest error in the rain rate, from 0.001 % of the year up to a third of the time that it rains. */
function worstErrorPercent(rain: RainDistribution, wetPercent: number, { classes, profile }: CellField): number {
  const lambda = (lnRate: number): number => {
    const mmPerHour = Math.exp(lnRate);
    return classes.reduce((total, cell) => total + cell.perKm2 * areaAboveKm2(cell, mmPerHour, profile), 0);
  };
  const errors = logSpaced(0.001, rain.percentAbove(MIN_RAIN_MM_PER_HOUR) / 3, 16).map((percent) => {
    const wantedLambda = -Math.log1p(-percent / wetPercent);
    const lnRate = bisect((x) => wantedLambda - lambda(x), Math.log(MIN_RAIN_MM_PER_HOUR), 10, 24);
    return Math.abs(Math.exp(lnRate) / rain.mmPerHourAt(percent) - 1);
  });
  return 100 * Math.max(...errors);
}

/** Fits the densities of the cell classes to a site's distribution of rain rate. */
export function fitExcell(rain: RainDistribution, profile: Profile): FittedRain<CellField> {
  const wetProbability = nominalWetProbability(rain);
  const field = cellField({ profile, classes: solveDensities(rain, 100 * wetProbability, profile) });
  const rainRateErrorPercent = worstErrorPercent(rain, 100 * wetProbability, field);
  const warning = `The rain cells follow the site's rain rates only to ${rainRateErrorPercent.toFixed(1)} %. Check the table of rain rates for kinks.`;
  return {
    field,
    wetProbability,
    fit: { rainRateErrorPercent },
    warnings: rainRateErrorPercent > WARN_ABOVE_ERROR_PERCENT ? [warning] : [],
  };
}

/**
 * A cache key of everything that a fit depends on. A site's name would not do, as a scenario may change its figures.
 */
export function fitKey({ rainPercent, rainRates }: Climate, profile: Profile): string {
  return [profile, rainPercent, ...rainRates.flatMap(({ percent, mmPerHour }) => [percent, mmPerHour])].join();
}

const keys = group({
  model: z.literal("excell").default("excell"),
  cellScale,
  profile: lateDefault(choice(PROFILES).describe("gaussianCore rounds each cell's peak"), CELL_DEFAULTS.profile),
});

export const excell: RainModel<typeof keys> = {
  keys,
  describe: (settings) =>
    `excell rain${settings.profile === "gaussianCore" ? " with Gaussian cores" : ""}${describeScale(settings)}`,
  plan({ profile = CELL_DEFAULTS.profile, ...settings }, climate, { readyFits }, memo) {
    const key = fitKey(climate, profile);
    return calibratedRain(
      settings,
      climate,
      (rain) => readyFits?.[key] ?? memo(["excell", key], () => fitExcell(rain, profile)),
    );
  },
};
