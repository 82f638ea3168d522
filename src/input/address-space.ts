// A limit on the address space (`ulimit -v`) counts memory that is only reserved, and V8 reserves far more than it uses.
// Only Linux enforces such a limit.

import { readFileSync } from "node:fs";

/** With its trap handler on, V8 surrounds each WASM memory with guard regions, which take up to this much. */
export const GUARDED_MEMORY_BYTES = 10 * 2 ** 30;

/** The option of Node that does without guard regions. The kernels then check their addresses themselves. */
export const NO_GUARDS_OPTION = "--disable-wasm-trap-handler";

function numberIn(path: string, pattern: RegExp): number | undefined {
  try {
    const digits = pattern.exec(readFileSync(path, "latin1"))?.[1];
    return digits === undefined ? undefined : Number(digits);
  } catch {
    return undefined;
  }
}

/** The limit on this process's address space, or undefined if there is none. */
export function addressLimitBytes(): number | undefined {
  return process.platform === "linux" ? numberIn("/proc/self/limits", /^Max address space +(\d+)/m) : undefined;
}

export function addressesInUseBytes(): number {
  return 1024 * (numberIn("/proc/self/status", /^VmSize:\s*(\d+)/m) ?? 0);
}

/** The most that V8 reserves for a memory without guard regions. */
const UNGUARDED_MEMORY_BYTES = 4 * 2 ** 30;

let isGuarded: boolean | undefined;

/** Whether WASM memories have guard regions. It tries one, because a worker thread cannot see its host's options. */
export function hasGuardRegions(): boolean {
  if (isGuarded !== undefined) return isGuarded;
  const beforeBytes = addressesInUseBytes();
  try {
    new WebAssembly.Memory({ initial: 1, maximum: 1 });
    isGuarded = addressesInUseBytes() - beforeBytes > UNGUARDED_MEMORY_BYTES;
  } catch {
    isGuarded = true;
  }
  return isGuarded;
}
