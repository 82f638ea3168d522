// Takes an output folder for a run, and never touches a file that is not a run's.

import { mkdir, readdir, rm, rmdir } from "node:fs/promises";
import { join } from "node:path";
import { asPathError, errorCode, InputError } from "../errors.js";
import { isPartName, MANIFEST_FILE, PARTIAL_ENDING, PASSES_FILE, SAMPLES_FOLDER, SUMMARY_FILE } from "./layout.js";
import { type Manifest, readManifest, writeManifest } from "./manifest.js";

async function namesIn(folder: string): Promise<string[]> {
  return readdir(folder).catch((error: unknown) => {
    if (errorCode(error) === "ENOENT") return [];
    throw asPathError(error, `Cannot use ${folder} as a folder`);
  });
}

const wholeName = (name: string): string =>
  name.endsWith(PARTIAL_ENDING) ? name.slice(0, -PARTIAL_ENDING.length) : name;

/** The files with a name that a run writes, whole or partial, as paths within the folder. */
async function runFiles(folder: string): Promise<string[]> {
  const top = (await namesIn(folder)).filter((name) =>
    [MANIFEST_FILE, SUMMARY_FILE, PASSES_FILE].includes(wholeName(name)),
  );
  const parts = (await namesIn(join(folder, SAMPLES_FOLDER))).filter((name) => isPartName(wholeName(name)));
  return [...top, ...parts.map((name) => join(SAMPLES_FOLDER, name))];
}

async function removeEarlierRun(folder: string): Promise<void> {
  const files = (await runFiles(folder)).filter((name) => name !== MANIFEST_FILE + PARTIAL_ENDING);
  if (files.length === 0) return;
  const earlier = await readManifest(folder).catch((error: unknown) => {
    if (!(error instanceof InputError)) throw error;
    const found = `${folder} holds ${files[0]}, which is not known to be from an earlier run, so it will not be replaced`;
    throw new InputError(`${found}. ${error.message} Choose another folder.`);
  });
  // From here on, a stop at any moment leaves a manifest that tells the truth.
  writeManifest(folder, { ...earlier, complete: false });
  for (const name of files) if (name !== MANIFEST_FILE) await rm(join(folder, name));
  // This fails, as it should, if the user keeps anything there.
  await rmdir(join(folder, SAMPLES_FOLDER)).catch(() => {});
}

/** Leaves the folder with the new run's manifest, and nothing else of any run. */
export async function claimFolder(folder: string, manifest: Manifest, force: boolean): Promise<void> {
  if (!force && (await namesIn(folder)).length > 0) {
    throw new InputError(
      `${folder} is not empty. Choose another folder, or use --force to replace an earlier run in it.`,
    );
  }
  try {
    await removeEarlierRun(folder);
    await mkdir(manifest.sampleParts > 0 ? join(folder, SAMPLES_FOLDER) : folder, { recursive: true });
    writeManifest(folder, manifest);
  } catch (error) {
    throw asPathError(error, `Cannot write to ${folder}`);
  }
}

/** For after a run has stopped short, and its workers with it. */
export async function removePartialFiles(folder: string): Promise<void> {
  for (const name of await runFiles(folder)) if (name.endsWith(PARTIAL_ENDING)) await rm(join(folder, name));
}
