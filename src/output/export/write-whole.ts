// Writes an export atomically. Unlike a run's own files, an export lies among the user's, so its temporary name must be
// unique, and a failure must leave nothing behind.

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

/** The folder and those of its ancestors that do not exist yet, innermost first. */
function missingFolders(folder: string): string[] {
  return existsSync(folder) || dirname(folder) === folder ? [] : [folder, ...missingFolders(dirname(folder))];
}

function writeFailure(cause: unknown, out: string): unknown {
  const named = asPathError(cause, `Cannot write ${out}`);
  if (named instanceof InputError) return named;
  return new Error(`Cannot write ${out}: ${lackOfRoom(cause) ?? (cause as Error).message}.`, { cause });
}

/**
 * Writes the pieces to `path`, and returns the file's size. `out` is the same path as the user gave it, for messages.
 */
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
      // Ignored: a folder that someone has since used must stay, and the original failure is the one to report.
    }
  };
  // Clean up as soon as the export is aborted, because a second Ctrl-C ends the process.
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
