// Finds the files in which GDAL and ArcGIS keep what an ESRI ASCII grid cannot hold. They lie beside it, as "sidecars".

import { existsSync, readdirSync, realpathSync } from "node:fs";
import { basename, dirname, join, parse } from "node:path";
import type { Memo } from "../../base/memo.js";

export interface Sidecars {
  /** The path of the `.aux.xml`, which has the scale of the values. */
  readonly aux?: string;
  /** The path of the `.prj`, which has the map projection. */
  readonly prj?: string;
}

/** A folder's names, each under its spelling in lower case. Empty for a folder that may be entered but not listed. */
function namesIn(folder: string): Map<string, string[]> {
  const names = new Map<string, string[]>();
  try {
    for (const name of readdirSync(folder)) {
      names.set(name.toLowerCase(), [...(names.get(name.toLowerCase()) ?? []), name]);
    }
  } catch {}
  return names;
}

function sidecarsBeside(file: string, memo: Memo): Sidecars {
  const [folder, name] = [dirname(file), basename(file)];
  const listing = memo(["folder", folder], () => namesIn(folder));
  // Where rain.asc and RAIN.asc are two grids, neither may take the other's sidecars.
  const hasNamesake = (listing.get(name.toLowerCase())?.length ?? 0) > 1;
  const named = (stem: string, ending: string): string[] => {
    if (listing.size === 0) return existsSync(join(folder, stem + ending)) ? [stem + ending] : [];
    const spellings = listing.get((stem + ending).toLowerCase()) ?? [];
    const exact = spellings.filter((spelling) => spelling.startsWith(stem));
    return exact.length > 0 || hasNamesake ? exact : spellings;
  };
  const find = (stems: readonly string[], ending: string): string | undefined => {
    // Whoever gzips a whole folder gzips its sidecars too.
    const [found] = stems.flatMap((stem) => [...named(stem, ending), ...named(stem, `${ending}.gz`)]);
    return found && join(folder, found);
  };
  const unzipped = name.replace(/\.gz$/i, "");
  const stems = [name, unzipped, parse(unzipped).name];
  return { aux: find(stems, ".aux.xml"), prj: find(stems, ".prj") };
}

function targetOf(file: string): string {
  try {
    return realpathSync.native(file);
  } catch {
    return file;
  }
}

/** Looks beside a grid, in any letter case. If the grid is a symbolic link, it then looks beside the link's target. */
export function findSidecars(file: string, memo: Memo): Sidecars {
  const [own, targets] = [sidecarsBeside(file, memo), sidecarsBeside(targetOf(file), memo)];
  return { aux: own.aux ?? targets.aux, prj: own.prj ?? targets.prj };
}
