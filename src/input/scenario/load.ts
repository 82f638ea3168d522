// Loads a scenario from a file or an object, applies overrides, and points errors at their line or setting.

import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { InputError, KeyError } from "../../base/errors.js";
import { NO_MEMO } from "../../base/memo.js";
import { readRadarGrids } from "../grids/radar-grids.js";
import { codePageWarnings, readTextFile } from "../text/text-file.js";
import { resolveBudget } from "./budgets.js";
import { stationOffsets } from "./diversity.js";
import { columnsToWrite } from "./output-columns.js";
import { applyOverrides, type Override, parseOverride } from "./overrides.js";
import { parseScenario } from "./parse.js";
import { anchorPaths } from "./paths.js";
import { chooseSatellites } from "./satellites.js";
import type { Scenario } from "./schema.js";
import { stationClimate } from "./station.js";
import { type Written, writtenIn } from "./written.js";
import { parseYaml } from "./yaml.js";

const MAX_SCENARIO_MEGABYTES = 1;

export type UseScenario<T> = (scenario: Scenario, warnings: readonly string[], written: Written) => T | Promise<T>;

/** A scenario that is not checked yet, because overrides may still complete it. */
export interface ScenarioSource {
  /** Warnings about the scenario's file itself, such as its encoding. */
  readonly warnings: readonly string[];
  /** Applies the overrides, checks the scenario and passes it to `use` with any warnings about the overrides. */
  withOverrides<T>(overrides: readonly Override[], use: UseScenario<T>): Promise<T>;
}

export function objectSource(input: unknown, { isFile = false } = {}): ScenarioSource {
  return {
    warnings: [],
    async withOverrides(overrides, use) {
      const { scenario, warnings } = applyOverrides(input, overrides);
      const checked = parseScenario(scenario);
      return use(checked, warnings, writtenIn(scenario, checked, overrides, isFile));
    },
  };
}

/**
 * Reads a scenario file. The KEY=VALUE `settings` are applied before any overrides given later.
 * A KeyError, from checking or from `use`, gains the line or the setting that its key came from.
 */
export async function readScenarioFile(file: string, settings: readonly string[]): Promise<ScenarioSource> {
  const firstOverrides = settings.map(parseOverride);
  const place = (line: number | undefined): string => (line === undefined ? file : `${file}, line ${line}`);
  const source = await readTextFile(file, MAX_SCENARIO_MEGABYTES);
  const yaml = parseYaml(source.text, place);
  if (yaml.value === null) throw new InputError(`${file} is empty. "leofade init" prints a scenario to start from.`);
  return {
    warnings: codePageWarnings(file, source, yaml.strings),
    async withOverrides(laterOverrides, use) {
      const overrides = [...firstOverrides, ...laterOverrides];
      try {
        return await objectSource(yaml.value, { isFile: true }).withOverrides(
          overrides,
          (scenario, warnings, written) => use(anchorPaths(scenario, dirname(file)), warnings, written),
        );
      } catch (error) {
        if (!(error instanceof KeyError)) throw error;
        const override = overrides.findLast(({ path }) =>
          path.every((segment, i) => i >= error.path.length || segment === String(error.path[i])),
        );
        throw new InputError(
          `${override ? `${file}, ${override.source}` : place(yaml.lineOf(error.path))}: ${error.message}`,
        );
      }
    },
  };
}

/** Reads and checks a scenario file, and passes the scenario to `use` with any warnings about it or the settings. */
export async function withScenarioFile<T>(file: string, settings: readonly string[], use: UseScenario<T>): Promise<T> {
  const source = await readScenarioFile(file, settings);
  return source.withOverrides([], (scenario, warnings, written) =>
    use(scenario, [...source.warnings, ...warnings], written),
  );
}

/**
 * Reads and checks a scenario file, in YAML or JSON, and the files that it names. It fills in the defaults, and makes
 * the paths absolute.
 * @throws InputError that names the file, the line and the key.
 */
export async function loadScenario(file: string | URL): Promise<Scenario> {
  return withScenarioFile(file instanceof URL ? fileURLToPath(file) : file, [], async (scenario) => {
    const { climate } = await stationClimate(scenario.station);
    for (const [link, { budget }] of scenario.links.entries()) if (budget) await resolveBudget(budget, link);
    stationOffsets(scenario, climate);
    columnsToWrite(scenario);
    if ("files" in scenario.rain) await readRadarGrids(scenario.rain, NO_MEMO);
    if (scenario.orbit.type === "elements") await chooseSatellites(scenario.orbit);
    return scenario;
  });
}
