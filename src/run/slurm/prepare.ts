// Writes what a campaign's jobs need: the scripts, and a copy of the scenario that later edits cannot affect.

import { chmodSync, existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { InputError } from "../../base/errors.js";
import type { Plan } from "../../engine/plan/plan.js";
import { makeFolder } from "../../input/files/make-folder.js";
import { withStoredElements } from "../../input/scenario/paths.js";
import { writeElements } from "../campaign/finish.js";
import { bytesOfParts, samplesNeed } from "../campaign/size.js";
import { namesIn, takeFolder } from "../store/folder.js";
import { ELEMENTS_FILE, isLockName, PARTIAL_ENDING } from "../store/layout.js";
import type { Lock } from "../store/lock.js";
import { digestOf, type Manifest, readVersionedFile } from "../store/manifest.js";
import { checkRoom } from "../store/room.js";
import { differencesFrom } from "../store/sameness.js";
import { writeJsonFile, writeTextFile } from "../store/whole-file.js";
import { anotherCampaign } from "./held-run.js";
import {
  CAMPAIGN_FILE,
  type Jobs,
  LOGS_FOLDER,
  SCENARIO_FILE,
  SHARDS_FOLDER,
  SLURM_FOLDER,
  scriptsOf,
} from "./scripts.js";
import { JOBS_FILE, UNSURE_FILE } from "./submit-script.js";

/** The contents of campaign.json: the campaign that the folder was prepared for. */
interface Prepared extends Manifest {
  readonly shards: number;
  /** The digest of each script as it was last generated, to tell whether the user has edited it. */
  readonly scriptsSha256: Readonly<Record<string, string>>;
}

/** The scenario as JSON, with all but letters and ASCII escaped: reading it back would turn unusual spaces plain. */
function scenarioText({ scenario }: Plan): string {
  const asCode = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const text = JSON.stringify(withStoredElements(scenario, ELEMENTS_FILE), null, 1);
  return `${text.replace(/[^\p{L}\n -~]/gu, (character) => character.split("").map(asCode).join(""))}\n`;
}

/** Refuses a folder that holds anything but this campaign. Returns the scripts that the user has edited. */
async function checkOut({ folder, shards }: Jobs, plan: Plan, manifest: Manifest): Promise<string[]> {
  const out = dirname(folder);
  const [outer, inner] = [await namesIn(out), await namesIn(folder)];
  if (!inner.includes(CAMPAIGN_FILE)) {
    const isOurs = (name: string): boolean => isLockName(name) || name === CAMPAIGN_FILE + PARTIAL_ENDING;
    if (outer.some((name) => name !== SLURM_FOLDER) || !inner.every(isOurs)) {
      throw new InputError(`${out} is not empty. Choose another folder with --out.`);
    }
    if (manifest.sampleParts > 0) await checkRoom(out, samplesNeed(bytesOfParts(plan, plan.parts)));
    return [];
  }
  const earlier = await readVersionedFile<Prepared>(join(folder, CAMPAIGN_FILE), "run");
  const differences = differencesFrom(earlier, manifest, plan.tableFiles);
  if (differences) throw anotherCampaign(out, differences);
  const edited = await editedScripts(folder, earlier);
  // The number of shards may still change if nothing depends on it yet, as when Slurm refused the array's size.
  const isBound = [JOBS_FILE, UNSURE_FILE, SHARDS_FOLDER].some((name) => inner.includes(name)) || edited.length > 0;
  if (isBound && earlier.shards !== shards)
    throw anotherCampaign(out, `  it has ${earlier.shards} shards, not ${shards}`);
  return edited;
}

async function editedScripts(folder: string, earlier: Prepared): Promise<string[]> {
  const edited: string[] = [];
  for (const [name, digest] of Object.entries(earlier.scriptsSha256 ?? {})) {
    const path = join(folder, name);
    if (existsSync(path) && digestOf(await readFile(path, "utf8")) !== digest) edited.push(name);
  }
  return edited;
}

/**
 * Writes the jobs' files, and returns with their folder locked. `edited` names the user-edited scripts, which are kept.
 */
export async function prepareJobs(
  jobs: Jobs,
  plan: Plan,
  manifest: Manifest,
): Promise<{ lock: Lock; edited: string[] }> {
  const { folder, shards } = jobs;
  const scripts = Object.entries(scriptsOf(jobs));
  const write = async (edited: string[]): Promise<string[]> => {
    const scriptsSha256 = Object.fromEntries(scripts.map(([name, text]) => [name, digestOf(text)]));
    writeJsonFile(join(folder, CAMPAIGN_FILE), { shards, scriptsSha256, ...manifest } satisfies Prepared);
    writeTextFile(join(folder, SCENARIO_FILE), scenarioText(plan));
    await writeElements(folder, plan);
    await makeFolder(join(folder, LOGS_FOLDER));
    for (const [name, text] of scripts.filter(([name]) => !edited.includes(name))) {
      writeTextFile(join(folder, name), text);
      chmodSync(join(folder, name), 0o755);
    }
    return edited;
  };
  const { lock, outcome } = await takeFolder(folder, undefined, async () => {
    const edited = await checkOut(jobs, plan, manifest);
    return () => write(edited);
  });
  return { lock, edited: outcome };
}
