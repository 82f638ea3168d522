// Looks at all of a file's sets together, to see whether the text that was taken for each one's name can be it.

import { describe } from "../../base/suggest.js";
import type { ElementSet } from "../../physics/orbit/element-set.js";
import { keptName } from "./element-set.js";
import type { FoundSets } from "./found-sets.js";
import { keyedName, mayBeName, nameIn } from "./tle-names.js";

export interface Naming {
  readonly set: ElementSet;
  /** The name that was taken, or "". */
  readonly name: string;
  /** Other texts that may be the name, the likeliest first. */
  readonly rivals: readonly string[];
}

/** A line such as "Satellite: ISS", or YAML's "- name: 'ISS'". */
const LABELLED = /^(?:- )?([\w ]{1,30}): +["']?(.*?)["']?$/;

function labelledName({ name, rivals }: Naming): string {
  const fields = [name, ...rivals].map((line) => LABELLED.exec(line) ?? []);
  return keyedName(fields.map(([, key = "", text = ""]) => ({ key, text })));
}

/** Renames the sets if other text names them better, or else notes a doubt. A plain list of TLEs has no rivals. */
export function settleNames(namings: readonly Naming[], found: FoundSets): void {
  const [first] = namings;
  if (!first || namings.length < found.sets.length) return;
  const rename = (names: readonly string[]): void => {
    for (const [i, { set }] of namings.entries())
      Object.assign(set, { OBJECT_NAME: keptName(names[i] ?? "", set.NORAD_CAT_ID) });
  };
  const labelled = namings.map(labelledName);
  const isLabelled = labelled.every(Boolean);
  if (isLabelled) rename(labelled);

  const names = isLabelled ? labelled : namings.map(({ name }) => name);
  const satelliteCount = new Set(namings.map(({ set }) => set.NORAD_CAT_ID)).size;
  const tellApart = (texts: readonly string[]): boolean => new Set(texts).size >= satelliteCount;
  const areNumbers = names.every((name) => /^\d+$/.test(name));
  if (tellApart(names) && !areNumbers) return;

  const better = first.rivals
    .map((_, i) => namings.map(({ rivals }) => nameIn(rivals[i]?.replace(/:$/, "") ?? "")))
    .find((texts) => texts.every((text) => mayBeName(text) && !LABELLED.test(text)) && tellApart(texts));
  const areAlike = satelliteCount > 1 && new Set(names).size === 1;
  if (better && !isLabelled && (areNumbers || areAlike)) rename(better);
  else if (names[0] && (areAlike || better)) {
    const shared = areAlike ? `every satellite is named ${describe(names[0])}` : "several satellites get one name";
    const doubt = `${shared}, so other text may have been taken for the name. If so, choose satellites by number.`;
    found.doubts.set(doubt, new Set(found.sets));
  }
}
