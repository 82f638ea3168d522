import { fileURLToPath } from "node:url";
import { InputError, KeyError } from "../errors.js";
import { applyOverride, parseOverride } from "./overrides.js";
import { parseScenario } from "./parse.js";
import type { Scenario } from "./schema.js";
import { stationClimate } from "./station.js";
import { readTextFile } from "./text-file.js";
import { parseYaml } from "./yaml.js";

const MAX_SCENARIO_MEGABYTES = 1;

/**
 * Reads a scenario, applies KEY=VALUE settings and hands it to `use`.
 * An error about a key, from reading or from `use`, gains the line or the setting that the key came from.
 */
export async function withScenarioFile<T>(
  file: string,
  settings: readonly string[],
  use: (scenario: Scenario) => T | Promise<T>,
): Promise<T> {
  const overrides = settings.map(parseOverride);
  const place = (line: number | undefined): string => (line === undefined ? file : `${file}, line ${line}`);
  const yaml = parseYaml(await readTextFile(file, MAX_SCENARIO_MEGABYTES), place);
  if (yaml.value === null) throw new InputError(`${file} is empty. "leofade init" prints a scenario to start from.`);
  try {
    return await use(parseScenario(overrides.reduce(applyOverride, yaml.value)));
  } catch (error) {
    if (!(error instanceof KeyError)) throw error;
    const override = overrides.findLast(({ path }) =>
      path.every((part, i) => i >= error.path.length || part === String(error.path[i])),
    );
    throw new InputError(
      `${override ? `${file}, ${override.source}` : place(yaml.lineOf(error.path))}: ${error.message}`,
    );
  }
}

/**
 * Reads and checks a scenario file, in YAML or JSON, and fills in its defaults.
 * @throws InputError that names the file, the line and the key.
 */
export async function loadScenario(file: string | URL): Promise<Scenario> {
  return withScenarioFile(file instanceof URL ? fileURLToPath(file) : file, [], (scenario) => {
    stationClimate(scenario.station);
    return scenario;
  });
}
