import type { Climate } from "../climate/climate.js";
import { rainDistribution } from "../climate/rain-distribution.js";
import type { Scenario } from "../scenario/schema.js";
import { excellWetProbability, fitExcell } from "./excell.js";
import { type FittedRain, MIN_RAIN_MM_PER_HOUR } from "./field.js";
import { fitGoldhirsh } from "./goldhirsh.js";
import { readyFit } from "./ready-fits.js";

/** A site where it rains for no more than this share of the year has too little to fit. */
export const RAINLESS_PERCENT = 0.003;

export interface Rain extends FittedRain {
  /** `always`: the user gave the rain itself, so every pass has it. `never`: the site is rainless. */
  readonly falls: "sometimes" | "always" | "never";
}

export function planRain(settings: Scenario["rain"], climate: Climate): Rain {
  const distribution = rainDistribution(climate);
  const unfitted = { fit: {}, warnings: [] };
  if (settings.model === "cells") {
    const field = { overlap: "strongest", classes: [], placed: settings.cells } as const;
    return { ...unfitted, field, falls: "always", wetProbability: excellWetProbability(distribution) };
  }
  if (distribution.percentAbove(MIN_RAIN_MM_PER_HOUR) <= RAINLESS_PERCENT) {
    return { ...unfitted, field: { overlap: "strongest", classes: [], placed: [] }, falls: "never", wetProbability: 0 };
  }
  const fitModel = { excell: fitExcell, goldhirsh: fitGoldhirsh }[settings.model];
  const ready = settings.model === "excell" ? readyFit(climate) : undefined;
  return { ...(ready ?? fitModel(distribution)), falls: "sometimes" };
}
