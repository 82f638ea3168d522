import { mkdir } from "node:fs/promises";
import { dirname } from "node:path";
import { errorCode } from "../errors.js";

/** Node's recursive mkdir can retry for ever where a folder exists but takes no new entries. */
export async function makeFolder(folder: string, mayMakeParent = true): Promise<void> {
  try {
    await mkdir(folder);
  } catch (error) {
    if (errorCode(error) === "EEXIST") return;
    if (errorCode(error) !== "ENOENT" || !mayMakeParent || dirname(folder) === folder) throw error;
    await makeFolder(dirname(folder));
    await makeFolder(folder, false);
  }
}
