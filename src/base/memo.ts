/** Returns what `make` returns. It may instead return what an earlier call with an equal key made, so do not change that. */
export type Memo = <T>(key: readonly unknown[], make: () => T) => T;

export const NO_MEMO: Memo = (_, make) => make();

/** Lets the plans of one comparison share files that are read, passes that are found and cells that are fitted. */
export function createMemo(): Memo {
  const made = new Map<string, unknown>();
  return <T>(key: readonly unknown[], make: () => T): T => {
    const text = JSON.stringify(key);
    if (!made.has(text)) made.set(text, make());
    return made.get(text) as T;
  };
}
