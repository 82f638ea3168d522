// Modes of coding and modulation.

export interface Mode {
  /** The mode's number, from 1. In the samples, 0 means that no mode is in use. */
  readonly modcod: number;
  readonly name: string;
  readonly bitsPerSymbol: number;
  /** The threshold: the lowest Es/N0 at which the mode carries data. */
  readonly esn0Db: number;
}

/** The samples hold a modcod in one byte. */
export const MAX_MODCOD = 255;

/** Sorts modes by rising threshold, and drops any that another matches or beats in both threshold and efficiency. */
export function usefulModes(modes: readonly Mode[]): Mode[] {
  const useful: Mode[] = [];
  for (const mode of modes.toSorted(
    (a, b) => a.esn0Db - b.esn0Db || b.bitsPerSymbol - a.bitsPerSymbol || a.modcod - b.modcod,
  )) {
    if (mode.bitsPerSymbol > (useful.at(-1)?.bitsPerSymbol ?? 0)) useful.push(mode);
  }
  return useful;
}
