// Warnings about grids. A scenario may name thousands of grids, which mostly share their faults.

/** One grid's warnings, each under a name for its kind. A kind that does not apply is absent or false. */
export type GridWarnings = Readonly<Record<string, string | false | undefined>>;

/** The first warning of each kind, with the number of other grids that have one like it. */
export function gatherWarnings(grids: readonly GridWarnings[]): string[] {
  const kinds = new Set(grids.flatMap(Object.keys));
  return [...kinds].flatMap((kind) => {
    const [first, ...others] = grids.flatMap((warnings) => warnings[kind] || []);
    if (first === undefined || others.length === 0) return first ?? [];
    return `${first} So it is in ${others.length} more ${others.length === 1 ? "grid" : "grids"}.`;
  });
}
