// Keeps two runs out of one folder.

import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { errorCode, InputError } from "../errors.js";
import { LOCK_FILE } from "./layout.js";

/** True only if the lock's owner is known to be gone. One on another machine cannot be asked. */
function isAbandoned(path: string): boolean {
  try {
    const { host, pid } = JSON.parse(readFileSync(path, "utf8")) as { host: string; pid: number };
    // Signal 0 only asks whether the process exists.
    if (host === hostname()) process.kill(pid, 0);
    return false;
  } catch (error) {
    return errorCode(error) === "ESRCH";
  }
}

/** Returns the function that unlocks the folder. */
export function lockFolder(folder: string): () => void {
  const path = join(folder, LOCK_FILE);
  const unlock = (): void => rmSync(path, { force: true });
  if (isAbandoned(path)) unlock();
  try {
    writeFileSync(path, JSON.stringify({ host: hostname(), pid: process.pid }), { flag: "wx" });
  } catch (error) {
    if (errorCode(error) !== "EEXIST") throw error;
    throw new InputError(
      `${folder} is in use by another run. Choose another folder or, if none is going, delete ${path}.`,
    );
  }
  return unlock;
}
