// Turns a campaign's totals into the files of a complete run.

import { join } from "node:path";
import type { Curves } from "../curve-columns.js";
import type { Summary } from "../statistics/summary.js";
import { removeCheckpoint } from "../store/checkpoint.js";
import { ELEMENTS_FILE, SUMMARY_FILE } from "../store/layout.js";
import { type Manifest, writeManifest } from "../store/manifest.js";
import { writeJsonFile } from "../store/whole-file.js";
import type { Plan } from "./plan.js";

export function writeElements(folder: string, { model: { orbit } }: Plan): void {
  if (orbit.kind === "elements") writeJsonFile(join(folder, ELEMENTS_FILE), orbit.sets);
}

/** The samples and the table of passes must be whole by now. */
export async function completeRun(folder: string, manifest: Manifest, summary: Summary, curves: Curves): Promise<void> {
  (await import("../store/curve-files.js")).writeCurves(folder, curves);
  writeJsonFile(join(folder, SUMMARY_FILE), summary);
  writeManifest(folder, { ...manifest, complete: true });
  removeCheckpoint(folder);
}

/** The file may have been edited, or copied from another run. */
export function isSummaryOf({ passes, weather, scenario }: Plan, stored: unknown): stored is Summary {
  const summary = stored as Summary | null | undefined;
  const lists = ["exceedance", "outage", "fadeSlope", "fadeDuration", "elevationBands"] as const;
  return (
    summary?.passes === passes &&
    summary.weather === weather &&
    summary.links?.length === scenario.links.length &&
    summary.links.every(
      (link, i) => link?.name === scenario.links[i]?.name && lists.every((key) => Array.isArray(link[key])),
    )
  );
}
