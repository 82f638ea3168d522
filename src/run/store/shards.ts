// Reads the folders of a campaign's shards, and refuses any set that is not the whole of one campaign.

import { join } from "node:path";
import { InputError } from "../../base/errors.js";
import { at } from "../../base/numerics/arrays.js";
import type { Outline } from "../../engine/plan/facts.js";
import { partsOf, passesIn, spanOf } from "../../engine/plan/parts.js";
import { type Checkpoint, readCheckpoint } from "./checkpoint.js";
import { type Checksums, checksumOfFile, damageNote } from "./checksums.js";
import { MANIFEST_FILE, partFile, partName } from "./layout.js";
import { checkRunManifest, digestOf, type Manifest, readManifest, WHY_INCOMPLETE, withItsVersion } from "./manifest.js";
import { countRows } from "./read-record-batches.js";
import { runFile } from "./run-file.js";
import { describeShard, differencesFrom } from "./sameness.js";
import { fingerprintOfPart } from "./wholeness.js";

const MOST_NAMED = 10;

export interface ShardFolder {
  readonly folder: string;
  readonly manifest: Manifest;
  readonly shard: NonNullable<Manifest["shard"]>;
}

async function readShard(folder: string): Promise<ShardFolder> {
  const manifest = await readManifest(folder);
  const { shard } = manifest;
  if (shard && Number.isInteger(shard.index) && shard.index >= 0 && shard.index < shard.count) {
    return { folder, manifest, shard };
  }
  checkRunManifest(folder, manifest);
  throw new InputError(`${folder} is not a shard: it was not made with --shard.`);
}

function shardFault({ folder, manifest, shard }: ShardFolder, fault: string): InputError {
  const advice = `Finish it with \`leofade run SCENARIO --shard ${shard.index}/${shard.count} --resume\``;
  return new InputError(
    `${folder}, ${describeShard({ shard })}, is incomplete: ${fault}. ${advice}${withItsVersion(manifest)}.`,
  );
}

function checkBelongs({ folder, manifest, shard }: ShardFolder, first: ShardFolder): void {
  const differences =
    shard.count === first.shard.count
      ? differencesFrom({ ...manifest, shard: first.shard }, first.manifest)
      : `  it is one of ${shard.count} shards, not of ${first.shard.count}`;
  if (!differences) return;
  const cause =
    damageNote(join(folder, MANIFEST_FILE), manifest) || damageNote(join(first.folder, MANIFEST_FILE), first.manifest);
  throw new InputError(`${folder} is a shard of a different campaign from ${first.folder}:\n${differences}${cause}`);
}

function checkEachOnce(sorted: readonly ShardFolder[]): void {
  for (const [i, { folder, shard }] of sorted.entries()) {
    const before = sorted[i - 1];
    if (before?.shard.index !== shard.index) continue;
    throw new InputError(`${before.folder} and ${folder} are both ${describeShard({ shard })}: it is repeated.`);
  }
  const { count } = at(sorted, 0).shard;
  const given = new Set(sorted.map(({ shard }) => shard.index));
  const missing: string[] = [];
  for (let index = 0; index < count && missing.length < MOST_NAMED; index++) {
    if (!given.has(index)) missing.push(`${index}/${count}`);
  }
  if (missing.length === 0) return;
  const more = count - given.size - missing.length;
  const named = missing.join(", ") + (more > 0 ? ` and ${more} more` : "");
  const subject = missing.length === 1 ? `Shard ${named} is` : `Shards ${named} are`;
  throw new InputError(`${subject} missing. Give the folders of all ${count}.`);
}

/** Reads the shards' manifests, checks that they make up one finished campaign, and returns them in order. */
export async function readShards(folders: readonly string[]): Promise<ShardFolder[]> {
  const shards: ShardFolder[] = [];
  for (const folder of folders) shards.push(await readShard(folder));
  for (const shard of shards) checkBelongs(shard, at(shards, 0));
  for (const { folder, manifest } of shards) checkRunManifest(folder, manifest);
  shards.sort((a, b) => a.shard.index - b.shard.index);
  checkEachOnce(shards);
  const unfinished = shards.find(({ manifest }) => !manifest.complete);
  if (unfinished) throw shardFault(unfinished, WHY_INCOMPLETE);
  return shards;
}

/** Reads a shard's checkpoint. Refuses the shard if that is incomplete or altered. */
export function checkpointOf(shard: ShardFolder, run: Outline): Checkpoint {
  const { folder, manifest } = shard;
  const found = readCheckpoint(folder, manifest, run);
  if ("problem" in found) throw shardFault(shard, found.problem);
  const span = spanOf(run, shard.shard);
  if (found.nextPart !== span.end) throw shardFault(shard, "its checkpoint does not reach its last part");
  const hasSameFacts = found.factsSha256 === undefined || found.factsSha256 === digestOf(manifest.facts ?? null);
  if (!hasSameFacts || found.totals.passes !== passesIn(run, span)) {
    throw new InputError(
      `${join(folder, MANIFEST_FILE)} is damaged: it is not the manifest that its checkpoint was saved with.`,
    );
  }
  return found;
}

/** The parts of a shard without checksums that are missing, or do not have the fingerprints in its checkpoint. */
export function partsWithOtherFingerprints(shard: ShardFolder, run: Outline): number[] {
  const { first } = spanOf(run, shard.shard);
  return Array.from(checkpointOf(shard, run).parts(), ({ fingerprint }) => fingerprint).flatMap((fingerprint, i) =>
    fingerprint === undefined || fingerprint === fingerprintOfPart(shard.folder, first + i) ? [] : first + i,
  );
}

/** Reads a shard's samples through, and refuses it if any are damaged. Returns their checksums. */
export async function checkSamples(shard: ShardFolder, run: Outline, signal?: AbortSignal): Promise<Checksums> {
  const { folder, manifest } = shard;
  const altered = manifest.checksums ? [] : partsWithOtherFingerprints(shard, run);
  const checksums: Record<string, string> = {};
  for (const part of manifest.sampleParts > 0 ? partsOf(spanOf(run, shard.shard)) : []) {
    const [name, path] = [partName(part), partFile(folder, part)];
    const found = await checksumOfFile(path, signal);
    if (found === undefined || altered.includes(part) || (manifest.checksums && found !== manifest.checksums[name])) {
      throw shardFault(shard, `${path} is missing, cut off, damaged or another's`);
    }
    if (!manifest.checksums) await countRows(runFile(folder, manifest, name));
    checksums[name] = found;
  }
  return checksums;
}
