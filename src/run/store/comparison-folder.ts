// Locks and clears an output folder for a comparison. It never touches a file that a comparison did not write.

import { rm, rmdir } from "node:fs/promises";
import { join } from "node:path";
import { InputError } from "../../base/errors.js";
import { sum } from "../../base/numerics/arrays.js";
import type { Scenario } from "../../input/scenario/schema.js";
import {
  type Claim,
  checkFolder,
  checkIsEmpty,
  type EarlierRun,
  isOurReport,
  namesIn,
  notOurs,
  removeRun,
  takeFolder,
  wholeName,
} from "./folder.js";
import {
  COMPARISON_FILE,
  COMPARISON_TABLE_FILE,
  MANIFEST_FILE,
  PARTIAL_ENDING,
  REPORT_FILE,
  variantFolder,
} from "./layout.js";
import { type Lock, lockFolder } from "./lock.js";
import { readVersionedFile, unwrittenFiles, type Versioned } from "./manifest.js";
import { bytesHeldBy, checkRoom } from "./room.js";
import { writeJsonFile } from "./whole-file.js";

/** What a comparison's folder holds. */
export interface ComparisonManifest extends Versioned {
  /** A description of the first variant's scenario. */
  title: string;
  keys: string[];
  variants: { name: string; values: Record<string, unknown>; folder: string; paired: boolean }[];
  warnings: string[];
}

export function writeComparisonManifest(folder: string, manifest: ComparisonManifest): void {
  writeJsonFile(join(folder, COMPARISON_FILE), manifest);
}

/** @throws InputError unless the folder holds a comparison in a format that we know. */
export async function readComparisonManifest(folder: string): Promise<ComparisonManifest> {
  const path = join(folder, COMPARISON_FILE);
  const manifest = await readVersionedFile<ComparisonManifest>(path, "comparison");
  const { keys, variants, warnings } = manifest;
  if ([keys, variants, warnings].every(Array.isArray) && variants.length > 0 && variants.every((one) => one?.values))
    return manifest;
  throw new InputError(`${path} is damaged: it does not list its keys and variants.`);
}

/** Refuses a folder that must not be overwritten. Returns a function that clears any earlier comparison from it. */
async function checkComparisonFolder(
  folder: string,
  scenarios: readonly Scenario[],
  { force, withReport, need }: Claim,
): Promise<() => Promise<void>> {
  const names = await namesIn(folder);
  if (names.includes(MANIFEST_FILE)) {
    throw new InputError(
      `${folder} holds a run, which a comparison does not replace. Choose another folder with --out.`,
    );
  }
  checkIsEmpty(folder, names, force);
  const folders = scenarios.map((_, i) => variantFolder(i));
  const written = [COMPARISON_FILE, COMPARISON_TABLE_FILE, ...(withReport ? [REPORT_FILE] : []), ...folders];
  const clash = names.find((name) => name !== COMPARISON_FILE + PARTIAL_ENDING && written.includes(wholeName(name)));
  if (clash === undefined) {
    await checkRoom(folder, need);
    return async () => {};
  }

  const earlier = await readComparisonManifest(folder).catch((error: unknown) => {
    throw error instanceof InputError ? notOurs(folder, clash, `${error.message} Choose another folder.`) : error;
  });
  const hasOurReport = await isOurReport(folder);
  if (withReport && !hasOurReport) throw notOurs(folder, REPORT_FILE, "Rename it, or choose another folder.");
  const earlierFolders = earlier.variants.map((_, i) => variantFolder(i));
  const stranger = names.find((name) => folders.includes(name) && !earlierFolders.includes(name));
  const checkVariant = (name: string) => {
    const scenario = scenarios[folders.indexOf(name)];
    return checkFolder(join(folder, name), { force, withReport: false }, unwrittenFiles({ scenario }));
  };
  if (stranger && (await checkVariant(stranger)))
    throw notOurs(folder, stranger, "Rename it, or choose another folder.");
  const runs: { path: string; run: EarlierRun | undefined }[] = [];
  for (const name of earlierFolders) runs.push({ path: join(folder, name), run: await checkVariant(name) });
  await checkRoom(folder, need, async () =>
    sum(await Promise.all(runs.map(({ path, run }) => bytesHeldBy(path, run?.files ?? [])))),
  );

  return async () => {
    writeComparisonManifest(folder, { ...earlier, complete: false });
    for (const name of [COMPARISON_TABLE_FILE, ...(hasOurReport ? [REPORT_FILE] : [])])
      await rm(join(folder, name), { force: true });
    for (const { path, run } of runs) {
      if (run) {
        const lock = await lockFolder(path);
        await removeRun(path, run)
          .then(() => rm(join(path, MANIFEST_FILE)))
          .finally(lock.release);
      }
      // `rmdir` fails, as it should, if the user keeps any file in the variant's folder.
      await rmdir(path).catch(() => {});
    }
  };
}

/** Locks the folder, removes any earlier comparison's files, and writes the new manifest. */
export async function claimComparisonFolder(
  folder: string,
  manifest: ComparisonManifest,
  scenarios: readonly Scenario[],
  claim: Claim,
): Promise<Lock> {
  const { lock } = await takeFolder(folder, claim.signal, async () => {
    const clear = await checkComparisonFolder(folder, scenarios, claim);
    return async () => {
      await clear();
      writeComparisonManifest(folder, manifest);
    };
  });
  return lock;
}
