import type * as z from "zod";
import { KeyError } from "../../base/errors.js";
import { isGroup } from "../../base/keys/fields.js";
import { at } from "../../base/numerics/arrays.js";
import { type Scenario, scenarioSchema } from "./schema.js";

/** Drops null sections, so that they take their defaults. YAML gives null when all of a section's keys are comments. */
function withoutEmptySections(input: unknown): unknown {
  if (!isGroup(input)) return input;
  const isKept = ([key, value]: [string, unknown]): boolean =>
    value !== null || !Object.hasOwn(scenarioSchema.shape, key);
  const kept = Object.fromEntries(Object.entries(input).filter(isKept));
  if (!isGroup(kept.station)) return kept;
  const station = Object.entries(kept.station).filter(
    ([key, value]) => value !== null || !["climate", "antenna"].includes(key),
  );
  return { ...kept, station: Object.fromEntries(station) };
}

/** Chooses which of zod's issues to report. */
function chiefIssue(issues: readonly z.core.$ZodIssue[]): z.core.$ZodIssue {
  // A misspelt key also leaves the right one missing. The misspelling is the cause.
  const issue = issues.find(({ code }) => code === "unrecognized_keys") ?? at(issues, 0);
  if (issue.code !== "invalid_union") return issue;
  // Where a key takes a list or something else, a fault inside the list is more useful than "neither form fits".
  const inner = issue.errors.flat().filter(({ path }) => path.length > 0);
  if (inner.length === 0) return issue;
  const cause = chiefIssue(inner);
  return { ...cause, path: [...issue.path, ...cause.path] };
}

/** Checks the input against a schema and fills in the defaults. Throws a KeyError for the chief fault. */
export function parseWith<Output>(schema: z.ZodType<Output>, input: unknown): Output {
  // By default zod generates and compiles a parser for each section, which pays off only over many uses.
  const result = schema.safeParse(input, { jitless: true });
  if (result.success) return result.data;

  const issue = chiefIssue(result.error.issues);
  const path = issue.path.map((segment) => (typeof segment === "number" ? segment : String(segment)));
  throw new KeyError(issue.code === "unrecognized_keys" ? [...path, ...issue.keys.slice(0, 1)] : path, issue.message);
}

export function parseScenario(input: unknown): Scenario {
  return parseWith(scenarioSchema, withoutEmptySections(input));
}
