// The names in a run's folder.

import { join } from "node:path";

export const MANIFEST_FILE = "manifest.json";
export const SUMMARY_FILE = "summary.json";
export const PASSES_FILE = "passes.arrow";
export const SAMPLES_FOLDER = "samples";

/** Exists while a run is writing the folder. */
export const LOCK_FILE = ".leofade-lock";

/** Ends the name of a file until it is whole. */
export const PARTIAL_ENDING = ".partial";

export function partFile(folder: string, part: number): string {
  return join(folder, SAMPLES_FOLDER, `part-${String(part).padStart(6, "0")}.arrow`);
}

export function isPartName(name: string): boolean {
  return /^part-\d{6,}\.arrow$/.test(name);
}
