import { constants } from "node:os";

/** Something that the user gave is wrong. The message says what, and what would be right. */
export class InputError extends Error {
  override readonly name: string = "InputError";
}

/** Its message says what state the output is in, so nothing is to be added to it. */
export class ExplainedFailure extends Error {}

export type KeyPath = readonly (string | number)[];

/** An InputError about one scenario key. Whoever read the scenario from a file can add the line. */
export class KeyError extends InputError {
  constructor(
    readonly path: KeyPath,
    readonly problem: string,
  ) {
    super(`${path.length > 0 ? path.join(".") : "the scenario"}: ${problem}`);
  }
}

/** For reading a file that a scenario names: a fault in it is reported under that key. */
export async function underKey<T>(path: KeyPath, read: () => Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (error) {
    throw error instanceof InputError ? new KeyError(path, error.message) : error;
  }
}

/** A value, and what the user should be told about how it came to be. */
export type Warned<T> = T & { readonly warnings: readonly string[] };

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

/** Looks through an error's causes. Between threads an error keeps only its message, so that is read. */
export function lackOfRoom(error: unknown): string | undefined {
  if (!(error instanceof Error)) return undefined;
  // Node 20 has no name for EDQUOT.
  const code = error.message.includes(`system error -${constants.errno.EDQUOT}`)
    ? "EDQUOT"
    : /\b(ENOSPC|EDQUOT): /.exec(error.message)?.[1];
  return FULL_PROBLEMS[code ?? ""] ?? lackOfRoom(error.cause);
}

/** Puts a lack of room in plain words, and returns any other failure as it is. */
export function asRoomError(error: unknown, path: string): unknown {
  const problem = !(error instanceof ExplainedFailure) && lackOfRoom(error);
  return problem ? new Error(`No space is left for ${path}: ${problem}.`, { cause: error }) : error;
}

/** Turns a failure that the user's choice of path explains into an InputError, and returns any other as it is. */
export function asPathError(error: unknown, attempt: string): unknown {
  const problem = FILE_PROBLEMS[errorCode(error) ?? ""];
  return problem ? new InputError(`${attempt}: ${problem}.`, { cause: error }) : error;
}
