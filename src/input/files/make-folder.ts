import { mkdir } from "node:fs/promises";
import { dirname } from "node:path";
import { errorCode } from "./file-errors.js";

/** Node's recursive mkdir can retry for ever where a folder exists but takes no new entries. */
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
