// KEY=VALUE settings, as --set takes them.

import { InputError, type Warned } from "../../base/errors.js";
import { isGroup } from "../../base/keys/fields.js";
import { formsAt, keysAt, needsKeys } from "../../base/keys/lookup.js";
import { describe, suggest } from "../../base/suggest.js";
import { keysOfOldPlace } from "./new-place.js";
import { scenarioSchema } from "./schema.js";
import { parseYaml } from "./yaml.js";

export interface Override {
  /** The setting as the user typed it, for messages. */
  readonly source: string;
  readonly path: readonly string[];
  /** null removes the key. */
  readonly value: unknown;
}

/** Keys that exclude each other: setting one removes the other. */
const RIVAL_KEYS = new Map([
  ["campaign.passes", ["campaign", "linkSeconds"]],
  ["campaign.linkSeconds", ["campaign", "passes"]],
]);

export function areRivals(key: string, other: string): boolean {
  return RIVAL_KEYS.get(key)?.join(".") === other;
}

export function isDottedKey(key: string): boolean {
  return /^[\w-]+(\.[\w-]+)*$/.test(key);
}

/** Splits "KEY=VALUE". undefined unless the key is a valid dotted key and the value is not blank. */
export function splitSetting(text: string): [key: string, value: string] | undefined {
  const [, key = "", value = ""] = /^([^=]*)=(.*)$/s.exec(text) ?? [];
  return isDottedKey(key.trim()) && value.trim() !== "" ? [key.trim(), value] : undefined;
}

export function parseOverride(text: string): Override {
  const source = `--set ${text}`;
  const [key, value = ""] = splitSetting(text) ?? [];
  if (key === undefined) {
    throw new InputError(`${source}: write a dotted key, "=" and a value, as in --set links.0.frequencyGhz=20.`);
  }
  return { source, path: key.split("."), value: parseYaml(value, () => source).value };
}

/** Applies an override below `holder`. It copies along the path, as YAML aliases may share a group between places. */
function withValue(holder: unknown, override: Override, depth: number): unknown {
  const segment = override.path[depth];
  if (segment === undefined) return override.value;
  const holderName = override.path.slice(0, depth).join(".") || "the scenario";

  if (Array.isArray(holder)) {
    if (!/^\d+$/.test(segment) || Number(segment) > holder.length) {
      const choices = `Count its entries from 0, or add one as ${holderName}.${holder.length}.`;
      throw new InputError(`${override.source}: ${holderName} is a list of ${holder.length}. ${choices}`);
    }
    const entry = withValue(holder[Number(segment)], override, depth + 1);
    return holder.toSpliced(Number(segment), 1, ...(entry === null ? [] : [entry]));
  }
  if (holder === undefined || holder === null) return withValue(segment === "0" ? [] : {}, override, depth);
  if (!isGroup(holder))
    throw new InputError(`${override.source}: ${holderName} is ${describe(holder)}, and has no keys.`);

  const { [segment]: before, ...others } = holder;
  const after = withValue(Object.hasOwn(holder, segment) ? before : undefined, override, depth + 1);
  return after === null ? others : { ...others, [segment]: after };
}

function applyOverride(scenario: unknown, override: Override): unknown {
  const changed = withValue(scenario, override, 0);
  const rival = override.value !== null && RIVAL_KEYS.get(override.path.join("."));
  return rival ? withValue(changed, { ...override, path: rival, value: null }, 0) : changed;
}

/** How many segments of the path lead to something in the scenario. */
function depthFound(holder: unknown, [segment, ...rest]: readonly string[]): number {
  if (segment === undefined || typeof holder !== "object" || holder === null) return 0;
  return Object.hasOwn(holder, segment) ? 1 + depthFound((holder as Record<string, unknown>)[segment], rest) : 0;
}

/** Applies an override of null. The schema never sees the key that it names, so a misspelling must be caught here. */
function applyRemoval(scenario: unknown, override: Override): Warned<{ scenario: unknown }> {
  const { source, path } = override;
  // This comes first, since it refuses a path into a list or a number that cannot be followed.
  const changed = applyOverride(scenario, override);
  const found = depthFound(scenario, path);
  if (found === path.length) return { scenario: changed, warnings: [] };

  const unknownAt = path.findIndex((_, i) => formsAt(scenarioSchema, path.slice(0, i + 1)).length === 0);
  if (unknownAt >= 0) {
    const known = keysAt(scenarioSchema, path.slice(0, unknownAt));
    const advice = known.length > 0 ? ` ${suggest(path[unknownAt] ?? "", known)}` : "";
    const key = path.slice(0, unknownAt + 1).join(".");
    return { scenario, warnings: [`${source}: ${key} is not a known key, so null removes nothing.${advice}`] };
  }
  // An absent group is made, so that acm.delayS=null is ACM with its default delay. But an empty budget is not valid.
  const makesBadGroup = found < path.length - 1 && needsKeys(scenarioSchema, path.slice(0, found + 1));
  return { scenario: makesBadGroup ? scenario : changed, warnings: [] };
}

function applyInOrder(input: unknown, overrides: readonly Override[]): Warned<{ scenario: unknown }> {
  let scenario = input;
  const warnings: string[] = [];
  for (const override of overrides) {
    const removal = override.value === null ? applyRemoval(scenario, override) : undefined;
    scenario = removal ? removal.scenario : applyOverride(scenario, override);
    warnings.push(...(removal?.warnings ?? []));
  }
  return { scenario, warnings };
}

/** Applies overrides to a scenario that is not checked yet. A new place for the station replaces the scenario's own. */
export function applyOverrides(input: unknown, overrides: readonly Override[]): Warned<{ scenario: unknown }> {
  const applied = applyInOrder(input, overrides);
  const setKeys = overrides.map(({ path }) => path.join("."));
  const oldPlace = keysOfOldPlace(input, applied.scenario, setKeys);
  const removals = oldPlace.keys.map((key) => ({ source: "the new place", path: ["station", key], value: null }));
  const { scenario } = removals.length > 0 ? applyInOrder(input, [...removals, ...overrides]) : applied;
  return { scenario, warnings: [...applied.warnings, ...oldPlace.warnings] };
}
