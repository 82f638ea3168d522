// Converts each link's budget in the scenario to the engine's model of it.

import type { Warned } from "../../base/errors.js";
import { sixDigits } from "../../base/numerics/rounding.js";
import type { ResolvedBudget } from "../../input/scenario/budgets.js";
import type { ResolvedScenario } from "../../input/scenario/resolve.js";
import { DVB_S2, DVB_S2_NAME } from "../../physics/modes/dvb-s2.js";
import { usefulModes } from "../../physics/modes/modes.js";
import type { BudgetModel, LinkModel } from "../model.js";

/** -10 log10 of Boltzmann's constant. */
const PER_BOLTZMANN_DB = 228.599;

/** Allows for floating-point error, which makes 0.07 s at 100 Hz a little more than 7 samples. */
const ROUNDING_SAMPLES = 1e-6;

const LONGEST_LIKELY_DELAY_S = 30;

function budgetModel(budget: ResolvedBudget, sampleRateHz: number): BudgetModel {
  const { eirpDbw, gainOverTemperatureDbPerK, lossesDb, symbolRateMbaud, requiredEsn0Db, acm } = budget;
  const required =
    requiredEsn0Db === undefined ? [] : [{ modcod: 0, name: "", bitsPerSymbol: 0, esn0Db: requiredEsn0Db }];
  return {
    losslessDb:
      eirpDbw + gainOverTemperatureDbPerK - lossesDb + PER_BOLTZMANN_DB - 10 * Math.log10(1e6 * symbolRateMbaud),
    receiverTemperatureK: budget.direction === "down" ? budget.receiverTemperatureK : undefined,
    symbolRateMbaud,
    modes: acm ? usefulModes(acm.table === DVB_S2_NAME ? DVB_S2 : acm.table) : required,
    hasAcm: acm !== undefined,
    marginDb: acm?.marginDb ?? 0,
    // Rounded up, because rounding down would let the sender act on feedback that has not yet reached it.
    delaySamples: Math.max(Math.ceil((acm?.delayS ?? 0) * sampleRateHz - ROUNDING_SAMPLES), 0),
  };
}

function budgetWarnings(budget: ResolvedBudget, model: BudgetModel, key: string, sampleRateHz: number): string[] {
  const { acm, requiredEsn0Db } = budget;
  if (!acm) return [];
  const usedS = sixDigits(model.delaySamples / sampleRateHz);
  const rounded = `${key}.acm.delayS of ${acm.delayS} s is rounded up to ${usedS} s, a whole number of samples`;
  return [
    usedS !== sixDigits(acm.delayS) && `${rounded}. Raise campaign.sampleRateHz to keep it.`,
    acm.delayS > LONGEST_LIKELY_DELAY_S &&
      `${key}.acm.delayS is ${acm.delayS} s. If that is in milliseconds, write ${acm.delayS / 1000}.`,
    requiredEsn0Db !== undefined && `${key}.requiredEsn0Db has no effect: with ACM, the modes decide the availability.`,
  ].filter((warning) => warning !== false);
}

export function planLinks({ links, campaign: { sampleRateHz } }: ResolvedScenario): Warned<{ links: LinkModel[] }> {
  const warnings: string[] = [];
  const models = links.map(({ frequencyGhz, tiltDeg, budget }, link) => {
    if (!budget) return { frequencyGhz, tiltDeg };
    const model = budgetModel(budget, sampleRateHz);
    warnings.push(...budgetWarnings(budget, model, `links.${link}.budget`, sampleRateHz));
    return { frequencyGhz, tiltDeg, budget: model };
  });
  return { links: models, warnings };
}
