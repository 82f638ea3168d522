// The names of the files in an output folder.

import { join } from "node:path";
import type { CurveTable } from "../../measures/measure.js";
import { tablesOf } from "../../measures/results/curves.js";

export const MANIFEST_FILE = "manifest.json";
export const SUMMARY_FILE = "summary.json";
export const PASSES_FILE = "passes.arrow";
export const REPORT_FILE = "report.html";
/**
 * A run's copy of its element sets, as OMM in JSON. It is kept because the source is soon replaced by newer elements.
 */
export const ELEMENTS_FILE = "elements.json";
export const SAMPLES_FOLDER = "samples";

/** The two files of a checkpoint, which hold an unfinished run's counts, or a shard's results. */
export const SNAPSHOT_FILE = "totals.checkpoint";
export const PART_LOG_FILE = "parts.checkpoint";
/** In a finished variant of an unfinished comparison: what the comparison needs of it. */
export const FIGURES_FILE = "figures.checkpoint";

export const fileOfTable = ({ file }: CurveTable): string => `${file}.arrow`;

/** The file of every table of curves that a run may have. */
export const CURVE_FILES: readonly string[] = tablesOf().map(fileOfTable);

/** Every file that a run may leave, apart from its samples. */
export const TOP_FILES: readonly string[] = [
  MANIFEST_FILE,
  SUMMARY_FILE,
  REPORT_FILE,
  ELEMENTS_FILE,
  SNAPSHOT_FILE,
  PART_LOG_FILE,
  FIGURES_FILE,
  PASSES_FILE,
  ...CURVE_FILES,
];

/** A tag in the head of every report, which distinguishes it from a user's own page of the same name. */
export const REPORT_MARK = '<meta name="generator" content="leofade">';

/** Begins the name of a file that exists while a run is writing the folder. */
export const LOCK_PREFIX = ".leofade-lock";

export function isLockName(name: string): boolean {
  return name.startsWith(LOCK_PREFIX) && /^(-[\da-f]+-\d+-\d*-[\da-f]+)?$/.test(name.slice(LOCK_PREFIX.length));
}

/** The suffix that a file's name has until the file is fully written. */
export const PARTIAL_ENDING = ".partial";

/** A part's path within its run's folder, as the manifest's checksums have it. */
export function partName(part: number): string {
  return `${SAMPLES_FOLDER}/part-${String(part).padStart(6, "0")}.arrow`;
}

export function partFile(folder: string, part: number): string {
  return join(folder, partName(part));
}

export function isPartName(name: string): boolean {
  return /^part-\d{6,}\.arrow$/.test(name);
}

/** A comparison's folder has these two, a report, and a run's folder for each variant. */
export const COMPARISON_FILE = "comparison.json";
export const COMPARISON_TABLE_FILE = "comparison.arrow";

export function variantFolder(variant: number): string {
  return `variant-${String(variant).padStart(3, "0")}`;
}

export function isVariantName(name: string): boolean {
  return /^variant-\d{3,}$/.test(name);
}
