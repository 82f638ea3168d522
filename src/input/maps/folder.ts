// Finds the maps on this machine, and reads them.

import { existsSync } from "node:fs";
import { readFile, stat } from "node:fs/promises";
import { join, resolve } from "node:path";
import envPaths from "env-paths";
import pLimit from "p-limit";
import { InputError } from "../../base/errors.js";
import { asPathError } from "../files/file-errors.js";
import { MAP_FILES, type MapFile } from "./catalogue.js";
import type { Grid } from "./grid.js";
import { readNpz } from "./npz.js";

const MOST_MEGABYTES = 64;
const COMMAND = '"leofade maps download"';

/** Limits how many maps are read at once. The largest unpack to 8 MB each. */
const whenThereIsRoom = pLimit(4);

const lacking = (folder: string): MapFile[] => MAP_FILES.filter(({ name }) => !existsSync(join(folder, name)));
const holdsAny = (folder: string): boolean => lacking(folder).length < MAP_FILES.length;

/**
 * The maps' folder: LEOFADE_MAPS, or else one in the user's cache. The variable may also name ITU-Rpy's package or a
 * clone of it, which keep the maps in a subfolder.
 */
export function mapsFolder(): string {
  const chosen = process.env.LEOFADE_MAPS;
  if (!chosen) return join(envPaths("leofade", { suffix: "" }).cache, "maps");
  return [".", "data", "itur/data"].map((below) => resolve(chosen, below)).find(holdsAny) ?? resolve(chosen);
}

/** A message that says which maps the folder lacks and how to get them; undefined if it has them all. */
export function whyNoMaps(folder: string): string | undefined {
  const [first, ...others] = lacking(folder);
  if (!first) return undefined;
  if (!holdsAny(folder)) {
    return `There are none in ${folder}. Run ${COMMAND} once, or set LEOFADE_MAPS to the data folder of ITU-Rpy.`;
  }
  const found = `${folder} lacks ${first.name}${others.length > 0 ? ` and ${others.length} more` : ""}`;
  const age = first.name.startsWith("840/") ? " An older ITU-Rpy has no maps of P.840-9." : "";
  return `${found}.${age} Run ${COMMAND} to fetch the rest.`;
}

export function damagedMap(path: string, problem: string): InputError {
  return new InputError(`The map ${path} is damaged: ${problem}. Run ${COMMAND} to fetch it again.`);
}

/** Reads a map and passes it to `use`. The map is not cached, so that few are in memory at once. */
export function withMap<T>(folder: string, { name, layout }: MapFile, use: (grid: Grid) => T): Promise<T> {
  const path = join(folder, name);
  return whenThereIsRoom(async () => {
    let values: Float64Array;
    try {
      if ((await stat(path)).size > MOST_MEGABYTES * 2 ** 20) throw new InputError(`it is over ${MOST_MEGABYTES} MB`);
      values = await readNpz(await readFile(path), layout.rows, layout.columns);
    } catch (error) {
      throw error instanceof InputError ? damagedMap(path, error.message) : asPathError(error, `Cannot read ${path}`);
    }
    return use({ ...layout, values });
  });
}
