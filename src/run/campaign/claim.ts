// Locks and prepares the folder of a run or a shard, either to start afresh or to resume.

import { join } from "node:path";
import { InputError } from "../../base/errors.js";
import { partsOf, type Shard, spanOf } from "../../engine/plan/parts.js";
import type { Plan } from "../../engine/plan/plan.js";
import { makeFolder } from "../../input/files/make-folder.js";
import { MEASURES } from "../../measures/list.js";
import type { RunSettings } from "../settings.js";
import { damageNote, isIntact } from "../store/checksums.js";
import {
  checkStart,
  claimFolder,
  namesIn,
  notOurs,
  partialFiles,
  removePartialFiles,
  takeFolder,
} from "../store/folder.js";
import { isLockName, MANIFEST_FILE, PARTIAL_ENDING, REPORT_FILE, SAMPLES_FOLDER } from "../store/layout.js";
import type { Lock } from "../store/lock.js";
import { arrowFiles, digestOf, gridsDigest, type Manifest, readManifest, startingVersion } from "../store/manifest.js";
import { isOurReport } from "../store/report-file.js";
import { bytesHeldBy, checkRoom, type Need } from "../store/room.js";
import { differencesFrom } from "../store/sameness.js";
import { lackingParts } from "../store/wholeness.js";
import { bytesOfParts, samplesNeed } from "./size.js";

/** What a resumed folder already held of the same campaign. */
export interface Begun {
  /** The manifest as it was found. If an earlier release wrote it, it may list fewer measures than the new one. */
  readonly earlier: Manifest;
  /** Whether that manifest is marked complete, and is as it was written. */
  readonly isFinished: boolean;
  /** The parts whose samples files are missing or truncated. */
  readonly lacking: readonly number[];
}

export interface Claimed {
  readonly folder: string;
  readonly lock: Lock;
  /** The run's manifest, not yet marked complete. */
  readonly manifest: Manifest;
  readonly withReport: boolean;
  readonly begun?: Begun;
}

export function startingManifest(plan: Plan, withSamples: boolean, shard?: Shard): Manifest {
  return {
    ...startingVersion(),
    passes: plan.passes,
    passesPerPart: plan.passesPerPart,
    sampleParts: withSamples ? plan.parts : 0,
    shard,
    rain: { wetProbability: plan.model.weather.wetProbability, ...plan.rainFit },
    warnings: [...plan.warnings],
    elementsSha256: plan.model.orbit.kind === "elements" ? digestOf(plan.model.orbit.sets) : undefined,
    gridsSha256: gridsDigest(plan.model.rain),
    scenario: plan.scenario,
    measures: MEASURES.map(({ id }) => id),
    facts: plan.facts,
  };
}

function needFor(plan: Plan, { sampleParts, shard }: Manifest, lacking?: number): Need | undefined {
  if (sampleParts === 0) return undefined;
  const { first, end } = spanOf(plan, shard);
  const need = samplesNeed(bytesOfParts(plan, lacking ?? end - first));
  if (lacking === undefined) return need;
  return {
    ...need,
    what: "The missing samples",
    advice: "Make room, or move the folder to a larger disk, and resume.",
  };
}

/** `damage` is the manifest's `damageNote`. */
export function cannotResume(what: string, differences: string, damage: string): InputError {
  const first = damage ? "Restore it from a copy" : "Resume it as it was begun";
  const advice = `${first}, choose another folder, or replace it with --force in place of --resume.`;
  return new InputError(`Cannot resume the ${what}:\n${differences}${damage}\n${advice}`);
}

/** Refuses a folder that cannot be resumed. Returns a function that prepares the folder and reports what it held. */
async function checkResumable(
  { folder, manifest, withReport }: Omit<Claimed, "lock">,
  plan: Plan,
  force: boolean,
): Promise<() => Promise<Begun | undefined>> {
  const names = await namesIn(folder);
  const earlier = names.includes(MANIFEST_FILE) ? await readManifest(folder) : undefined;
  if (!earlier && !force && !names.every((name) => isLockName(name) || name === MANIFEST_FILE + PARTIAL_ENDING)) {
    throw new InputError(`${folder} is not empty, and has no ${MANIFEST_FILE}, so it holds no run to resume.`);
  }
  if (!earlier || earlier.beingReplaced) {
    return checkStart(folder, manifest, { force: true, withReport, need: needFor(plan, manifest) });
  }
  const differences = differencesFrom(earlier, manifest, plan.tableFiles);
  if (differences) {
    throw cannotResume(`run in ${folder}`, differences, damageNote(join(folder, MANIFEST_FILE), earlier));
  }
  if (withReport && !(await isOurReport(folder))) throw notOurs(folder, REPORT_FILE, "Rename it, or use --no-report.");
  // A file with the name of a table that the earlier run did not write is the user's.
  const inTheWay = arrowFiles(manifest).find((name) => names.includes(name) && !arrowFiles(earlier).includes(name));
  if (inTheWay) throw notOurs(folder, inTheWay, "Rename it.");
  const lacking = manifest.sampleParts > 0 ? lackingParts(folder, partsOf(spanOf(plan, manifest.shard))) : [];
  await checkRoom(folder, needFor(plan, manifest, lacking.length), async () =>
    bytesHeldBy(folder, await partialFiles(folder)),
  );
  return async () => {
    await removePartialFiles(folder);
    if (manifest.sampleParts > 0) await makeFolder(join(folder, SAMPLES_FOLDER));
    return { earlier, isFinished: earlier.complete && isIntact(earlier), lacking };
  };
}

/** Locks a run's folder. Unless resuming, it removes any earlier run's files and writes the new manifest. */
export async function claim(folder: string, plan: Plan, options: RunSettings, shard?: Shard): Promise<Claimed> {
  const { samples = true, reporter, force = false, signal } = options;
  const run = {
    folder,
    manifest: startingManifest(plan, samples, shard),
    withReport: reporter !== undefined && !shard,
  };
  if (!options.resume) {
    const wanted = { force, withReport: run.withReport, need: needFor(plan, run.manifest), signal };
    return { ...run, lock: await claimFolder(folder, run.manifest, wanted) };
  }
  const { lock, outcome: begun } = await takeFolder(folder, signal, () => checkResumable(run, plan, force));
  return { ...run, lock, begun };
}
