// Writes a file that appears only when whole. Unlike a run's own files it lies among the user's,
// so its passing name must be nobody else's, and a failure must leave nothing behind.

import { randomBytes } from "node:crypto";
import { existsSync, rmdirSync, rmSync } from "node:fs";
import { open } from "node:fs/promises";
import { dirname, join } from "node:path";
import { InputError } from "../../base/errors.js";
import { asPathError, lackOfRoom } from "../../input/files/file-errors.js";
import { makeFolder } from "../../input/files/make-folder.js";
import { renameWhenFree } from "../../input/files/rename.js";
import { PARTIAL_ENDING } from "../../run/store/layout.js";
import type { ExportOptions } from "./options.js";
import type { Bytes } from "./source.js";

/** Innermost first. */
function missingFolders(folder: string): string[] {
  return existsSync(folder) || dirname(folder) === folder ? [] : [folder, ...missingFolders(dirname(folder))];
}

function writeFailure(cause: unknown, out: string): unknown {
  const named = asPathError(cause, `Cannot write ${out}`);
  if (named instanceof InputError) return named;
  return new Error(`Cannot write ${out}: ${lackOfRoom(cause) ?? (cause as Error).message}.`, { cause });
}

/** Resolves to the file's size. `path` is where `out` leads. */
export async function writeWhole(
  path: string,
  pieces: Bytes,
  { out, force }: ExportOptions,
  signal?: AbortSignal,
): Promise<number> {
  const partial = join(dirname(path), `leofade-${randomBytes(6).toString("hex")}${PARTIAL_ENDING}`);
  const newFolders = missingFolders(dirname(path));
  const fail = (error: unknown): never => {
    throw writeFailure(error, out);
  };
  const tidy = (): void => {
    try {
      rmSync(partial, { force: true });
      for (const folder of newFolders) if (existsSync(folder)) rmdirSync(folder);
    } catch {
      // A folder that somebody has since used stays, and the first failure is the one to report.
    }
  };
  // At once, because a second Ctrl-C ends the process.
  signal?.addEventListener("abort", tidy);
  try {
    await makeFolder(dirname(path)).catch(fail);
    const file = await open(partial, "wx").catch(fail);
    let bytes = 0;
    try {
      for await (const piece of pieces) {
        signal?.throwIfAborted();
        await file.writeFile(piece).catch(fail);
        bytes += piece.length;
      }
    } finally {
      await file.close().catch(fail);
    }
    signal?.throwIfAborted();
    if (!force && existsSync(path)) throw new InputError(`${out} appeared during the export, and was left as it is.`);
    try {
      renameWhenFree(partial, path);
    } catch (error) {
      fail(error);
    }
    return bytes;
  } catch (error) {
    tidy();
    throw signal?.aborted ? signal.reason : error;
  } finally {
    signal?.removeEventListener("abort", tidy);
  }
}
