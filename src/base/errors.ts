/** Something that the user gave is wrong. The message says what, and what would be right. */
export class InputError extends Error {
  override readonly name: string = "InputError";
}

/** A failure whose message already says what state the output is in, so callers must not add advice to it. */
export class ExplainedFailure extends Error {}

/** Where a key is in a scenario, such as ["links", 0, "frequencyGhz"]. */
export type KeyPath = readonly (string | number)[];

/** An InputError about one scenario key. Code that read the scenario from a file can add the key's line number. */
export class KeyError extends InputError {
  constructor(
    readonly path: KeyPath,
    readonly problem: string,
  ) {
    super(`${path.length > 0 ? path.join(".") : "the scenario"}: ${problem}`);
  }
}

/** Runs `read` on a file that a scenario names, and reports any InputError under the key that names the file. */
export async function underKey<T>(path: KeyPath, read: () => Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (error) {
    throw error instanceof InputError ? new KeyError(path, error.message) : error;
  }
}

/** A result, with the warnings for the user that arose in making it. */
export type Warned<T> = T & { readonly warnings: readonly string[] };
