// Tells what the user wrote from what is a default, where a warning depends on it.

import { isDeepStrictEqual } from "node:util";
import { isGroup } from "../../base/keys/fields.js";
import type { Override } from "./overrides.js";
import type { Scenario } from "./schema.js";

const DIAMETER_PATH: readonly string[] = ["station", "antenna", "diameterM"];

export interface Written {
  /** Whether the user wrote the dish's diameter, even as the default. */
  readonly isDishWritten: boolean;
}

/** Whether a scenario has every default already, as the copy in a manifest or for Slurm's jobs does. */
function isFilledIn(input: unknown, checked: Scenario): boolean {
  return isDeepStrictEqual(input, JSON.parse(JSON.stringify(checked)));
}

/**
 * `input` has the overrides applied, and `checked` is made from it. A program's object may have come from
 * `loadScenario` and been changed since, so unless the input `isFile`, only the overrides count.
 */
export function writtenIn(input: unknown, checked: Scenario, overrides: readonly Override[], isFile: boolean): Written {
  const diameter = DIAMETER_PATH.reduce((group, key) => (isGroup(group) ? group[key] : undefined), input);
  if (diameter === undefined) return { isDishWritten: false };
  const isOverridden = overrides.some(({ path }) => path.every((key, i) => key === DIAMETER_PATH[i]));
  return { isDishWritten: isOverridden || (isFile && !isFilledIn(input, checked)) };
}
