import { InputError } from "../../base/errors.js";
import { isGroup } from "../../base/keys/fields.js";
import { describe } from "../../base/suggest.js";
import { objectSource } from "../../input/scenario/load.js";
import { isDottedKey } from "../../input/scenario/overrides.js";
import type { ScenarioInput } from "../../input/scenario/schema.js";
import { checkOptions, type RunOptions } from "../campaign/options.js";
import { planComparison } from "./plan-comparison.js";
import type { Variant } from "./result.js";
import { runComparison } from "./run-comparison.js";
import type { Axis } from "./variants.js";

export interface CompareOptions extends Omit<RunOptions, "resume"> {
  /** Values for each dotted key, as in `{ "rain.cellScale": [1, 0.5, 2] }`. Several keys make a grid. null removes a key. */
  vary: Readonly<Record<string, readonly unknown[]>>;
  /** true writes each variant's time series too. */
  samples?: boolean;
}

export interface Comparison {
  /** In order, with the last key changing fastest. Differences are from the first. */
  readonly variants: readonly Variant[];
  readonly warnings: readonly string[];
}

function axesOf(vary: unknown): Axis[] {
  const wanted = 'hold a list of values for each dotted key, as in { "rain.cellScale": [1, 0.5, 2] }';
  if (!isGroup(vary) || Object.keys(vary).length === 0) throw new InputError(`The option vary must ${wanted}.`);
  return Object.entries(vary).map(([key, values]) => {
    if (isDottedKey(key) && Array.isArray(values)) return { source: `vary ${key}`, key, values: [...values] };
    throw new InputError(`The option vary has ${describe(values)} for ${describe(key)}, but must ${wanted}.`);
  });
}

/**
 * Runs a scenario with each combination of some keys' values, on the same seed and one pool of threads.
 * @throws InputError for bad input in any variant, before anything is written.
 */
export async function compareScenarios(scenario: ScenarioInput, options: CompareOptions): Promise<Comparison> {
  const axes = axesOf(options?.vary);
  checkOptions(options);
  const comparison = await planComparison(objectSource(scenario), axes, { signal: options.signal });
  return { variants: await runComparison(comparison, options), warnings: comparison.warnings };
}
