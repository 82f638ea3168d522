// Resolves --out to the file to write, and refuses a path that must not be written.

import { type BigIntStats, existsSync } from "node:fs";
import { lstat, realpath, stat } from "node:fs/promises";
import { dirname, join, relative, sep } from "node:path";
import { InputError } from "../../base/errors.js";
import { asPathError } from "../../input/files/file-errors.js";
import { realPlace, unlessMissing } from "../../input/files/real-place.js";
import { isComparisonFolder } from "../../run/store/comparison-folder.js";
import {
  COMPARISON_FILE,
  COMPARISON_TABLE_FILE,
  isVariantName,
  partFile,
  SAMPLES_FOLDER,
  TOP_FILES,
} from "../../run/store/layout.js";
import type { ExportOptions } from "./options.js";
import type { Selection } from "./selection.js";

const COMPARISON_FILES = [COMPARISON_FILE, COMPARISON_TABLE_FILE];
const OWN_NAMES = [...TOP_FILES, ...COMPARISON_FILES, SAMPLES_FOLDER];

/**
 * Whether a path is reserved for the run's files, existing or not. The samples folder may be a link to another disk.
 */
async function isOwnPlace(place: string, folder: string): Promise<boolean> {
  for (const name of OWN_NAMES) {
    const own = await realPlace(join(await realpath(folder), name));
    if (relative(own, place) === "" || place.startsWith(own + sep)) return true;
  }
  return false;
}

/** Whether a file is one of the run's, by inode: a part's file may be a link, and some file systems ignore case. */
async function isOwnFile({ dev, ino }: BigIntStats, { folder, manifest }: Selection): Promise<boolean> {
  const parts = Array.from({ length: manifest.sampleParts }, (_, part) => partFile(folder, part));
  for (const path of [...[...TOP_FILES, ...COMPARISON_FILES].map((name) => join(folder, name)), ...parts]) {
    const own = await unlessMissing(stat(path, { bigint: true }));
    if (own?.dev === dev && own.ino === ino) return true;
  }
  return false;
}

/** Whether a path is reserved for a comparison that the folder is, or is a variant of, or for any of its variants. */
async function isComparisonsPlace(place: string, folder: string): Promise<boolean> {
  const real = await realpath(folder);
  const comparison = [real, dirname(real)].find(isComparisonFolder);
  if (comparison === undefined) return false;
  const [name = ""] = relative(comparison, place).split(sep);
  const variant = join(comparison, name);
  return isOwnPlace(place, isVariantName(name) && existsSync(variant) ? variant : comparison);
}

async function checkedPlace({ out, force }: ExportOptions, selection: Selection): Promise<string> {
  if (out === "" || out === "-") throw new InputError("--out must name a file. An export is never printed.");
  const place = await realPlace(out);
  const found = await unlessMissing(lstat(place, { bigint: true }));
  if (found?.isDirectory() || out.endsWith("/") || out.endsWith(sep)) {
    throw new InputError(`--out must name a file, and ${out} is a folder.`);
  }
  const isReserved = (await isOwnPlace(place, selection.folder)) || (await isComparisonsPlace(place, selection.folder));
  if (isReserved || (found && (await isOwnFile(found, selection)))) {
    throw new InputError(`${out} belongs to the run in ${selection.folder}. Choose another --out.`);
  }
  if (found && !found.isFile()) {
    throw new InputError(`--out must name a plain file, and ${out} is a device, a pipe or a broken link.`);
  }
  if (found && !force) throw new InputError(`${out} already exists. Choose another --out, or use --force.`);
  return place;
}

/** The path to write, with no symbolic link left in it. */
export function findTarget(options: ExportOptions, selection: Selection): Promise<string> {
  return checkedPlace(options, selection).catch((error: unknown) => {
    throw asPathError(error, `Cannot write ${options.out}`);
  });
}
