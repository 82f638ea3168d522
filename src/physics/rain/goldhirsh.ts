// The method of the paper cited in docs/model.md (its equation 2): fit P(R) / P(R_min) = P0 ln(R*/R)^κ, and derive the
// cells' densities from the fit.

import * as z from "zod";
import { choice, group } from "../../base/keys/fields.js";
import { at, logSpaced, sum } from "../../base/numerics/arrays.js";
import { bisect } from "../../base/numerics/search.js";
import type { RainDistribution } from "../climate/rain-distribution.js";
import {
  type CellClass,
  type CellField,
  cellField,
  cellShape,
  type FittedRain,
  MAX_PEAK_MM_PER_HOUR,
  MIN_RAIN_MM_PER_HOUR,
  PROFILES,
  topFittedMmPerHour,
} from "./field.js";
import type { RainModel } from "./model.js";
import { calibratedRain, cellScale, describeScale } from "./site-rain.js";

const CLASS_COUNT = 64;
const LIGHTEST_PEAK_MM_PER_HOUR = 2.5;
const FITTED_RATE_COUNT = 40;
const MIN_KAPPA = 2.05;

interface Law {
  readonly p0: number;
  readonly kappa: number;
  readonly rStarMmPerHour: number;
}

const mean = (values: readonly number[]): number => sum(values) / values.length;

/** Fits P0 and κ by least squares for a given R*, since ln P is then a straight line in ln ln(R* / R). */
function fitLine(
  rates: readonly number[],
  lnShares: readonly number[],
  rStarMmPerHour: number,
): Law & { misfit: number } {
  const xs = rates.map((rate) => Math.log(Math.log(rStarMmPerHour / rate)));
  const [meanX, meanY] = [mean(xs), mean(lnShares)];
  const slope = sum(xs.map((x, i) => (x - meanX) * at(lnShares, i))) / sum(xs.map((x) => (x - meanX) ** 2));
  const kappa = Math.max(slope, MIN_KAPPA);
  const lnP0 = meanY - kappa * meanX;
  const misfit = sum(xs.map((x, i) => (lnP0 + kappa * x - at(lnShares, i)) ** 2));
  return { p0: Math.exp(lnP0), kappa, rStarMmPerHour, misfit };
}

function fitLaw(rain: RainDistribution): Law {
  const topMmPerHour = topFittedMmPerHour(rain);
  const rates = logSpaced(MIN_RAIN_MM_PER_HOUR, topMmPerHour, FITTED_RATE_COUNT);
  const lnShares = rates.map((rate) => Math.log(rain.percentAbove(rate) / rain.percentAbove(MIN_RAIN_MM_PER_HOUR)));
  const lawAt = (lnRStar: number) => fitLine(rates, lnShares, Math.exp(lnRStar));
  const misfitSlope = (lnRStar: number): number => lawAt(lnRStar + 1e-5).misfit - lawAt(lnRStar).misfit;
  return lawAt(bisect(misfitSlope, Math.log(topMmPerHour * 1.001), Math.log(MAX_PEAK_MM_PER_HOUR), 30));
}

/**
 * Cells per km² per unit of ln R_M are P0 κ (κ-1) (κ-2) ln(R* / R_M)^(κ-3) / (2π ρ0²).
 * That is singular at R* for κ < 3, so each class takes its integral.
 */
function cellClasses({ p0, kappa, rStarMmPerHour }: Law): CellClass[] {
  if (rStarMmPerHour <= LIGHTEST_PEAK_MM_PER_HOUR) return [];
  const width = Math.log(rStarMmPerHour / LIGHTEST_PEAK_MM_PER_HOUR) / CLASS_COUNT;
  return Array.from({ length: CLASS_COUNT }, (_, i) => {
    const shape = cellShape(rStarMmPerHour * Math.exp(-(i + 0.5) * width));
    const integral = ((i + 1) * width) ** (kappa - 2) - (i * width) ** (kappa - 2);
    return { ...shape, perKm2: (p0 * kappa * (kappa - 1) * integral) / (2 * Math.PI * shape.rho0Km ** 2) };
  }).reverse();
}

function fitGoldhirsh(rain: RainDistribution): FittedRain<CellField> {
  const law = fitLaw(rain);
  const { p0, kappa, rStarMmPerHour } = law;
  const classes = cellClasses(law);
  const warning = `goldhirsh has no cell below ${LIGHTEST_PEAK_MM_PER_HOUR} mm/h, and so gives this site no rain. Use rain.model: excell.`;
  return {
    field: cellField({ overlap: "add", classes }),
    wetProbability: rain.percentAbove(MIN_RAIN_MM_PER_HOUR) / 100,
    fit: { p0, kappa, rStarMmPerHour },
    warnings: classes.length === 0 ? [warning] : [],
  };
}

const keys = group({
  model: z.literal("goldhirsh"),
  cellScale,
  profile: choice(PROFILES)
    .refine((profile) => profile === "exponential", {
      error: "is always exponential in goldhirsh. Use rain.model: excell.",
    })
    .meta({ enum: ["exponential"] })
    .optional(),
});

export const goldhirsh: RainModel<typeof keys> = {
  keys,
  describe: (settings) => `goldhirsh rain${describeScale(settings)}`,
  plan: (settings, climate) => calibratedRain(settings, climate, fitGoldhirsh),
};
