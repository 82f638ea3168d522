import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { InputError, KeyError } from "../errors.js";
import { codePageWarnings, readTextFile } from "../input/text-file.js";
import { planRain } from "../rain/models.js";
import { applyOverride, parseOverride } from "./overrides.js";
import { parseScenario } from "./parse.js";
import { anchorPaths } from "./paths.js";
import { chooseSatellites } from "./satellites.js";
import type { Scenario } from "./schema.js";
import { stationClimate } from "./station.js";
import { parseYaml } from "./yaml.js";

const MAX_SCENARIO_MEGABYTES = 1;

/**
 * Reads a scenario, applies KEY=VALUE settings and hands it to `use`, with any warnings about the file.
 * An error about a key, from reading or from `use`, gains the line or the setting that the key came from.
 */
export async function withScenarioFile<T>(
  file: string,
  settings: readonly string[],
  use: (scenario: Scenario, warnings: readonly string[]) => T | Promise<T>,
): Promise<T> {
  const overrides = settings.map(parseOverride);
  const place = (line: number | undefined): string => (line === undefined ? file : `${file}, line ${line}`);
  const source = await readTextFile(file, MAX_SCENARIO_MEGABYTES);
  const yaml = parseYaml(source.text, place);
  if (yaml.value === null) throw new InputError(`${file} is empty. "leofade init" prints a scenario to start from.`);
  try {
    const scenario = anchorPaths(parseScenario(overrides.reduce(applyOverride, yaml.value)), dirname(file));
    return await use(scenario, codePageWarnings(file, source, yaml.strings));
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
 * Reads and checks a scenario file, in YAML or JSON, and the files that it names. It fills in the defaults, and makes
 * the paths absolute.
 * @throws InputError that names the file, the line and the key.
 */
export async function loadScenario(file: string | URL): Promise<Scenario> {
  return withScenarioFile(file instanceof URL ? fileURLToPath(file) : file, [], async (scenario) => {
    const { climate } = await stationClimate(scenario.station);
    if ("files" in scenario.rain) await planRain(scenario.rain, climate);
    if (scenario.orbit.type === "elements") await chooseSatellites(scenario.orbit);
    return scenario;
  });
}
