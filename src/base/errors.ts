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
