// Decides whether a damaged element set matters: one that the scenario may have chosen is an error, and others are not.

import { nameSome } from "../../base/suggest.js";
import type { ElementSet } from "../../physics/orbit/element-set.js";
import { comparableName, readCatalogNumber } from "../elements/element-set.js";
import type { DamagedSet } from "../elements/found-sets.js";

const MAX_LISTED = 5;

/** The first damaged set that may be of a `wanted` satellite. `chosen` are the sound sets of those satellites. */
export function firstWanted(
  damaged: readonly DamagedSet[],
  wanted: readonly (string | number)[],
  chosen: readonly ElementSet[],
): DamagedSet | undefined {
  const wantedNames = new Set(wanted.map((one) => comparableName(String(one))));
  const chosenNames = new Set(chosen.map((set) => comparableName(set.OBJECT_NAME)));
  const chosenNumbers = new Set([
    ...wanted.map((one) => readCatalogNumber(String(one))),
    ...chosen.map((set) => set.NORAD_CAT_ID),
  ]);
  const areAllNamed = chosen.every((set) => set.OBJECT_NAME !== String(set.NORAD_CAT_ID));
  return damaged.find((set) => {
    const names = set.names.map(comparableName);
    if (names.some((name) => wantedNames.has(name))) return true;
    if (set.numbers.length > 0) return set.numbers.some((number) => chosenNumbers.has(number));
    // Without a number, only a different name shows that it is another satellite.
    return names.length === 0 || !areAllNamed || names.some((name) => chosenNames.has(name));
  });
}

export function damageWarnings(damaged: readonly DamagedSet[]): string[] {
  const listed = damaged.slice(0, MAX_LISTED).map(({ problem }) => `A set that was not chosen is left out. ${problem}`);
  const more = damaged.slice(MAX_LISTED);
  if (more.length === 0) return listed;
  const lines = [...new Set(more.flatMap(({ problem }) => /, (?:the set at )?line (\d+)/.exec(problem)?.[1] ?? []))];
  const where = lines.length > 0 ? `, at ${lines.length > 1 ? "lines" : "line"} ${nameSome(lines)}` : "";
  return [...listed, `More damaged sets that were not chosen are left out${where}.`];
}
