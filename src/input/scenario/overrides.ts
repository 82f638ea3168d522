// KEY=VALUE settings, as --set takes them.

import { InputError } from "../../base/errors.js";
import { isGroup } from "../../base/keys/fields.js";
import { describe } from "../../base/suggest.js";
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

export function applyOverride(scenario: unknown, override: Override): unknown {
  const changed = withValue(scenario, override, 0);
  const rival = override.value !== null && RIVAL_KEYS.get(override.path.join("."));
  return rival ? withValue(changed, { ...override, path: rival, value: null }, 0) : changed;
}
