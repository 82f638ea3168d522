import { realpath } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { errorCode } from "./file-errors.js";

export function unlessMissing<T>(attempt: Promise<T>): Promise<T | undefined> {
  return attempt.catch((error: unknown) => {
    if (errorCode(error) !== "ENOENT") throw error;
    return undefined;
  });
}

/** Follows every symbolic link in a path whose end need not exist. */
export async function realPlace(path: string): Promise<string> {
  const whole = await unlessMissing(realpath(path));
  if (whole !== undefined || dirname(path) === path) return whole ?? path;
  // ".." after a missing folder leads back to ones that exist.
  const place = join(await realPlace(dirname(path)), basename(path));
  return (await unlessMissing(realpath(place))) ?? place;
}
