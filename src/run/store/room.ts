// Refuses to start a run whose files would not fit on the disk.

import { lstat, statfs } from "node:fs/promises";
import { dirname, join } from "node:path";
import { InputError } from "../../base/errors.js";
import { errorCode } from "../../input/files/file-errors.js";
import { SAMPLES_FOLDER } from "./layout.js";

const UNITS = ["bytes", "kB", "MB", "GB", "TB", "PB", "EB"];

export interface Need {
  readonly bytes: number;
  /** The subject of the error message, such as "The samples". */
  readonly what: string;
  readonly advice: string;
}

export function formatBytes(bytes: number): string {
  const rounded = Number(bytes.toPrecision(3));
  const power = Math.min(Math.floor(Math.log10(Math.max(rounded, 1)) / 3), UNITS.length - 1);
  return `${Number((rounded / 1000 ** power).toPrecision(3))} ${UNITS[power]}`;
}

/** The free space at `path`, or at its nearest existing ancestor. It is infinite if the file system reports no size. */
async function freeBytes(path: string): Promise<number> {
  try {
    const { blocks, bavail, bsize } = await statfs(path);
    return blocks > 0 ? bavail * bsize : Number.POSITIVE_INFINITY;
  } catch (error) {
    return errorCode(error) === "ENOENT" && dirname(path) !== path
      ? freeBytes(dirname(path))
      : Number.POSITIVE_INFINITY;
  }
}

/** The bytes that removing some files of a folder would free. A file with other hard links frees none. */
export async function bytesHeldBy(folder: string, files: readonly string[]): Promise<number> {
  let bytes = 0;
  for (const name of files) {
    const found = await lstat(join(folder, name)).catch(() => undefined);
    if (found?.nlink === 1) bytes += found.size;
  }
  return bytes;
}

/**
 * Refuses a need that exceeds the free space. `freed` gives the bytes that clearing the folder will release, and is
 * called only if space is short without them.
 */
export async function checkRoom(
  folder: string,
  need: Need | undefined,
  freed = async (): Promise<number> => 0,
): Promise<void> {
  if (!need) return;
  // The samples folder may be a symbolic link to another disk.
  let room = await freeBytes(join(folder, SAMPLES_FOLDER));
  if (need.bytes > room) room += await freed();
  if (need.bytes <= room) return;
  const found = `${need.what} would take about ${formatBytes(need.bytes)}`;
  throw new InputError(`${found}, but the disk of ${folder} has ${formatBytes(room)} of free space. ${need.advice}`);
}
