// Reads a scenario's element file, fixes the time window, and chooses one element set for each satellite requested.

import { basename } from "node:path";
import { KeyError, underKey, type Warned } from "../../base/errors.js";
import { at } from "../../base/numerics/arrays.js";
import { MS_PER_DAY } from "../../base/numerics/time.js";
import { describe, nameSome, nearest } from "../../base/suggest.js";
import { readTimeMs } from "../../base/values.js";
import type { Satellites } from "../../physics/orbit/element-set.js";
import { type ElementSet, epochMs, nameAndNumber } from "../../physics/orbit/element-set.js";
import { comparableName, readCatalogNumber } from "../elements/element-set.js";
import type { FoundSets } from "../elements/found-sets.js";
import { codePageWarnings, readTextFile } from "../text/text-file.js";
import { damageWarnings, firstWanted } from "./damaged-sets.js";
import type { Scenario } from "./schema.js";

type ElementsSettings = Extract<Scenario["orbit"], { type: "elements" }>;

const MAX_FILE_MEGABYTES = 64;
const STALE_DAYS = 30;

function groupBy<Key>(sets: readonly ElementSet[], keyOf: (set: ElementSet) => Key): Map<Key, ElementSet[]> {
  const groups = new Map<Key, ElementSet[]>();
  for (const set of sets) {
    const group = groups.get(keyOf(set));
    if (group) group.push(set);
    else groups.set(keyOf(set), [set]);
  }
  return groups;
}

const choosesAll = (satellites: ElementsSettings["satellites"]): boolean =>
  satellites === undefined || /^all$/i.test(String(satellites));

/** The element sets of the requested satellites, grouped by satellite. A name selects every satellite that has it. */
function select(
  { sets, damaged, emptyRecords }: FoundSets,
  { satellites = [], file }: ElementsSettings,
  all: boolean,
): ElementSet[][] {
  const numberOf = (set: ElementSet): number => set.NORAD_CAT_ID;
  const byNumber = groupBy(sets, numberOf);
  if (all) return [...byNumber.values()];

  const byName = groupBy(sets, (set) => comparableName(set.OBJECT_NAME));
  const advice = (wanted: string | number): string => {
    if (String(wanted).includes(",")) return "Put several in [square brackets].";
    if (damaged[0]) return `It may be in a damaged set: ${damaged[0].problem}`;
    const names = sets.map((set) => set.OBJECT_NAME);
    // Suggest only names: a number or a designator that is one digit off belongs to another satellite.
    const near = /^\D/.test(String(wanted)) && nearest(String(wanted), names);
    const held = [...byNumber.values()].map((group) => nameAndNumber(at(group, 0)));
    return near ? `Did you mean "${near}"?` : `Give a name or a catalogue number. It holds ${nameSome(held)}.`;
  };
  const requests = [satellites].flat();
  const matches = requests.map((wanted) => {
    const [numbered, named] = [
      byNumber.get(readCatalogNumber(String(wanted)) ?? -1),
      byName.get(comparableName(String(wanted))),
    ];
    return (typeof wanted === "number" ? (numbered ?? named) : (named ?? numbered)) ?? [];
  });
  const chosen = [...new Set(matches.flat())];
  const spoilt = firstWanted(damaged, requests, chosen);
  if (spoilt) throw new KeyError(["orbit", "file"], spoilt.problem);

  const missing = matches.findIndex((found) => found.length === 0);
  if (missing < 0) return [...groupBy(chosen, numberOf).values()];
  const path = ["orbit", "satellites", ...(Array.isArray(satellites) ? [missing] : [])];
  const wanted = at(requests, missing);
  const empty = emptyRecords.find(
    ({ names, numbers }) =>
      names.map(comparableName).includes(comparableName(String(wanted))) ||
      numbers.includes(readCatalogNumber(String(wanted)) ?? -1),
  );
  if (empty)
    throw new KeyError(path, `${basename(file)}, line ${empty.line}: the record of ${describe(wanted)} has no TLE.`);
  throw new KeyError(path, `${describe(wanted)} is not in ${basename(file)}. ${advice(wanted)}`);
}

/** Warns of what is doubtful about the sets in use, and of what the file holds that is left out. */
function fileWarnings(
  { doubts, damaged, emptyRecords }: FoundSets,
  used: readonly ElementSet[],
  file: string,
): string[] {
  const doubted = [...doubts].flatMap(([doubt, sets]) => {
    const names = used.filter((set) => sets.has(set)).map(nameAndNumber);
    return names.length > 0 ? [`${file}, for ${nameSome(names)}: ${doubt}`] : [];
  });
  const lines = [...new Set(emptyRecords.map(({ line }) => String(line)))];
  const empty = `${file}, ${lines.length > 1 ? "lines" : "line"} ${nameSome(lines)}: a record with no TLE is left out.`;
  const warnings = [...damageWarnings(damaged), ...(lines.length > 0 ? [empty] : []), ...doubted];
  return warnings.map((warning) => warning.replace(file, () => basename(file)));
}

/** Warns when different satellites share a catalogue number, as in many made-up constellations: only one is kept. */
function sharedNumberWarnings(groups: readonly ElementSet[][]): string[] {
  const isOther = (a: ElementSet, b: ElementSet): boolean => {
    const apart = (key: "INCLINATION" | "RA_OF_ASC_NODE" | "MEAN_ANOMALY" | "MEAN_MOTION"): number =>
      Math.abs(a[key] - b[key]);
    const isRenamed = a.OBJECT_NAME !== b.OBJECT_NAME && [a, b].every((set) => nameAndNumber(set) !== set.OBJECT_NAME);
    const isElsewhere =
      a.EPOCH === b.EPOCH && apart("RA_OF_ASC_NODE") + apart("MEAN_ANOMALY") + apart("MEAN_MOTION") > 0.01;
    return isRenamed || isElsewhere || apart("INCLINATION") > 5;
  };
  const shared = groups.filter((group) => group.some((set, i) => i > 0 && isOther(set, at(group, i - 1))));
  if (shared.length === 0) return [];
  const numbers = nameSome(shared.map((group) => String(at(group, 0).NORAD_CAT_ID)));
  const remedy = "Only one set of each number is used, so give each satellite its own.";
  return [`Sets that differ in name or orbit share a catalogue number: ${numbers}. ${remedy}`];
}

function stalenessWarnings({ sets, startMs, days }: Satellites): string[] {
  const daysAway = (set: ElementSet): number => Math.abs((startMs - epochMs(set)) / MS_PER_DAY + days / 2) + days / 2;
  const stale = sets.filter((set) => daysAway(set) > STALE_DAYS + 0.01).sort((a, b) => daysAway(b) - daysAway(a));
  if (!stale[0]) return [];
  const found = `The window reaches more than ${STALE_DAYS} days from the epoch of ${nameSome(stale.map(nameAndNumber))}`;
  return [
    `${found}: up to ${Math.ceil(daysAway(stale[0]))} days. SGP4 then gives typical passes, and not their true times.`,
  ];
}

/** Chooses, for each requested satellite, the element set whose epoch is nearest the middle of the window. */
export async function chooseSatellites(settings: ElementsSettings): Promise<Warned<Satellites>> {
  const { file, start, days, satellites, ignoreChecksums } = settings;
  const all = choosesAll(satellites);
  const { source, found } = await underKey(["orbit", "file"], async () => {
    const { parseElements } = await import("../elements/read.js");
    const source = await readTextFile(file, MAX_FILE_MEGABYTES);
    return { source, found: await parseElements(source.text, file, { ignoreChecksums, keepDamaged: !all }) };
  });
  const groups = select(found, settings, all);
  const newestMs = groups.flat().reduce((newest, set) => Math.max(newest, epochMs(set)), Number.NEGATIVE_INFINITY);
  const startMs = Math.round(readTimeMs(start ?? "") ?? newestMs);

  const farness = (set: ElementSet): number => Math.abs(epochMs(set) - startMs - (days / 2) * MS_PER_DAY);
  const sets = groups
    .map((group) => group.reduce((best, set) => (farness(set) <= farness(best) ? set : best)))
    .sort((a, b) => a.NORAD_CAT_ID - b.NORAD_CAT_ID);
  const names = sets.map((set) => set.OBJECT_NAME);
  const warnings = [
    ...codePageWarnings(basename(file), source, names),
    ...fileWarnings(found, sets, file),
    ...sharedNumberWarnings(groups),
    ...stalenessWarnings({ sets, startMs, days }),
  ];
  return { sets, startMs, days, warnings };
}
