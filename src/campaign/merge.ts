// Joins shards into the folder that one run would have written. It only reads the shards.

import { constants, existsSync, realpathSync, statSync } from "node:fs";
import { copyFile, link, rename } from "node:fs/promises";
import { basename, dirname, join, resolve, sep } from "node:path";
import { passColumns } from "../engine/pass-rows.js";
import { asRoomError, InputError } from "../errors.js";
import { at, sum } from "../numerics/arrays.js";
import { readResults } from "../statistics/results.js";
import type { Summary } from "../statistics/summary.js";
import type { Totals } from "../statistics/totals.js";
import { claimFolder, removePartialFiles } from "../store/folder.js";
import { PARTIAL_ENDING, partFile, SAMPLES_FOLDER } from "../store/layout.js";
import type { Manifest } from "../store/manifest.js";
import type { Need } from "../store/room.js";
import { checkpointOf, readShards, type ShardFolder, shardFault } from "../store/shards.js";
import { lackingParts } from "../store/wholeness.js";
import { completeRun, writeElements } from "./finish.js";
import type { RunOptions } from "./options.js";
import { firstPassOf, partsOf, spanOf } from "./parts.js";
import type { Plan } from "./plan.js";
import { planAgain } from "./plan-again.js";
import { emptyTotals } from "./simulate.js";
import { afterCompleting, writeReport } from "./write-report.js";

export interface MergeOptions extends Pick<RunOptions, "force" | "report" | "signal" | "onProgress"> {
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

/** Follows symbolic links as far as the path exists. */
function realPath(path: string): string {
  const isFound = existsSync(path) || dirname(path) === path;
  return isFound ? realpathSync.native(path) : join(realPath(dirname(path)), basename(path));
}

function checkIsApart(out: string, shards: readonly ShardFolder[]): void {
  const placesOf = (folder: string): string[] =>
    [folder, join(folder, SAMPLES_FOLDER)].map((path) => realPath(resolve(path)));
  const written = placesOf(out);
  const isWritten = (place: string): boolean => written.some((path) => (path + sep).startsWith(place + sep));
  const harmed = shards.find(({ folder }) => placesOf(folder).some(isWritten));
  if (harmed) throw new InputError(`${out} would put files in the shard ${harmed.folder}. Choose another --out.`);
}

/** Finds all that is wrong with the shards, before anything is written. */
export async function planMerge(folders: readonly string[]): Promise<Merge> {
  const shards = await readShards(folders);
  const first = at(shards, 0);
  const { plan, whyNoPass } = await planAgain(first.folder, first.manifest);
  const { passes, passesPerPart, sampleParts, version } = first.manifest;
  const unreadable = new InputError(`These shards were made by leofade ${version}. Merge them with that version.`);
  if (passes !== plan.passes || passesPerPart !== plan.passesPerPart) throw unreadable;
  let { hasRandomRain } = plan;
  for (const shard of shards) {
    const span = spanOf(plan, shard.shard);
    const checkpoint = checkpointOf(shard, span.end);
    if (checkpoint.counts !== plan.tallies.counts) throw unreadable;
    ({ hasRandomRain } = checkpoint);
    const [lacking] = sampleParts > 0 ? lackingParts(shard.folder, partsOf(span)) : [];
    if (lacking !== undefined) throw shardFault(shard, `${partFile(shard.folder, lacking)} is missing or cut off`);
  }
  const manifest = { ...first.manifest, complete: false, shard: undefined };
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
    (await link(realPath(from), to).then(
      () => true,
      () => false,
    ));
  if (isLinked) return;
  await copyFile(from, to + PARTIAL_ENDING, constants.COPYFILE_FICLONE);
  await rename(to + PARTIAL_ENDING, to);
}

async function gather(folder: string, { shards, manifest, plan }: Merge, options: MergeOptions): Promise<Totals> {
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
  const { force = false, report: withReport = true, signal } = options;
  const folder = resolve(options.out);
  checkIsApart(folder, shards);
  const lock = await claimFolder(folder, manifest, { force, withReport, need: needOf(merge, options), signal });
  try {
    writeElements(folder, plan);
    const { summary, curves: trace } = readResults(plan, await gather(folder, merge, options));
    const curves = trace();
    await completeRun(folder, manifest, summary, curves);
    const input = { plan, summary, curves, warnings: plan.warnings, whyNoPass };
    if (withReport) await afterCompleting(`The run in ${folder}`, writeReport(folder, input));
    return summary;
  } catch (error) {
    await removePartialFiles(folder).catch(() => {});
    throw asRoomError(error, folder);
  } finally {
    lock.release();
  }
}
