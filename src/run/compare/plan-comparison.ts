// Plans every variant, which finds all bad input before the first one runs.

import { setImmediate } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { InputError } from "../../base/errors.js";
import { createMemo } from "../../base/memo.js";
import { at } from "../../base/numerics/arrays.js";
import { nameSome } from "../../base/suggest.js";
import { basisOf } from "../../engine/plan/describe.js";
import { variedDishWarnings } from "../../engine/plan/dish.js";
import type { Plan, PlanOptions } from "../../engine/plan/plan.js";
import type { ScenarioSource, UseScenario } from "../../input/scenario/load.js";
import type { Written } from "../../input/scenario/written.js";
import { makePlan } from "../make-plan.js";
import { type Axis, expandVariants, type VariantSettings } from "./variants.js";

interface PlannedVariant extends VariantSettings {
  readonly plan: Plan;
  /** Whether this variant has the same passes as the first variant. */
  readonly paired: boolean;
}

export interface ComparisonPlan {
  readonly keys: readonly string[];
  readonly variants: readonly PlannedVariant[];
  readonly warnings: readonly string[];
}

/** Whether each pass has the same geometry, random streams and batch in both plans, so that they can be paired. */
export function hasSamePasses(a: Plan, b: Plan): boolean {
  return a.passes === b.passes && isDeepStrictEqual([a.model.key, a.model.orbit], [b.model.key, b.model.orbit]);
}

/** Lists each of the variants' warnings once, and names the variants that have it unless they all do. */
export function underVariants(lists: readonly (readonly string[])[]): string[] {
  return [...new Set(lists.flat())].map((warning) => {
    const numbers = lists.flatMap((list, i) => (list.includes(warning) ? [String(i)] : []));
    if (numbers.length === lists.length) return warning;
    return `${numbers.length === 1 ? "Variant" : "Variants"} ${nameSome(numbers)}: ${warning}`;
  });
}

function gatherWarnings(plans: readonly Plan[], written: readonly Written[]): string[] {
  const bases = plans.map((plan) => basisOf(plan.facts, plan.scenario));
  const lists = plans.map((plan, i) => {
    const ofDish = variedDishWarnings(plan.scenario, at(plans, 0).scenario, at(written, i).isDishWritten);
    const warnings = [...plan.warnings, ...ofDish];
    const unlike = `Percentages are of link time ${bases[i]}, but variant 0's are ${bases[0]}. The differences are not of like with like.`;
    return bases[i] === bases[0] ? warnings : [...warnings, unlike];
  });
  return underVariants(lists);
}

export async function planComparison(
  source: ScenarioSource,
  axes: readonly Axis[],
  watch: Omit<PlanOptions, "memo" | "onWorkload">,
): Promise<ComparisonPlan> {
  const settings = expandVariants(axes);
  const forEachVariant = async <T>(use: UseScenario<T>): Promise<T[]> => {
    const results: T[] = [];
    for (const { name, overrides } of settings) {
      // Yields to the event loop, so that a signal handler can run.
      await setImmediate();
      watch.signal?.throwIfAborted();
      try {
        results.push(await source.withOverrides(overrides, use));
      } catch (error) {
        throw error instanceof InputError ? new InputError(`${error.message} The variant is ${name}.`) : error;
      }
    }
    return results;
  };
  // Parses every variant first, so that a mistake in the last is reported without waiting for the others' plans.
  const parsed = await forEachVariant((_, warnings, written) => ({ warnings, ...written }));
  const ofOverrides = new Set(parsed.flatMap(({ warnings }) => warnings));
  const memo = createMemo();
  const plans = await forEachVariant((scenario, _, written) => makePlan(scenario, { ...watch, ...written, memo }));
  return {
    keys: axes.map(({ key }) => key),
    variants: plans.map((plan, i) => ({ ...at(settings, i), plan, paired: hasSamePasses(plan, at(plans, 0)) })),
    warnings: [...source.warnings, ...ofOverrides, ...gatherWarnings(plans, parsed)],
  };
}
