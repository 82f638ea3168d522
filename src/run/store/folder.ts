// Locks and clears an output folder for a run. It never touches a file that a run did not write.

import { readdir, rm, rmdir } from "node:fs/promises";
import { join } from "node:path";
import { InputError } from "../../base/errors.js";
import { asPathError, asRoomError, errorCode, lackOfRoom } from "../../input/files/file-errors.js";
import { makeFolder } from "../../input/files/make-folder.js";
import { withoutChecksums } from "./checksums.js";
import {
  COMPARISON_FILE,
  CURVE_FILES,
  isLockName,
  isPartName,
  MANIFEST_FILE,
  PARTIAL_ENDING,
  REPORT_FILE,
  SAMPLES_FOLDER,
  TOP_FILES,
  variantFolder,
} from "./layout.js";
import { type Lock, lockFolder } from "./lock.js";
import { hasCurves, type Manifest, readManifest, unwrittenFiles, writeManifest } from "./manifest.js";
import { isOurReport } from "./report-file.js";
import { bytesHeldBy, checkRoom, type Need } from "./room.js";

export async function namesIn(folder: string): Promise<string[]> {
  return readdir(folder).catch((error: unknown) => {
    if (errorCode(error) === "ENOENT") return [];
    throw asPathError(error, `Cannot use ${folder} as a folder`);
  });
}

export const wholeName = (name: string): string =>
  name.endsWith(PARTIAL_ENDING) ? name.slice(0, -PARTIAL_ENDING.length) : name;

/** The files with a name that a run writes, whole or partial, as paths within the folder. */
async function runFiles(folder: string): Promise<string[]> {
  const top = (await namesIn(folder)).filter((name) => TOP_FILES.includes(wholeName(name)));
  const parts = (await namesIn(join(folder, SAMPLES_FOLDER))).filter((name) => isPartName(wholeName(name)));
  return [...top, ...parts.map((name) => join(SAMPLES_FOLDER, name))];
}

export interface EarlierRun {
  readonly manifest: Manifest;
  readonly files: readonly string[];
}

export interface Claim {
  readonly force: boolean;
  readonly withReport: boolean;
  readonly need?: Need;
  readonly signal?: AbortSignal;
}

export function checkIsEmpty(folder: string, names: readonly string[], force: boolean): void {
  if (force || names.every(isLockName)) return;
  throw new InputError(
    `${folder} is not empty. Choose another folder, or use --force to replace an earlier run in it.`,
  );
}

export function notOurs(folder: string, name: string, advice: string): InputError {
  return new InputError(
    `${folder} holds ${name}, which is not known to be from an earlier run, so it will not be replaced. ${advice}`,
  );
}

/** The names that leofade uses but that the earlier run did not write. A file with such a name is the user's. */
async function namesakes(folder: string, earlier: Manifest): Promise<string[]> {
  return [
    ...(hasCurves(earlier) ? [] : CURVE_FILES),
    ...unwrittenFiles(earlier),
    ...((await isOurReport(folder)) ? [] : [REPORT_FILE]),
  ];
}

/** Refuses a folder that must not be overwritten. Returns the run that is to be replaced, if there is one. */
export async function checkFolder(
  folder: string,
  { force, withReport }: Claim,
  unwritten: readonly string[],
): Promise<EarlierRun | undefined> {
  const names = await namesIn(folder);
  if (names.includes(COMPARISON_FILE) && !names.includes(MANIFEST_FILE) && names.includes(variantFolder(0))) {
    throw new InputError(
      `${folder} holds a comparison, which a run does not replace. Choose another folder with --out.`,
    );
  }
  if (!force && (await readManifest(folder).catch(() => undefined))?.complete === false) {
    const choices = "Use `leofade run --resume` to finish it, --force to replace it, or choose another folder";
    throw new InputError(`${folder} is not empty: it holds a run that was stopped, or is still going. ${choices}.`);
  }
  checkIsEmpty(folder, names, force);
  const files = await runFiles(folder);
  const isWritten = (name: string): boolean => (withReport || name !== REPORT_FILE) && !unwritten.includes(name);
  const isHarmless = (name: string): boolean => name === MANIFEST_FILE + PARTIAL_ENDING || unwritten.includes(name);
  const clash = files.find((name) => !isHarmless(name));
  if (clash === undefined) return undefined;
  const manifest = await readManifest(folder).catch((error: unknown) => {
    throw error instanceof InputError ? notOurs(folder, clash, `${error.message} Choose another folder.`) : error;
  });
  const theirs = await namesakes(folder, manifest);
  const inTheWay = files.find((name) => theirs.includes(name) && isWritten(name));
  if (inTheWay) throw notOurs(folder, inTheWay, "Rename it, or choose another folder.");
  return { manifest, files: files.filter((name) => !theirs.includes(name)) };
}

export async function removeRun(folder: string, { manifest, files }: EarlierRun): Promise<void> {
  // The manifest is marked first, so that a stop during the removal cannot leave a run that seems complete.
  try {
    writeManifest(folder, { ...withoutChecksums(manifest), complete: false, beingReplaced: true });
  } catch (error) {
    // On a full disk, only the removal can make room.
    if (!lackOfRoom(error)) throw error;
  }
  for (const name of files) if (name !== MANIFEST_FILE) await rm(join(folder, name), { force: true });
  // `rmdir` fails, as it should, if the user keeps any file in the samples folder.
  await rmdir(join(folder, SAMPLES_FOLDER)).catch(() => {});
}

/** Creates and locks a folder, unless `check` throws. It then calls the function that `check` returned. */
export async function takeFolder<Outcome>(
  folder: string,
  signal: AbortSignal | undefined,
  check: () => Promise<() => Promise<Outcome>>,
): Promise<{ lock: Lock; outcome: Outcome }> {
  let lock: Lock | undefined;
  try {
    // The check runs before anything is written, and again under the lock, in case another run came in between.
    await check();
    await makeFolder(folder);
    lock = await lockFolder(folder, signal);
    const prepare = await check();
    return { lock, outcome: await prepare() };
  } catch (error) {
    lock?.release();
    throw asRoomError(asPathError(error, `Cannot write to ${folder}`), folder);
  }
}

/**
 * Refuses a folder that must not be overwritten, or whose disk is too full. Returns a function that removes any earlier
 * run and writes the new manifest.
 */
export async function checkStart(folder: string, manifest: Manifest, claim: Claim): Promise<() => Promise<undefined>> {
  const earlier = await checkFolder(folder, claim, unwrittenFiles(manifest));
  await checkRoom(folder, claim.need, () => bytesHeldBy(folder, earlier?.files ?? []));
  return async () => {
    if (earlier) await removeRun(folder, earlier);
    writeManifest(folder, manifest);
    if (manifest.sampleParts > 0) await makeFolder(join(folder, SAMPLES_FOLDER));
  };
}

/** Locks the folder, removes any earlier run's files, and writes the new manifest. */
export async function claimFolder(folder: string, manifest: Manifest, claim: Claim): Promise<Lock> {
  return (await takeFolder(folder, claim.signal, () => checkStart(folder, manifest, claim))).lock;
}

export async function partialFiles(folder: string): Promise<string[]> {
  return (await runFiles(folder)).filter((name) => name.endsWith(PARTIAL_ENDING));
}

/** Removes the files that a stopped run left half written. Call it only once that run's workers have ended. */
export async function removePartialFiles(folder: string): Promise<void> {
  for (const name of await partialFiles(folder)) await rm(join(folder, name));
}
