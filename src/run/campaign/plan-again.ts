// Plans a stored run or shard again, from its own folder.

import { join } from "node:path";
import { InputError, KeyError } from "../../base/errors.js";
import type { Plan } from "../../engine/plan/plan.js";
import { withStoredElements } from "../../input/scenario/paths.js";
import type { Scenario } from "../../input/scenario/schema.js";
import { makePlan } from "../make-plan.js";
import { ELEMENTS_FILE, MANIFEST_FILE } from "../store/layout.js";
import { digestOf, gridsDigest, hasElements, type Manifest, readJsonFile } from "../store/manifest.js";

const LOST_GRIDS_NOTE = `The radar grids that ${MANIFEST_FILE} names are gone or have changed, so no single pass is shown.`;

/** To the statistics and the rest of the report, one rain that the user gave is like another. */
const ANY_GIVEN_RAIN: Scenario["rain"] = {
  model: "cells",
  cells: [{ eastKm: 0, northKm: 0, peakMmPerHour: 1, rho0Km: 1 }],
};

interface PlannedAgain {
  readonly plan: Plan;
  /** Given if the plan cannot make the run's passes. */
  readonly whyNoPass?: string;
}

/** A run keeps no copy of its radar grids, which may be large. Only the pass that the report shows needs them. */
async function planOnAnyRain(manifest: Manifest, elements: string): Promise<PlannedAgain> {
  const scenario = withStoredElements(manifest.scenario, elements);
  if (manifest.gridsSha256 === undefined) return { plan: await makePlan(scenario) };
  const plan = await makePlan(scenario).catch((error: unknown) => {
    if (!(error instanceof KeyError && error.path[0] === "rain")) throw error;
  });
  if (plan && gridsDigest(plan.model.rain) === manifest.gridsSha256) return { plan };
  return { plan: await makePlan({ ...scenario, rain: ANY_GIVEN_RAIN }), whyNoPass: LOST_GRIDS_NOTE };
}

export async function planAgain(folder: string, manifest: Manifest): Promise<PlannedAgain> {
  const elements = join(folder, ELEMENTS_FILE);
  if (hasElements(manifest) && digestOf(await readJsonFile(elements)) !== manifest.elementsSha256) {
    throw new InputError(`${elements} does not hold the element sets of the run in ${MANIFEST_FILE}.`);
  }
  const { plan, whyNoPass } = await planOnAnyRain(manifest, elements).catch((error: unknown) => {
    throw error instanceof KeyError ? new InputError(`${join(folder, MANIFEST_FILE)}: ${error.message}`) : error;
  });
  // The page should be the one that the run wrote. Planning may order the keys anew, and has less to warn of.
  const warnings = Array.isArray(manifest.warnings) ? manifest.warnings.map(String) : plan.warnings;
  return { plan: { ...plan, scenario: manifest.scenario, warnings }, whyNoPass };
}
