// What a stopped comparison keeps of each finished variant, so that a resume need not count its passes again.

import { rmSync } from "node:fs";
import { join } from "node:path";
import { errorCode } from "../../input/files/file-errors.js";
import type { Resampled } from "../../measures/estimators/resample.js";
import { FIGURES_FILE } from "../store/layout.js";
import type { Manifest } from "../store/manifest.js";
import { DamagedRecord, RecordEncoder, readRecords } from "../store/records.js";
import { identityOf } from "../store/sameness.js";
import { writeWholeFile } from "../store/whole-file.js";

export interface SavedVariant {
  readonly resampled: readonly Resampled[];
  readonly linkSecondsPerSecond: number;
}

/** Another release may compare other figures, so a record is tied to the exact version that wrote it. */
const ownerOf = (manifest: Manifest): string => `${manifest.version} ${identityOf(manifest)}`;

/** `folder` and `manifest` are those of the variant's run. */
export function saveVariant(folder: string, manifest: Manifest, saved: SavedVariant): void {
  const record = new RecordEncoder(ownerOf(manifest)).encode(saved);
  writeWholeFile(join(folder, FIGURES_FILE), (file) => file.write(record));
}

/** Returns undefined if nothing usable was saved. */
export function readSavedVariant(folder: string, manifest: Manifest): SavedVariant | undefined {
  try {
    const [saved] = readRecords(join(folder, FIGURES_FILE), ownerOf(manifest));
    return saved as SavedVariant;
  } catch (error) {
    if (error instanceof DamagedRecord || errorCode(error) === "ENOENT") return undefined;
    throw error;
  }
}

export function removeSavedVariant(folder: string): void {
  rmSync(join(folder, FIGURES_FILE), { force: true });
}
