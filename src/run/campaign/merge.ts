// Joins shards into the folder that one run would have written. It only reads the shards.

import { constants, statSync } from "node:fs";
import { copyFile, link } from "node:fs/promises";
import { dirname, join, resolve, sep } from "node:path";
import { InputError } from "../../base/errors.js";
import { at, sum } from "../../base/numerics/arrays.js";
import { passColumns } from "../../engine/pass-rows.js";
import type { Facts } from "../../engine/plan/facts.js";
import { firstPassOf, partsOf, spanOf } from "../../engine/plan/parts.js";
import { asPathError, asRoomError } from "../../input/files/file-errors.js";
import { realPlace } from "../../input/files/real-place.js";
import { renameWhenFree } from "../../input/files/rename.js";
import type { CountLayout } from "../../measures/counting/layout.js";
import { measuresLackingIn } from "../../measures/counting/stored-totals.js";
import { Totals } from "../../measures/counting/totals.js";
import { MEASURES } from "../../measures/list.js";
import { readResults } from "../../measures/results/results.js";
import type { Summary } from "../../measures/results/summary.js";
import type { ElementSet } from "../../physics/orbit/element-set.js";
import { layoutOf } from "../make-plan.js";
import type { RunSettings } from "../settings.js";
import { withoutChecksums } from "../store/checksums.js";
import { checkFolder, claimFolder, removePartialFiles } from "../store/folder.js";
import { PARTIAL_ENDING, PASSES_FILE, partFile, SAMPLES_FOLDER } from "../store/layout.js";
import { checkIsHeld, type Lock } from "../store/lock.js";
import type { Manifest } from "../store/manifest.js";
import { FIRST_MEASURES, unwrittenFiles } from "../store/manifest.js";
import type { Need } from "../store/room.js";
import { differencesFrom } from "../store/sameness.js";
import { checkpointOf, checkSamples, readShards, type ShardFolder } from "../store/shards.js";
import { afterCompleting, completeRun, writeElementSets } from "./finish.js";
import type { StoredRun } from "./stored-run.js";
import { readStoredRun, storedElements } from "./stored-run.js";

export interface MergeOptions extends Pick<RunSettings, "force" | "reporter" | "signal" | "onProgress"> {
  readonly out: string;
  /** Hard-links the shards' samples files instead of copying them, where the file system allows it. */
  readonly hardLinks?: boolean;
}

export interface Merge extends StoredRun {
  readonly shards: readonly ShardFolder[];
  /** The manifest of the merged run, not yet marked complete. */
  readonly manifest: Manifest;
  readonly layout: CountLayout;
  /** The ids of the measures that some shard has no counts for, because an earlier release made it. */
  readonly lacking: readonly string[];
  readonly elements?: readonly ElementSet[];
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

/** Up to version 1.0.0 only a shard's checkpoint said whether its radar grids held any rain. */
function withRainOf(facts: Facts, hasRandomRain: boolean | undefined): Facts {
  if (hasRandomRain !== false || !facts.rain.isRandom) return facts;
  return { ...facts, rain: { ...facts.rain, canFade: false, isRandom: false } };
}

function lackingWarning(id: string): string {
  return `A shard was made by a release that did not count the statistic "${id}", so it is null. Run the campaign again to have it.`;
}

/**
 * Checks the shards and plans their merge, before anything is written. If `campaign` is given, the shards must match
 * that manifest. The merged run then stores its scenario, which has the user's own paths.
 */
export async function planMerge(
  folders: readonly string[],
  { campaign, withReport = true }: { readonly campaign?: Manifest; readonly withReport?: boolean } = {},
): Promise<Merge> {
  const shards = await readShards(folders);
  const first = shards.find(({ manifest }) => manifest.facts) ?? at(shards, 0);
  const { scenario, warnings } = campaign ?? first.manifest;
  const own = { ...withoutChecksums(first.manifest), complete: false, shard: undefined };
  const differences = campaign && differencesFrom(own, campaign);
  if (differences) throw new InputError(`${first.folder} is not a shard of that campaign:\n${differences}`);
  const stored = await readStoredRun(first.folder, { ...own, scenario, warnings }, withReport);
  // Reading the checkpoint also verifies the manifest's scenario, before the counts are laid out from it.
  const firstCheckpoint = checkpointOf(first, stored.run);
  const run = { ...stored.run, facts: withRainOf(stored.run.facts, firstCheckpoint.hasRandomRain) };
  const layout = await layoutOf(run);
  const lackingIn = (shard: ShardFolder): string[] =>
    measuresLackingIn((shard === first ? firstCheckpoint : checkpointOf(shard, run)).totals, layout);
  const lacking = [...new Set(shards.flatMap(lackingIn))];
  if (lacking.some((id) => FIRST_MEASURES.includes(id))) {
    throw new InputError(`These shards were made by leofade ${own.version}. Merge them with that version.`);
  }
  const allWarnings = [...stored.warnings, ...lacking.map(lackingWarning)];
  const measures = MEASURES.map(({ id }) => id).filter((id) => !lacking.includes(id));
  return {
    ...stored,
    run,
    warnings: allWarnings,
    shards,
    manifest: { ...own, scenario, warnings: allWarnings, measures, facts: run.facts },
    layout,
    lacking,
    elements: await storedElements(first.folder, own),
  };
}

function needOf({ shards, manifest, run }: Merge, { hardLinks }: MergeOptions): Need | undefined {
  if (manifest.sampleParts === 0 || hardLinks) return undefined;
  const sizes = shards.flatMap(({ folder, shard }) =>
    partsOf(spanOf(run, shard)).map((part) => statSync(partFile(folder, part)).size),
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

async function gather(
  lock: Lock,
  { shards, manifest, run, layout }: Merge,
  options: MergeOptions,
): Promise<{ totals: Totals; passesChecksum: string }> {
  const folder = dirname(lock.path);
  const totals = new Totals(layout);
  const { PassesFile } = await import("../store/passes-file.js");
  const passesFile = new PassesFile(folder, passColumns(run.scenario));
  const report = (passesDone: number): void =>
    options.onProgress?.({ passesDone, passes: run.passes, linkSecondsDone: passesDone * run.facts.orbit.meanPassS });
  try {
    report(0);
    let part = 0;
    for (const shard of shards) {
      // The checkpoint is read again, so that only one shard's totals are in memory at a time.
      const checkpoint = checkpointOf(shard, run);
      totals.addStoredCounts(checkpoint.totals);
      for (const { passRows, sums } of checkpoint.parts()) {
        options.signal?.throwIfAborted();
        checkIsHeld(lock.path);
        if (sums) totals.addStoredSums(sums);
        await passesFile.write(passRows);
        if (manifest.sampleParts > 0) {
          await bringPart(partFile(shard.folder, part), partFile(folder, part), options.hardLinks);
        }
        report(firstPassOf(run, ++part));
      }
    }
    return { totals, passesChecksum: await passesFile.finish() };
  } finally {
    await passesFile.close();
  }
}

export async function mergeShards(merge: Merge, options: MergeOptions): Promise<Summary> {
  const { shards, manifest, run, plan, warnings, whyNoPass, lacking, elements } = merge;
  const { force = false, reporter, signal } = options;
  const withReport = reporter !== undefined;
  const folder = resolve(options.out);
  await checkIsApart(folder, shards);
  // Reading the samples through may take minutes, so a folder that is in the way is refused first.
  await checkFolder(folder, { force, withReport }, unwrittenFiles(manifest));
  const checksums: Record<string, string> = {};
  for (const shard of shards) Object.assign(checksums, await checkSamples(shard, run, signal));
  const lock = await claimFolder(folder, manifest, { force, withReport, need: needOf(merge, options), signal });
  try {
    if (elements) await writeElementSets(folder, elements);
    const { totals, passesChecksum } = await gather(lock, merge, options);
    checksums[PASSES_FILE] = passesChecksum;
    const { summary, curves: trace } = readResults(totals, lacking);
    const curves = trace();
    await completeRun(lock, manifest, { summary, curves, checksums, durable: false });
    const input = { run, model: plan?.model, summary, curves, warnings, whyNoPass };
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
