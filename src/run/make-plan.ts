// Reads a scenario's files and then calls the engine's planning, which reads no file itself.

import { setImmediate } from "node:timers/promises";
import type { Warned } from "../base/errors.js";
import type { Kernels } from "../engine/kernels.js";
import { instantiateKernels } from "../engine/kernels.js";
import type { SearchWatch } from "../engine/plan/elements.js";
import type { Outline } from "../engine/plan/facts.js";
import { planOrbit } from "../engine/plan/orbit.js";
import type { PassList } from "../engine/plan/pass-list.js";
import { passListOf } from "../engine/plan/pass-list.js";
import type { Plan, PlanOptions } from "../engine/plan/plan.js";
import { planCampaign } from "../engine/plan/plan.js";
import { compileKernels } from "../input/kernel-file.js";
import { loadInputs } from "../input/load-inputs.js";
import { chooseSatellites } from "../input/scenario/satellites.js";
import type { Scenario, ScenarioInput } from "../input/scenario/schema.js";
import { stationPlace } from "../input/scenario/station.js";
import type { CountLayout } from "../measures/counting/layout.js";
import { layOutCounts } from "../measures/counting/place-counts.js";

/** @throws KeyError for any bad input. */
export async function makePlan(scenario: ScenarioInput, options: PlanOptions = {}): Promise<Plan> {
  const inputs = await loadInputs(scenario, options.memo);
  return planCampaign(inputs, await compileKernels(), { ...options, pause: setImmediate });
}

let layoutKernels: Kernels | undefined;

/**
 * Lays out a campaign's counts just as each thread does. Only the kernels' constants are read, so one instance serves.
 */
export async function layoutOf(run: Outline): Promise<CountLayout> {
  layoutKernels ??= instantiateKernels(await compileKernels());
  return layOutCounts(run, layoutKernels);
}

/** Lists a scenario's passes without their weather. It needs only the station's position, and no climate. */
export async function listPasses(scenario: Scenario, watch: SearchWatch = {}): Promise<Warned<PassList>> {
  const station = await stationPlace(scenario.station);
  const satellites = scenario.orbit.type === "elements" ? await chooseSatellites(scenario.orbit) : undefined;
  const { orbit, warnings } = await planOrbit(scenario, station.place, satellites, { ...watch, pause: setImmediate });
  return {
    ...passListOf(scenario, orbit, await compileKernels()),
    warnings: [...station.warnings, ...(satellites?.warnings ?? []), ...warnings],
  };
}
