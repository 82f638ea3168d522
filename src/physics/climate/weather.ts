// Draws a pass's weather: the random values that stay constant throughout the pass.

import { wrapBearingDeg } from "../../base/numerics/angles.js";
import { clamp } from "../../base/numerics/arrays.js";

/** The moisture level is clamped to these percentages. P.618's rain attenuation already includes any heavier cloud. */
export const WETTEST_PERCENT = 5;
export const DRIEST_PERCENT = 99;

/** A cap on the wind, five standard deviations out by default. It bounds how far the rain moves between two samples. */
const MAX_WIND_KM_PER_HOUR = 1000;

const INTENSITY_GAMMA_SHAPE = 10;

export interface WeatherOdds {
  /**
   * The probability of a wet pass in nature, and the share of wet passes in the campaign. The weights reconcile them.
   */
  readonly wetProbability: number;
  readonly wetShare: number;
  readonly wetWeight: number;
  readonly dryWeight: number;
  readonly wind: { readonly medianKmPerHour: number; readonly sigmaLn: number; readonly towardDeg?: number };
  readonly varyIntensity: boolean;
}

export interface Weather {
  readonly wet: boolean;
  readonly weight: number;
  /** ln of the percentage of the year for which the pass's cloud and vapour are exceeded. */
  readonly moistureLnPercent: number;
  readonly windKmPerHour: number;
  readonly windTowardDeg: number;
  /** Multiplies scintillation's σ. */
  readonly intensity: number;
}

/** Draws one pass's weather. Every random number is drawn even if unused, so that no setting shifts the later ones. */
export function drawWeather(odds: WeatherOdds, uniform: () => number): Weather {
  const { wetProbability, wind } = odds;
  const wet = uniform() < odds.wetShare;
  const level = wet ? uniform() * wetProbability : wetProbability + uniform() * (1 - wetProbability);
  const normal = Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  const bearingDeg = 360 * uniform();
  // A gamma variable of integer shape is a sum of exponential variables.
  let product = 1;
  for (let i = 0; i < INTENSITY_GAMMA_SHAPE; i++) product *= uniform();

  return {
    wet,
    weight: wet ? odds.wetWeight : odds.dryWeight,
    moistureLnPercent: Math.log(clamp(100 * level, WETTEST_PERCENT, DRIEST_PERCENT)),
    windKmPerHour: Math.min(wind.medianKmPerHour * Math.exp(wind.sigmaLn * normal), MAX_WIND_KM_PER_HOUR),
    windTowardDeg: wind.towardDeg === undefined ? bearingDeg : wrapBearingDeg(wind.towardDeg),
    intensity: odds.varyIntensity ? -Math.log(product) / INTENSITY_GAMMA_SHAPE : 1,
  };
}
