// Looks a dotted key up in a schema, without a value to check.

import * as z from "zod";

type Schema = z.core.$ZodType;

/** The forms that a field may take, without their defaults and conversions. A section has one for each of its kinds. */
function formsOf(field: Schema): Schema[] {
  if (field instanceof z.ZodUnion) return field.options.flatMap(formsOf);
  if (field instanceof z.ZodPipe) return formsOf(field.out);
  const { def } = field._zod;
  return "innerType" in def ? formsOf(def.innerType as Schema) : [field];
}

/** The forms that the value at `path` may take. There are none if the schema has no such key. */
export function formsAt(schema: Schema, [segment, ...rest]: readonly string[]): Schema[] {
  if (segment === undefined) return formsOf(schema);
  return formsOf(schema).flatMap((form) => {
    if (form instanceof z.ZodArray) return /^\d+$/.test(segment) ? formsAt(form.element, rest) : [];
    return form instanceof z.ZodObject && Object.hasOwn(form.shape, segment) ? formsAt(form.shape[segment], rest) : [];
  });
}

/** The keys that the group at `path` may have, in any of its forms. */
export function keysAt(schema: Schema, path: readonly string[]): string[] {
  const groups = formsAt(schema, path).filter((form) => form instanceof z.ZodObject);
  return [...new Set(groups.flatMap(({ shape }) => Object.keys(shape)))];
}

/** Whether the value at `path` is a group that must not be empty. */
export function needsKeys(schema: Schema, path: readonly string[]): boolean {
  return formsAt(schema, path).every((form) => form instanceof z.ZodObject && !form.safeParse({}).success);
}
