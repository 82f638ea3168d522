// Reads every file that a scenario needs, so that planning reads none.

import type { PlannedColumn } from "../base/columns/samples.js";
import type { Memo } from "../base/memo.js";
import { NO_MEMO } from "../base/memo.js";
import type { Offset } from "../physics/climate/climate.js";
import type { Satellites } from "../physics/orbit/element-set.js";
import type { RainInputs } from "../physics/rain/model.js";
import { readRadarGrids } from "./grids/radar-grids.js";
import { readReadyFits } from "./ready-fits.js";
import { stationOffsets } from "./scenario/diversity.js";
import { describeColumns } from "./scenario/output-columns.js";
import { parseScenario } from "./scenario/parse.js";
import type { TableFiles } from "./scenario/paths.js";
import { anchorPaths, tableFilesOf } from "./scenario/paths.js";
import type { ResolvedScenario } from "./scenario/resolve.js";
import { resolveScenario } from "./scenario/resolve.js";
import { chooseSatellites } from "./scenario/satellites.js";
import type { Scenario, ScenarioInput } from "./scenario/schema.js";

/** A checked scenario, with the contents of the files that it names. */
export interface Inputs {
  readonly scenario: ResolvedScenario;
  /** Each station's offset from the main station, which comes first. */
  readonly stations: readonly Offset[];
  readonly columns: readonly PlannedColumn[];
  /** Only for an orbit of type `elements`. */
  readonly satellites?: Satellites;
  readonly rain: RainInputs;
  /** The files that the scenario's tables came from, for messages. The scenario holds their rows. */
  readonly tableFiles: TableFiles;
  readonly warnings: readonly string[];
}

/** Loads every input except the rain's files, which may be large, or gone by the time that a stored run is read. */
export async function loadAllButRain(input: ScenarioInput, memo: Memo = NO_MEMO): Promise<Omit<Inputs, "rain">> {
  const given = anchorPaths(parseScenario(input), ".");
  const { scenario, warnings } = await resolveScenario(given, memo);
  const inputs = {
    scenario,
    stations: stationOffsets(scenario, scenario.station.climate),
    columns: describeColumns(scenario.output.columns, scenario.links),
    tableFiles: tableFilesOf(given),
    warnings,
  };
  const { orbit } = scenario;
  if (orbit.type !== "elements") return inputs;
  const satellites = await memo(["satellites", orbit], () => chooseSatellites(orbit));
  // The default start depends on the element file, so a stored scenario must state it.
  scenario.orbit = { ...orbit, start: new Date(satellites.startMs).toISOString() };
  return { ...inputs, satellites, warnings: [...warnings, ...satellites.warnings] };
}

export async function loadRainInputs(rain: Scenario["rain"], memo: Memo = NO_MEMO): Promise<RainInputs> {
  if ("files" in rain) return readRadarGrids(rain, memo);
  return rain.model === "excell" ? { readyFits: readReadyFits() } : {};
}

/** @throws KeyError for a bad scenario, or a bad file that it names. */
export async function loadInputs(input: ScenarioInput, memo: Memo = NO_MEMO): Promise<Inputs> {
  const inputs = await loadAllButRain(input, memo);
  return { ...inputs, rain: await loadRainInputs(inputs.scenario.rain, memo) };
}
