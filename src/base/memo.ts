/** Calls `make`, or returns the result cached under an equal key. Results may be shared, so never modify one. */
export type Memo = <T>(key: readonly unknown[], make: () => T) => T;

export const NO_MEMO: Memo = (_, make) => make();

/** A cache that lets the plans of one comparison share the files read, the passes found and the rain cells fitted. */
export function createMemo(): Memo {
  const made = new Map<string, unknown>();
  return <T>(key: readonly unknown[], make: () => T): T => {
    const text = JSON.stringify(key);
    if (!made.has(text)) made.set(text, make());
    return made.get(text) as T;
  };
}
