// Sections that come in several kinds. One key, such as an orbit's `type`, chooses which other keys are allowed.

import * as z from "zod";
import { group, isGroup, mustBe, notOneOf, respelt } from "./fields.js";

export interface Kinds {
  readonly section: string;
  /** The key that chooses the kind. */
  readonly key: string;
  /** The keys of each kind, by the kind's name. */
  readonly shapes: ReadonlyMap<string, z.ZodRawShape>;
}

/** The names of the kinds that accept `key`. */
function ownersOf({ shapes }: Kinds, key: string): string[] {
  return [...shapes].filter(([, shape]) => Object.hasOwn(shape, key)).map(([name]) => name);
}

function misplacedKeys(kinds: Kinds): Map<string, string> {
  const { section, key, shapes } = kinds;
  const remedy = `To change the ${key} with --set or --vary, give the whole "${section}={ … }".`;
  const keys = [...shapes.values()].flatMap((shape) => Object.keys(shape));
  return new Map(
    keys.map((own) => [own, `is used only with ${section}.${key}: ${ownersOf(kinds, own).join(" or ")}. ${remedy}`]),
  );
}

/**
 * Builds a section's schema from one group for each kind. A key of another kind gets a message that names that kind.
 */
export function variants<const Groups extends readonly [z.ZodObject, ...z.ZodObject[]]>(
  section: string,
  key: string,
  groups: Groups,
) {
  const nameOf = ({ shape }: z.ZodObject): string => {
    const field = shape[key] as z.ZodLiteral<string> | z.ZodDefault<z.ZodLiteral<string>>;
    return ("unwrap" in field ? field.unwrap() : field).value;
  };
  const names = groups.map(nameOf);
  const kinds: Kinds = { section, key, shapes: new Map(groups.map((one) => [nameOf(one), one.shape])) };
  const misplaced = misplacedKeys(kinds);
  const exact = z.discriminatedUnion(key, groups.map(({ shape }) => group(shape, misplaced)) as unknown as Groups, {
    error: (issue) =>
      issue.code === "invalid_union"
        ? notOneOf((issue.input as Record<string, unknown>)[key], names)
        : mustBe(`a group of keys, such as { ${key}: ${names[0]} }`)(issue),
  });
  const schema = z.preprocess(
    (value: z.input<typeof exact>) => (isGroup(value) ? { ...value, [key]: respelt(value[key], names) } : value),
    exact,
  );
  return { ...kinds, schema };
}

/** Fills in the `lateDefault` keys of a checked section, according to its kind. */
export function withLateDefaults<Section extends Record<string, unknown>>(
  { key, shapes }: Kinds,
  values: Section,
): Section {
  const filled = Object.entries(shapes.get(String(values[key])) ?? {}).map(([name, field]) => [
    name,
    values[name] ?? z.globalRegistry.get(field)?.default,
  ]);
  return Object.fromEntries(filled.filter(([, value]) => value !== undefined));
}
