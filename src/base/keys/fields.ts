// The field types of the scenario's schema. Each has its own error message: what is wrong, and what would be right.

import * as z from "zod";
import { describe, suggest } from "../suggest.js";
import { isSpaceAge, readTimeMs } from "../values.js";

type Refusal = (issue: { readonly input?: unknown }) => string;

/** Guesses the mistake behind an out-of-range value. Returns a sentence of advice, or false if it has none. */
export type Hint = (value: number) => string | false;

/** Whether a value is a group of keys: a YAML mapping or a JSON object. */
export function isGroup(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Makes a zod error callback that says "is …, but must be `wanted`", followed by any hint. */
export function mustBe(wanted: string, hint?: (value: unknown) => string | false): Refusal {
  return ({ input }) => {
    if (input === undefined) return `is missing. It must be ${wanted}.`;
    return [`is ${describe(input)}, but must be ${wanted}.`, hint?.(input)].filter(Boolean).join(" ");
  };
}

function textHint(value: unknown): string | false {
  if (typeof value !== "string" || !/^\s*[-−+.]?\d/.test(value)) return false;
  if (value.includes("−")) return "Write its minus sign as a plain hyphen.";
  return "Write the number alone, with a decimal point and no quotes, unit or separators.";
}

/** A number from `min` to `max`, in `unit`. */
export function quantity(min: number, max: number, unit: string, hint?: Hint): z.ZodNumber {
  const wanted = `a number from ${min} to ${max}${unit === "°" || unit === "" ? "" : " "}${unit}`;
  const error = mustBe(wanted, (value) => (typeof value === "number" ? (hint?.(value) ?? false) : textHint(value)));
  return z.number({ error }).min(min, { error }).max(max, { error });
}

/** A quantity often given in the wrong unit. `others` maps each such unit to a conversion, used only for the hint. */
export function quantityNotIn(
  min: number,
  max: number,
  unit: string,
  others: Readonly<Record<string, (value: number) => number>>,
): z.ZodNumber {
  return quantity(min, max, unit, (value) => {
    for (const [otherUnit, convert] of Object.entries(others)) {
      const meant = Number(convert(value).toPrecision(10));
      if (meant >= min && meant <= max) return `If that is in ${otherUnit}, write ${meant}.`;
    }
    return false;
  });
}

export function wholeNumber(min: number, max: number): z.ZodNumber {
  const error = mustBe(`a whole number from ${min} to ${max}`, textHint);
  return z.number({ error }).min(min, { error }).max(max, { error }).int({ error });
}

export function flag(): z.ZodBoolean {
  return z.boolean({ error: mustBe("true or false") });
}

export function label(): z.ZodString {
  const error = mustBe(
    "one line of text, up to 100 characters",
    (value) => typeof value === "number" && "Put it in quotes.",
  );
  return z.string({ error }).regex(/^\P{Cc}{1,100}$/u, { error });
}

/** The error message for a value that is not one of `names`. */
export function notOneOf(value: unknown, names: readonly string[]): string {
  if (typeof value !== "string") return mustBe(`one of: ${names.join(", ")}`)({ input: value });
  return `${describe(value)} is not known. ${suggest(value, names)}`;
}

/** The entry of `names` that matches the value, ignoring case and outer spaces. Other values are returned unchanged. */
export function respelt<Value>(value: Value, names: readonly string[]): Value | string {
  if (typeof value !== "string") return value;
  return names.find((name) => name.toLowerCase() === value.trim().toLowerCase()) ?? value;
}

/** One of `names`, in any letter case. */
export function choice<const Names extends readonly string[]>(names: Names) {
  const exact = z.enum(names, { error: ({ input }) => notOneOf(input, names) });
  return z.preprocess((value: z.input<typeof exact>) => respelt(value, names), exact);
}

/** Between double quotes, YAML and JSON take a backslash for the start of an escape. */
export const WINDOWS_PATH_HINT = "In a Windows path, write / for \\, or use 'single quotes'.";

/** The path of a local file. `wanted` describes the file in messages, as in "a CSV file". */
export function filePath(wanted: string): z.ZodString {
  const error = mustBe(
    `the path of ${wanted}`,
    (value) => typeof value === "string" && value !== "" && WINDOWS_PATH_HINT,
  );
  return z
    .string({ error })
    .regex(/^\P{Cc}+$/u, { error })
    .refine((path) => !/^\w{2,}:\/\//.test(path), { error: "is an address. Download the file, and give its path." });
}

/** A date or time in UTC, kept as the text that was written. A library caller may pass a Date, which becomes text. */
export function utcTime() {
  const error = mustBe("a date or time in UTC from 1957 to 2100, such as 2026-05-30 or 2026-05-30T12:00:00Z");
  const text = z.string({ error }).refine((value) => isSpaceAge(readTimeMs(value) ?? Number.NaN), { error });
  return z.preprocess((value: string | Date) => (value instanceof Date ? value.toJSON() : value), text);
}

export function list<Item extends z.ZodType>(item: Item, min: number, max: number, items: string): z.ZodArray<Item> {
  const wanted = `a list of ${min} to ${max} ${items}`;
  const wrongLength: Refusal = ({ input }) => `has ${(input as unknown[]).length} entries, but must be ${wanted}.`;
  return z
    .array(item, { error: mustBe(wanted, () => 'Begin each entry with "- ", or put them in [square brackets].') })
    .min(min, { error: wrongLength })
    .max(max, { error: wrongLength });
}

function unknownKey(key: string, keys: readonly string[]): string {
  if (/^\d+$/.test(key))
    return "is not a known key. If it is the end of a number, write that with a point, not a comma.";
  if (key.includes(":")) return "is not a known key. Put a space after the colon.";
  return `is not a known key. ${suggest(key, keys)}`;
}

/**
 * A group that refuses unknown keys. `misplaced` gives particular keys their own message, such as where they belong.
 */
export function group<Shape extends z.ZodRawShape>(
  shape: Shape,
  misplaced?: ReadonlyMap<string, string>,
): z.ZodObject<Shape, z.core.$strict> {
  const keys = Object.keys(shape);
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === "unrecognized_keys"
        ? (misplaced?.get(issue.keys[0] ?? "") ?? unknownKey(issue.keys[0] ?? "", keys))
        : mustBe(`a group of keys (${keys.join(", ")})`)(issue),
  });
}

/**
 * An optional key whose default is applied only when the scenario is run. A program may load a scenario and then change
 * a section's kind, and a default applied on loading would leave behind a key that the new kind refuses.
 */
export function lateDefault<Field extends z.ZodType>(field: Field, value: z.output<Field>): z.ZodOptional<Field> {
  return field.optional().meta({ default: value });
}
