// Locks and clears an output folder for a comparison. It never touches a file that a comparison did not write.

import { existsSync } from "node:fs";
import { rm, rmdir } from "node:fs/promises";
import { join } from "node:path";
import { FIGURE_COLUMNS, VARIANT_COLUMNS } from "../../base/columns/comparison.js";
import { InputError } from "../../base/errors.js";
import { sum } from "../../base/numerics/arrays.js";
import type { Scenario } from "../../input/scenario/schema.js";
import type { Summary } from "../../measures/results/summary.js";
import {
  type Checksummed,
  checkManifest,
  checksumOfJson,
  DamagedFile,
  type StoredFile,
  storedFile,
  withoutChecksums,
} from "./checksums.js";
import {
  type Claim,
  checkFolder,
  checkIsEmpty,
  type EarlierRun,
  namesIn,
  notOurs,
  removeRun,
  wholeName,
} from "./folder.js";
import {
  COMPARISON_FILE,
  COMPARISON_TABLE_FILE,
  MANIFEST_FILE,
  PARTIAL_ENDING,
  REPORT_FILE,
  SUMMARY_FILE,
  variantFolder,
} from "./layout.js";
import { lockFolder } from "./lock.js";
import { incomplete, readVersionedFile, unwrittenFiles, type Versioned } from "./manifest.js";
import { isOurReport } from "./report-file.js";
import { bytesHeldBy, checkRoom } from "./room.js";
import { writeJsonFile } from "./whole-file.js";

/** What a comparison's folder holds. */
export interface ComparisonManifest extends Versioned {
  /** A description of the first variant's scenario. */
  title: string;
  keys: string[];
  variants: { name: string; values: Record<string, unknown>; folder: string; paired: boolean }[];
  warnings: string[];
  /** Identifies the variants' scenarios and input files, for a resume. Absent up to version 1.0. */
  scenariosSha256?: string;
  /** True only while `force` is removing this comparison's files. */
  beingReplaced?: boolean;
}

export function isComparisonFolder(folder: string): boolean {
  return existsSync(join(folder, COMPARISON_FILE)) && !existsSync(join(folder, MANIFEST_FILE));
}

/** The name of a variant's summary among the comparison's checksums. It ties the variant's run to the comparison. */
export const summaryNameOf = (variant: number): string => `${variantFolder(variant)}/${SUMMARY_FILE}`;

export function writeComparisonManifest(folder: string, manifest: ComparisonManifest): void {
  writeJsonFile(join(folder, COMPARISON_FILE), manifest);
}

/** @throws InputError unless the folder holds a comparison in a format that we know. */
export async function readComparisonManifest(folder: string): Promise<ComparisonManifest> {
  const path = join(folder, COMPARISON_FILE);
  const manifest = await readVersionedFile<ComparisonManifest>(path, "comparison");
  const { title, keys, variants, warnings } = manifest;
  const areTexts = (list: unknown): boolean => Array.isArray(list) && list.every((item) => typeof item === "string");
  const isListed = (one: ComparisonManifest["variants"][number]): boolean =>
    typeof one?.name === "string" && keys.every((key) => one.values?.[key] !== undefined);
  const hasVariants = (): boolean => Array.isArray(variants) && variants.length > 0 && variants.every(isListed);
  if ([[title], keys, warnings].every(areTexts) && hasVariants()) return manifest;
  throw new DamagedFile(path, "it does not list its keys and variants");
}

/** Refuses the manifest of a comparison that is unfinished, or that has been changed since it was finished. */
export function checkComparisonManifest(folder: string, manifest: ComparisonManifest): void {
  if (manifest.complete !== false) checkManifest(join(folder, COMPARISON_FILE), manifest);
  if (!manifest.complete) throw incomplete(folder, manifest, "comparison");
}

export function comparisonTable(folder: string, manifest: Checksummed): StoredFile {
  return { ...storedFile(folder, manifest, COMPARISON_TABLE_FILE), columns: [...VARIANT_COLUMNS, ...FIGURE_COLUMNS] };
}

export function notItsRun(folder: string, variant: number): InputError {
  return new InputError(`${join(folder, variantFolder(variant))} is not the run that the comparison made.`);
}

/** Refuses a variant's summary unless it is the one that was compared. Its folder may since have been run again. */
export function checkVariantOf(
  folder: string,
  { checksums }: ComparisonManifest,
  variant: number,
  summary: Summary,
): void {
  if (checksums && checksums[summaryNameOf(variant)] !== checksumOfJson(summary)) throw notItsRun(folder, variant);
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
  if (!force && (await readComparisonManifest(folder).catch(() => undefined))?.complete === false) {
    const choices = "Use --resume to finish it, --force to replace it, or choose another folder";
    throw new InputError(
      `${folder} is not empty: it holds a comparison that was stopped, or is still going. ${choices}.`,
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
    writeComparisonManifest(folder, { ...withoutChecksums(earlier), complete: false, beingReplaced: true });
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

/**
 * Refuses a folder that must not be overwritten. Returns a function that removes any earlier comparison's files, and
 * writes the new manifest.
 */
export async function checkComparisonStart(
  folder: string,
  manifest: ComparisonManifest,
  scenarios: readonly Scenario[],
  claim: Claim,
): Promise<() => Promise<undefined>> {
  const clear = await checkComparisonFolder(folder, scenarios, claim);
  return async () => {
    await clear();
    writeComparisonManifest(folder, manifest);
  };
}
