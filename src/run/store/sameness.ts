// Tells whether two manifests describe the same campaign, and what differs if they do not. Input files are compared by
// their contents and not by their paths, so a run can move to another folder or machine.

import { isGroup } from "../../base/keys/fields.js";
import { nameSome } from "../../base/suggest.js";
import type { TableFiles } from "../../input/scenario/paths.js";
import { byKey, withSortedKeys } from "./checksums.js";
import { digestOf, firstCompatibleVersion, type Manifest, type Versioned } from "./manifest.js";

const PATH_KEYS = ["orbit.file", "rain.files"];
const MOST_NAMED = 5;
const MOST_VALUE_CHARACTERS = 40;

/** Lists each value as JSON, by its dotted key. A list counts as one value, except for `links`. */
function flatten(value: unknown, key: string): [string, string][] {
  if (value === undefined || PATH_KEYS.includes(key)) return [];
  if (!isGroup(value) && !(key === "links" && Array.isArray(value)))
    return [[key, JSON.stringify(value, withSortedKeys)]];
  return Object.entries(value).flatMap(([name, inner]) => flatten(inner, key ? `${key}.${name}` : name));
}

/**
 * A digest that identifies a run or shard. Stored checkpoints are checked against it, so it must not change for any
 * manifest that has already been written.
 */
export function identityOf({ version, shard, scenario, elementsSha256, gridsSha256 }: Manifest): string {
  const keys = flatten(scenario, "").sort(byKey);
  return digestOf([firstCompatibleVersion(version), shard?.index, shard?.count, elementsSha256, gridsSha256, keys]);
}

function scenarioDifferences(found: Manifest, wanted: Manifest, tableFiles: TableFiles): string[] {
  const [there, here] = [new Map(flatten(found.scenario, "")), new Map(flatten(wanted.scenario, ""))];
  return (
    [...new Set([...here.keys(), ...there.keys()])]
      .filter((key) => there.get(key) !== here.get(key))
      // How the same satellites were chosen does not matter.
      .filter((key) => key !== "orbit.satellites" || found.elementsSha256 !== wanted.elementsSha256)
      .map((key) => {
        const rows = key.startsWith("links.") ? "modes" : "rain rates";
        if (Object.hasOwn(tableFiles, key)) return `its ${rows} are not those in ${tableFiles[key]} (${key})`;
        const [was = "unset", is = "unset"] = [there.get(key), here.get(key)];
        const isShort = Math.max(was.length, is.length) <= MOST_VALUE_CHARACTERS;
        return isShort ? `its ${key} is ${was}, not ${is}` : `its ${key} differs`;
      })
  );
}

function fileDifferences(found: Manifest, { elementsSha256, gridsSha256, scenario }: Manifest): string[] {
  const [orbit, rain] = [scenario?.orbit, scenario?.rain];
  const differences: string[] = [];
  if (found.elementsSha256 && orbit?.type === "elements" && found.elementsSha256 !== elementsSha256) {
    differences.push(`its element sets are not those in ${orbit.file} (orbit.file)`);
  }
  if (found.gridsSha256 && rain && "files" in rain && found.gridsSha256 !== gridsSha256) {
    differences.push(`its radar grids are not those in ${nameSome(rain.files)} (rain.files)`);
  }
  return differences;
}

export function describeShard({ shard }: Pick<Manifest, "shard">): string {
  return shard ? `shard ${shard.index}/${shard.count}` : "a whole run";
}

/** Says so if the two were made by versions that may simulate different samples. */
export function versionDifference(found: Versioned, wanted: Versioned): string | false {
  const differ = firstCompatibleVersion(found.version) !== firstCompatibleVersion(wanted.version);
  return differ && `it was made by leofade version ${found.version}, not ${wanted.version}`;
}

/** How `found` differs from `wanted`, as an indented list, or undefined if it does not. */
export function differencesFrom(found: Manifest, wanted: Manifest, tableFiles: TableFiles = {}): string | undefined {
  const all = [
    versionDifference(found, wanted),
    describeShard(found) !== describeShard(wanted) && `it is ${describeShard(found)}, not ${describeShard(wanted)}`,
    found.sampleParts > 0 !== wanted.sampleParts > 0 &&
      `it was run ${found.sampleParts > 0 ? "without" : "with"} --no-samples`,
    ...scenarioDifferences(found, wanted, tableFiles),
    ...fileDifferences(found, wanted),
  ].filter((difference) => difference !== false);
  if (all.length === 0 && (found.passes !== wanted.passes || found.passesPerPart !== wanted.passesPerPart)) {
    const cut = ({ passes, passesPerPart }: Manifest): string => `${passes} passes in parts of ${passesPerPart}`;
    all.push(`it has ${cut(found)}, not ${cut(wanted)}`);
  }
  if (all.length === 0) return undefined;
  const more = all.length > MOST_NAMED ? [`and ${all.length - MOST_NAMED} more`] : [];
  return [...all.slice(0, MOST_NAMED), ...more].map((line) => `  ${line}`).join("\n");
}
