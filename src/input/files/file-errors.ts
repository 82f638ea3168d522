// Puts the file system's errors in plain words.

import { constants } from "node:os";
import { ExplainedFailure, InputError } from "../../base/errors.js";

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

const FILE_PROBLEMS: Record<string, string> = {
  ENOENT: "there is no such file or folder",
  ENOTDIR: "a part of that path is a file, not a folder",
  EISDIR: "it is a folder, not a file",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EROFS: "the file system is read-only",
  ENAMETOOLONG: "the name is too long",
  ELOOP: "its symbolic links form a loop",
};

const FULL_PROBLEMS: Record<string, string> = {
  ENOSPC: "the disk is full",
  EDQUOT: "your quota on that disk is used up",
};

/**
 * Says why, if the error or a cause of it is a full disk or quota. It reads the message, because an error loses its
 * code when it crosses threads.
 */
export function lackOfRoom(error: unknown): string | undefined {
  if (!(error instanceof Error)) return undefined;
  // Node 20 has no name for EDQUOT.
  const code = error.message.includes(`system error -${constants.errno.EDQUOT}`)
    ? "EDQUOT"
    : /\b(ENOSPC|EDQUOT): /.exec(error.message)?.[1];
  return FULL_PROBLEMS[code ?? ""] ?? lackOfRoom(error.cause);
}

/** Rewords a full disk or quota in plain words, and returns any other failure unchanged. */
export function asRoomError(error: unknown, path: string): unknown {
  const problem = !(error instanceof ExplainedFailure) && lackOfRoom(error);
  return problem ? new Error(`No space is left for ${path}: ${problem}.`, { cause: error }) : error;
}

/** Turns a failure caused by the user's choice of path into an InputError, and returns any other unchanged. */
export function asPathError(error: unknown, attempt: string): unknown {
  const problem = FILE_PROBLEMS[errorCode(error) ?? ""];
  return problem ? new InputError(`${attempt}: ${problem}.`, { cause: error }) : error;
}
