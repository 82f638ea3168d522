import { mkdir } from "node:fs/promises";
import { dirname } from "node:path";
import { errorCode } from "./file-errors.js";

/** Makes a folder and its parents. Node's recursive mkdir can loop for ever in a folder that takes no new entries. */
export async function makeFolder(folder: string, mayMakeParent = true): Promise<void> {
  // Asked to make a root, such as E:\, Windows and macOS fail without saying that it exists.
  if (dirname(folder) === folder) return;
  try {
    await mkdir(folder);
  } catch (error) {
    if (errorCode(error) === "EEXIST") return;
    if (errorCode(error) !== "ENOENT" || !mayMakeParent) throw error;
    await makeFolder(dirname(folder));
    await makeFolder(folder, false);
  }
}
