import { renameSync } from "node:fs";
import { errorCode } from "./file-errors.js";

const LONGEST_WAIT_MS = 3000;

/** Renames a file, with retries on Windows, which refuses while a scanner, backup or reader has either file open. */
export function renameWhenFree(from: string, to: string): void {
  for (let waitMs = 10; ; waitMs *= 2) {
    try {
      renameSync(from, to);
      return;
    } catch (error) {
      const isHeld = process.platform === "win32" && ["EPERM", "EACCES", "EBUSY"].includes(errorCode(error) ?? "");
      if (!isHeld || waitMs > LONGEST_WAIT_MS) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, waitMs);
    }
  }
}
