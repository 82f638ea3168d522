import { realpath } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { errorCode } from "./file-errors.js";

/** The result of a file operation, or undefined if it failed because the file does not exist. */
export function unlessMissing<T>(attempt: Promise<T>): Promise<T | undefined> {
  return attempt.catch((error: unknown) => {
    if (errorCode(error) !== "ENOENT") throw error;
    return undefined;
  });
}

/** Like `realpath`, resolves every symbolic link in a path, but the path's last components need not exist. */
export async function realPlace(path: string): Promise<string> {
  const whole = await unlessMissing(realpath(path));
  if (whole !== undefined || dirname(path) === path) return whole ?? path;
  // A ".." after a missing folder can lead back to a path that exists, so resolve the result again.
  const place = join(await realPlace(dirname(path)), basename(path));
  return (await unlessMissing(realpath(place))) ?? place;
}
