// Expands the lists of values of the varied keys into variants, one for each combination.

import { InputError } from "../../base/errors.js";
import { isGroup, respelt } from "../../base/keys/fields.js";
import { describe } from "../../base/suggest.js";
import { areRivals, isDottedKey, type Override, splitSetting } from "../../input/scenario/overrides.js";
import { SECTIONS_WITH_KINDS } from "../../input/scenario/schema.js";
import { flowText, parseYaml } from "../../input/scenario/yaml.js";

const MAX_VARIANTS = 256;

export interface Axis {
  /** The option as the user wrote it, for messages. */
  readonly source: string;
  readonly key: string;
  readonly values: readonly unknown[];
}

export interface VariantSettings {
  readonly name: string;
  readonly values: Record<string, unknown>;
  readonly overrides: readonly Override[];
}

/** Parses KEY=A,B,C, where the values form a YAML list without its brackets. */
export function parseAxis(text: string): Axis {
  const source = `--vary ${text}`;
  const [key, list] = splitSetting(text) ?? [];
  if (key === undefined) {
    throw new InputError(`${source}: write a dotted key, "=" and values, as in --vary rain.cellScale=0.5,1,2.`);
  }
  const values = parseYaml(`[${list}]`, () => source).value;
  if (Array.isArray(values)) return { source, key, values };
  throw new InputError(`${source}: its brackets do not match.`);
}

function checkAxes(axes: readonly Axis[]): void {
  for (const [i, { source, key, values }] of axes.entries()) {
    if (values.length === 0) throw new InputError(`${source}: give one value or more.`);
    const earlier = axes.slice(0, i).find((axis) => axis.key === key || areRivals(axis.key, key));
    if (earlier) throw new InputError(`${source}: ${earlier.key} is already varied. Put all the values in one list.`);
  }
  const counts = axes.map(({ values }) => values.length);
  const count = counts.reduce((product, length) => product * length, 1);
  if (count <= MAX_VARIANTS) return;
  const found = `${counts.join(" × ")} values make ${count} variants`;
  throw new InputError(`${found}, and the limit is ${MAX_VARIANTS}. Vary fewer keys, or give fewer values.`);
}

/**
 * When `rain.model` or `orbit.type` is varied, the scenario may hold the keys of every kind. This returns overrides
 * that remove the keys which the variant's own kind does not have.
 */
function removalsFor({ source, path, value }: Override): Override[] {
  const kinds = SECTIONS_WITH_KINDS.find(({ section, key }) => path.join(".") === `${section}.${key}`);
  // The first kind is the default, where there is one.
  const names = [...(kinds?.shapes.keys() ?? [])];
  const own = kinds?.shapes.get(String(respelt(value ?? names[0], names)));
  if (!kinds || !own) return [];
  const others = [...kinds.shapes.values()].flatMap((shape) => Object.keys(shape)).filter((key) => !(key in own));
  return others.map((key) => ({ source, path: [kinds.section, key], value: null }));
}

/** Lists every combination of the axes' values. The last key changes fastest. */
export function expandVariants(axes: readonly Axis[]): VariantSettings[] {
  checkAxes(axes);
  const combinations = axes.reduce<Override[][]>(
    (heads, { source, key, values }) =>
      heads.flatMap((head) => values.map((value) => [...head, { source, path: key.split("."), value: value ?? null }])),
    [[]],
  );
  return combinations.map((settings) => ({
    name: settings.map(({ path, value }) => `${path.join(".")}=${flowText(value)}`).join(", "),
    values: Object.fromEntries(settings.map(({ path, value }) => [path.join("."), value])),
    // A whole group is set before any key within it, which it would otherwise undo.
    overrides: [...settings.flatMap(removalsFor), ...settings.toSorted((a, b) => a.path.length - b.path.length)],
  }));
}

/** Checks the library's option `vary`, and converts it to axes. */
export function axesOf(vary: unknown): Axis[] {
  const wanted = 'hold a list of values for each dotted key, as in { "rain.cellScale": [1, 0.5, 2] }';
  if (!isGroup(vary) || Object.keys(vary).length === 0) throw new InputError(`The option vary must ${wanted}.`);
  return Object.entries(vary).map(([key, values]) => {
    if (isDottedKey(key) && Array.isArray(values)) return { source: `vary ${key}`, key, values: [...values] };
    throw new InputError(`The option vary has ${describe(values)} for ${describe(key)}, but must ${wanted}.`);
  });
}
