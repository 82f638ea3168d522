// Reads the outline of a stored run or shard. Its statistics need only its manifest. The run is planned again only to
// show one of its passes in the report, or if it is so old that its manifest lacks some facts.

import { join } from "node:path";
import { InputError, KeyError } from "../../base/errors.js";
import { instantiateKernels } from "../../engine/kernels.js";
import { cautionsOf } from "../../engine/plan/cautions.js";
import type { Facts, Outline } from "../../engine/plan/facts.js";
import { areWhole, planFacts, withPlannedFacts } from "../../engine/plan/facts.js";
import { planOrbit } from "../../engine/plan/orbit.js";
import type { Plan } from "../../engine/plan/plan.js";
import { planCampaign } from "../../engine/plan/plan.js";
import { compileKernels } from "../../input/kernel-file.js";
import type { Inputs } from "../../input/load-inputs.js";
import { loadAllButRain, loadRainInputs } from "../../input/load-inputs.js";
import { withStoredElements } from "../../input/scenario/paths.js";
import type { Scenario } from "../../input/scenario/schema.js";
import type { ElementSet } from "../../physics/orbit/element-set.js";
import type { RainInputs } from "../../physics/rain/model.js";
import { ELEMENTS_FILE, MANIFEST_FILE } from "../store/layout.js";
import type { Manifest } from "../store/manifest.js";
import { digestOf, gridsDigest, hasElements, readJsonFile, withTodaysKeys } from "../store/manifest.js";
import { storedFacts } from "../store/stored-facts.js";

const LOST_GRIDS_NOTE = `The radar grids that ${MANIFEST_FILE} names are gone or have changed, so no single pass is shown.`;

export interface StoredRun {
  readonly run: Outline;
  readonly warnings: readonly string[];
  /** The plan, for simulating the run's passes again. Absent if it was not needed, or its radar grids are lost. */
  readonly plan?: Plan;
  /** Says why there is no plan, if one was asked for. */
  readonly whyNoPass?: string;
}

/** The run's own copy of its element sets, if it is of real satellites. */
export async function storedElements(folder: string, manifest: Manifest): Promise<ElementSet[] | undefined> {
  if (!hasElements(manifest)) return undefined;
  const path = join(folder, ELEMENTS_FILE);
  const sets = await readJsonFile(path);
  if (digestOf(sets) === manifest.elementsSha256) return sets as ElementSet[];
  throw new InputError(`${path} does not hold the element sets of the run in ${MANIFEST_FILE}.`);
}

/**
 * Loads a stored run's rain inputs. A run keeps no copy of its radar grids, which may be large, so this returns
 * undefined if they are gone or have changed.
 */
async function ownRainInputs({ rain }: Scenario, { gridsSha256 }: Manifest): Promise<RainInputs | undefined> {
  if (gridsSha256 === undefined) return loadRainInputs(rain);
  const inputs = await loadRainInputs(rain).catch((error: unknown) => {
    if (!(error instanceof KeyError)) throw error;
  });
  const grids = inputs?.grids;
  return grids && gridsDigest({ kind: "grids", grids }) === gridsSha256 ? inputs : undefined;
}

/**
 * The facts of an old run whose radar grids are gone. Radar rain makes every pass wet, and the manifest has the
 * probability of a wet pass.
 */
async function factsWithoutGrids(inputs: Omit<Inputs, "rain">, { rain }: Manifest): Promise<Facts> {
  const { scenario, satellites } = inputs;
  const { orbit } = await planOrbit(scenario, scenario.station.climate, satellites);
  const outlook = {
    falls: "always",
    wetProbability: rain?.wetProbability ?? 0,
    holdsRain: true,
    isRandom: true,
  } as const;
  return planFacts(inputs, orbit, outlook, instantiateKernels(await compileKernels()));
}

/** The plan is absent if the run's radar grids are gone. */
async function planAgain(folder: string, manifest: Manifest): Promise<{ facts: Facts; plan?: Plan }> {
  await storedElements(folder, manifest);
  const inputs = await loadAllButRain(
    withStoredElements(withTodaysKeys(manifest).scenario, join(folder, ELEMENTS_FILE)),
  );
  const stored = storedFacts(folder, manifest);
  const rain = await ownRainInputs(inputs.scenario, manifest);
  const plan = rain && (await planCampaign({ ...inputs, rain }, await compileKernels()));
  if (stored && areWhole(stored)) return { facts: stored, plan };
  const planned = plan?.facts ?? (await factsWithoutGrids(inputs, manifest));
  return { facts: stored ? withPlannedFacts(stored, planned) : planned, plan };
}

export async function readStoredRun(folder: string, manifest: Manifest, withPlan: boolean): Promise<StoredRun> {
  const stored = withPlan ? undefined : storedFacts(folder, manifest);
  const { facts, plan } =
    stored && areWhole(stored)
      ? { facts: stored, plan: undefined }
      : await planAgain(folder, manifest).catch((error: unknown) => {
          throw error instanceof KeyError ? new InputError(`${join(folder, MANIFEST_FILE)}: ${error.message}`) : error;
        });
  // The scenario and warnings come from the manifest, so that a new report is identical to the one that the run wrote.
  const { scenario, passes, passesPerPart, warnings } = manifest;
  const own = Array.isArray(warnings) ? warnings.map(String) : (plan?.warnings ?? []);
  // An earlier version may not have given these.
  const cautions = cautionsOf(scenario, facts.orbit).filter((caution) => !own.includes(caution));
  return {
    run: { scenario, facts, passes, passesPerPart, parts: Math.ceil(passes / passesPerPart) },
    warnings: [...own, ...cautions],
    plan,
    whyNoPass: withPlan && !plan ? LOST_GRIDS_NOTE : undefined,
  };
}
