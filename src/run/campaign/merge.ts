// Joins shards into the folder that one run would have written. It only reads the shards.

import { constants, statSync } from "node:fs";
import { copyFile, link } from "node:fs/promises";
import { dirname, join, resolve, sep } from "node:path";
import { InputError } from "../../base/errors.js";
import { at, sum } from "../../base/numerics/arrays.js";
import { passColumns } from "../../engine/pass-rows.js";
import { firstPassOf, partsOf, spanOf } from "../../engine/plan/parts.js";
import type { Plan } from "../../engine/plan/plan.js";
import { asPathError, asRoomError } from "../../input/files/file-errors.js";
import { realPlace } from "../../input/files/real-place.js";
import { renameWhenFree } from "../../input/files/rename.js";
import { readResults } from "../../measures/results.js";
import type { Summary } from "../../measures/summary.js";
import type { Totals } from "../../measures/totals.js";
import { emptyTotals } from "../../measures/totals.js";
import type { RunSettings } from "../settings.js";
import { claimFolder, removePartialFiles } from "../store/folder.js";
import { PARTIAL_ENDING, partFile, SAMPLES_FOLDER } from "../store/layout.js";
import { checkIsHeld, type Lock } from "../store/lock.js";
import type { Manifest } from "../store/manifest.js";
import type { Need } from "../store/room.js";
import { differencesFrom } from "../store/sameness.js";
import { checkpointOf, readShards, type ShardFolder } from "../store/shards.js";
import { afterCompleting, completeRun, writeElements } from "./finish.js";
import { planAgain } from "./plan-again.js";

export interface MergeOptions extends Pick<RunSettings, "force" | "reporter" | "signal" | "onProgress"> {
  readonly out: string;
  /** The merged samples are the shards' own files, under a second name, where the file system allows it. */
  readonly hardLinks?: boolean;
}

export interface Merge {
  readonly shards: readonly ShardFolder[];
  /** Of the merged run, not yet complete. */
  readonly manifest: Manifest;
  readonly plan: Plan;
  readonly whyNoPass?: string;
}

async function checkIsApart(out: string, shards: readonly ShardFolder[]): Promise<void> {
  const placesOf = (folder: string): Promise<string[]> =>
    Promise.all([folder, join(folder, SAMPLES_FOLDER)].map((path) => realPlace(resolve(path))));
  const written = await placesOf(out).catch((error: unknown) => {
    throw asPathError(error, `Cannot write to ${out}`);
  });
  for (const { folder } of shards) {
    if ((await placesOf(folder)).some((place) => written.some((path) => (path + sep).startsWith(place + sep)))) {
      throw new InputError(`${out} would put files in the shard ${folder}. Choose another --out.`);
    }
  }
}

/** Finds all that is wrong with the shards, before anything is written. `campaign` words their scenario as the user did. */
export async function planMerge(folders: readonly string[], campaign?: Manifest): Promise<Merge> {
  const shards = await readShards(folders);
  const first = at(shards, 0);
  const { scenario, warnings } = campaign ?? first.manifest;
  const own = { ...first.manifest, complete: false, shard: undefined };
  const differences = campaign && differencesFrom(own, campaign);
  if (differences) throw new InputError(`${first.folder} is not a shard of that campaign:\n${differences}`);
  const manifest = { ...own, scenario, warnings };
  const { plan, whyNoPass } = await planAgain(first.folder, manifest);
  const unreadable = new InputError(`These shards were made by leofade ${own.version}. Merge them with that version.`);
  if (own.passes !== plan.passes || own.passesPerPart !== plan.passesPerPart) throw unreadable;
  let { hasRandomRain } = plan;
  for (const shard of shards) {
    const checkpoint = checkpointOf(shard, spanOf(plan, shard.shard).end);
    if (checkpoint.counts !== plan.tallies.counts) throw unreadable;
    ({ hasRandomRain } = checkpoint);
  }
  return { shards, manifest, plan: { ...plan, hasRandomRain }, whyNoPass };
}

function needOf({ shards, manifest, plan }: Merge, { hardLinks }: MergeOptions): Need | undefined {
  if (manifest.sampleParts === 0 || hardLinks) return undefined;
  const sizes = shards.flatMap(({ folder, shard }) =>
    partsOf(spanOf(plan, shard)).map((part) => statSync(partFile(folder, part)).size),
  );
  const advice = "On the shards' own disk, --hard-links needs no room for them. Or put --out on a larger disk.";
  return { bytes: sum(sizes), what: "A copy of the samples", advice };
}

async function bringPart(from: string, to: string, hardLinks = false): Promise<void> {
  const isLinked =
    hardLinks &&
    (await link(await realPlace(from), to).then(
      () => true,
      () => false,
    ));
  if (isLinked) return;
  await copyFile(from, to + PARTIAL_ENDING, constants.COPYFILE_FICLONE);
  renameWhenFree(to + PARTIAL_ENDING, to);
}

async function gather(lock: Lock, { shards, manifest, plan }: Merge, options: MergeOptions): Promise<Totals> {
  const folder = dirname(lock.path);
  const totals = emptyTotals(plan);
  const { PassesFile } = await import("../store/passes-file.js");
  const passesFile = new PassesFile(folder, passColumns(plan.model.orbit));
  const report = (passesDone: number): void =>
    options.onProgress?.({ passesDone, passes: plan.passes, linkSecondsDone: passesDone * plan.model.orbit.meanPassS });
  try {
    report(0);
    let part = 0;
    for (const shard of shards) {
      // It is read again, so that only one shard's totals are in memory.
      const checkpoint = checkpointOf(shard, spanOf(plan, shard.shard).end);
      totals.absorbCounts(checkpoint.totals);
      for (const { passRows, spectra } of checkpoint.parts()) {
        options.signal?.throwIfAborted();
        checkIsHeld(lock.path);
        if (spectra) totals.addSpectra(spectra);
        await passesFile.write(passRows);
        if (manifest.sampleParts > 0) {
          await bringPart(partFile(shard.folder, part), partFile(folder, part), options.hardLinks);
        }
        report(firstPassOf(plan, ++part));
      }
    }
    await passesFile.finish();
  } finally {
    await passesFile.close();
  }
  return totals;
}

export async function mergeShards(merge: Merge, options: MergeOptions): Promise<Summary> {
  const { shards, manifest, plan, whyNoPass } = merge;
  const { force = false, reporter, signal } = options;
  const withReport = reporter !== undefined;
  const folder = resolve(options.out);
  await checkIsApart(folder, shards);
  const lock = await claimFolder(folder, manifest, { force, withReport, need: needOf(merge, options), signal });
  try {
    await writeElements(folder, plan);
    const { summary, curves: trace } = readResults(plan, await gather(lock, merge, options));
    const curves = trace();
    await completeRun(lock, manifest, { summary, curves, durable: false });
    const input = { plan, summary, curves, warnings: plan.warnings, whyNoPass };
    await afterCompleting(`The run in ${folder}`, reporter?.ofRun(folder, input));
    return summary;
  } catch (error) {
    checkIsHeld(lock.path);
    await removePartialFiles(folder).catch(() => {});
    throw asRoomError(error, folder);
  } finally {
    lock.release();
  }
}
