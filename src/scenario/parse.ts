import { KeyError } from "../errors.js";
import { type Scenario, scenarioSchema } from "./schema.js";

export function isGroup(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** A section whose keys are all commented out reads as null, and means its defaults. */
function withoutEmptySections(input: unknown): unknown {
  if (!isGroup(input)) return input;
  const isKept = ([key, value]: [string, unknown]): boolean =>
    value !== null || !Object.hasOwn(scenarioSchema.shape, key);
  return Object.fromEntries(Object.entries(input).filter(isKept));
}

/** Checks each key and fills in the defaults. Of several faults, it reports one. */
export function parseScenario(input: unknown): Scenario {
  const result = scenarioSchema.safeParse(withoutEmptySections(input));
  if (result.success) return result.data;

  // A misspelt key also leaves the right one missing. The misspelling is the cause.
  const { issues } = result.error;
  const issue = issues.find(({ code }) => code === "unrecognized_keys") ?? issues[0];
  if (!issue) throw result.error;
  const path = issue.path.map((part) => (typeof part === "number" ? part : String(part)));
  throw new KeyError(issue.code === "unrecognized_keys" ? [...path, ...issue.keys.slice(0, 1)] : path, issue.message);
}
