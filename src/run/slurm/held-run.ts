// Checks what the output folder of a Slurm campaign already holds.

import { InputError } from "../../base/errors.js";
import { partsOf } from "../../engine/plan/parts.js";
import type { Plan } from "../../engine/plan/plan.js";
import type { TableFiles } from "../../input/scenario/paths.js";
import type { Summary } from "../../measures/results/summary.js";
import { wholeSummary } from "../campaign/finish.js";
import { namesIn } from "../store/folder.js";
import { MANIFEST_FILE } from "../store/layout.js";
import { type Manifest, readManifest } from "../store/manifest.js";
import { differencesFrom } from "../store/sameness.js";
import { damagedParts } from "../store/wholeness.js";

export function anotherCampaign(out: string, differences: string): InputError {
  return new InputError(`${out} holds another campaign:\n${differences}\nChoose another --out.`);
}

/** The manifest of the run in `out`, if any. Refuses a run of another campaign, which the merge would replace. */
export async function heldRun(out: string, campaign: Manifest, tableFiles?: TableFiles): Promise<Manifest | undefined> {
  if (!(await namesIn(out)).includes(MANIFEST_FILE)) return undefined;
  const held = await readManifest(out);
  const differences = differencesFrom(held, campaign, tableFiles);
  if (differences) throw anotherCampaign(out, differences);
  return held;
}

/** The summary of the run in `out`, or undefined unless that run is complete and all its files are as they were written. */
export async function finishedSummary(out: string, campaign: Manifest, plan: Plan): Promise<Summary | undefined> {
  const held = await heldRun(out, campaign, plan.tableFiles);
  const summary = held?.complete ? await wholeSummary(out, plan, held) : undefined;
  if (!held || !summary) return undefined;
  const damaged = await damagedParts(out, partsOf({ first: 0, end: held.sampleParts }), held.checksums ?? {});
  return damaged.length === 0 ? summary : undefined;
}
