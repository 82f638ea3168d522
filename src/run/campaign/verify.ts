// Checks every file of a finished run, shard or comparison, and lists those that are damaged or missing.

import { existsSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../base/errors.js";
import { spanOf } from "../../engine/plan/parts.js";
import { checkChecksum, checksumOfFile, type StoredFile, storedFile } from "../store/checksums.js";
import {
  checkComparisonManifest,
  checkVariantOf,
  comparisonTable,
  isComparisonFolder,
  readComparisonManifest,
} from "../store/comparison-folder.js";
import { namesIn } from "../store/folder.js";
import {
  COMPARISON_FILE,
  COMPARISON_TABLE_FILE,
  CURVE_FILES,
  ELEMENTS_FILE,
  isPartName,
  isVariantName,
  MANIFEST_FILE,
  PART_LOG_FILE,
  PASSES_FILE,
  partName,
  REPORT_FILE,
  SAMPLES_FOLDER,
  SNAPSHOT_FILE,
  SUMMARY_FILE,
  variantFolder,
} from "../store/layout.js";
import type { Manifest, Versioned } from "../store/manifest.js";
import { arrowFiles, checkRunManifest, hasCurves, hasElements, incomplete, readManifest } from "../store/manifest.js";
import { checkSampleRows, openRun, readSummary } from "../store/open-run.js";
import { checkArrowFile, countRows } from "../store/read-record-batches.js";
import { DamagedRecord, readRecords } from "../store/records.js";
import { reportState } from "../store/report-file.js";
import { runFile } from "../store/run-file.js";
import { identityOf } from "../store/sameness.js";
import { partsWithOtherFingerprints } from "../store/shards.js";
import { Findings } from "./findings.js";
import { readStoredRun, storedElements } from "./stored-run.js";

export interface Verdict {
  readonly findings: Findings;
  readonly kind: "run" | "comparison";
  /** The folder's own manifest, if it could be read. */
  readonly manifest?: Versioned & Pick<Manifest, "shard">;
}

export interface VerifyWatch {
  readonly signal?: AbortSignal;
  /** Called for each file of samples, with the numbers done and in all of the run in hand. */
  readonly onProgress?: (partsDone: number, parts: number) => void;
}

const LOST_MANIFEST = "Restore it from a copy, or run the campaign again in a new folder";
const OTHER_VARIANT = "Delete that variant's folder before you resume";

const REPORT_FAULTS = {
  damaged: "is damaged",
  edited: "has been edited",
  unchecked: "has no checksum, so it is damaged or an earlier version wrote it",
};

const partsIn = async (folder: string): Promise<string[]> =>
  (await namesIn(join(folder, SAMPLES_FOLDER))).filter(isPartName).map((name) => `${SAMPLES_FOLDER}/${name}`);

class Verifier {
  readonly findings: Findings;

  constructor(private readonly watch: VerifyWatch) {
    this.findings = new Findings(watch.signal);
  }

  async comparison(folder: string): Promise<Verdict["manifest"]> {
    const { findings } = this;
    const path = join(folder, COMPARISON_FILE);
    const manifest = await findings.file(path, () => readComparisonManifest(folder), LOST_MANIFEST);
    if (manifest?.complete === false) throw incomplete(folder, manifest, "comparison");
    const isSound = manifest && (await findings.passes(path, async () => checkComparisonManifest(folder, manifest)));
    await this.arrow(comparisonTable(folder, isSound ? manifest : {}));
    await this.report(folder, manifest);
    const names = isSound ? manifest.variants.map((_, i) => variantFolder(i)) : await namesIn(folder);
    for (const [index, name] of names.filter(isVariantName).entries()) {
      const [variant, faultsBefore] = [join(folder, name), findings.faults.size];
      if (!existsSync(variant)) findings.note(variant, "is missing");
      else await findings.passes(variant, () => this.run(variant, OTHER_VARIANT));
      if (!isSound || findings.faults.size > faultsBefore) continue;
      const check = async (): Promise<void> =>
        checkVariantOf(folder, manifest, index, (await openRun(variant)).summary);
      await findings.passes(variant, check, OTHER_VARIANT);
    }
    return manifest;
  }

  /** `ifLost` is the advice for a manifest that cannot be read. */
  async run(folder: string, ifLost: string): Promise<Verdict["manifest"]> {
    const { findings } = this;
    const path = join(folder, MANIFEST_FILE);
    const manifest = await findings.file(path, () => readManifest(folder), ifLost);
    if (manifest?.complete === false) throw incomplete(folder, manifest, "run");
    await this.report(folder, manifest);
    if (!manifest || !(await findings.passes(path, async () => checkRunManifest(folder, manifest)))) {
      await this.present(folder, manifest);
      return manifest;
    }
    if (!manifest.checksums) findings.lacksChecksums = true;
    if (hasElements(manifest)) await findings.file(join(folder, ELEMENTS_FILE), () => storedElements(folder, manifest));
    const rows = await this.samples(folder, manifest);
    if (manifest.shard) await this.checkpoint(folder, manifest, manifest.shard);
    else await this.results(folder, manifest, rows);
    return manifest;
  }

  /** With a damaged manifest, it is not known which files there should be. Those that are there are checked. */
  private async present(folder: string, manifest: Manifest | undefined): Promise<void> {
    const tables = (await namesIn(folder)).filter((name) => [PASSES_FILE, ...CURVE_FILES].includes(name));
    for (const name of [...tables, ...(await partsIn(folder))]) {
      await this.arrow(storedFile(folder, manifest?.checksums?.[name] ? manifest : {}, name));
    }
    if (!manifest?.checksums?.[SUMMARY_FILE]) return;
    await this.findings.file(join(folder, SUMMARY_FILE), () => readSummary(folder, manifest));
  }

  /** Returns the number of rows, if there are samples and all of them had to be read as rows. */
  private async samples(folder: string, manifest: Manifest): Promise<number | undefined> {
    const { first, end } = spanOf({ parts: manifest.sampleParts }, manifest.shard);
    const strays = new Set(await partsIn(folder));
    let rows = 0;
    for (let part = first; part < end; part++) {
      if (this.findings.isFull) return undefined;
      this.watch.onProgress?.(part - first, end - first);
      strays.delete(partName(part));
      rows += (await this.arrow(runFile(folder, manifest, partName(part)))) ?? Number.NaN;
    }
    // Analysis tools read samples/*.arrow, so they would take a stray part for one of the run's.
    for (const name of strays) this.findings.note(join(folder, name), "is not of this run", "Move it elsewhere");
    return rows > 0 ? rows : undefined;
  }

  private async results(folder: string, manifest: Manifest, rows: number | undefined): Promise<void> {
    const { findings } = this;
    for (const name of hasCurves(manifest) ? arrowFiles(manifest) : [PASSES_FILE]) {
      await this.arrow(runFile(folder, manifest, name));
    }
    const path = join(folder, SUMMARY_FILE);
    const summary = await findings.file(path, () => readSummary(folder, manifest));
    if (!summary || manifest.checksums || findings.faults.size > 0) return;
    await findings.passes(path, async () => {
      if (rows !== undefined) checkSampleRows(folder, { manifest, summary }, rows);
      if (hasCurves(manifest)) await (await import("../store/curve-files.js")).readCurves(folder, manifest, summary);
    });
  }

  private async checkpoint(folder: string, manifest: Manifest, shard: NonNullable<Manifest["shard"]>): Promise<void> {
    const { findings } = this;
    const owner = identityOf(manifest);
    const [snapshot, log] = [join(folder, SNAPSHOT_FILE), join(folder, PART_LOG_FILE)];
    const logBytes = await findings.file(snapshot, async () => {
      const last = [...readRecords(snapshot, owner)].at(-1) as { logBytes?: number };
      if (last.logBytes === undefined) throw new DamagedRecord(`${snapshot} is cut short`);
      return last.logBytes;
    });
    await findings.file(log, async () => Array.from(readRecords(log, owner, logBytes), () => 0));
    if (manifest.checksums || findings.faults.size > 0) return;
    await findings.passes(join(folder, MANIFEST_FILE), async () => {
      const { run } = await readStoredRun(folder, manifest, false);
      for (const part of partsWithOtherFingerprints({ folder, manifest, shard }, run)) {
        findings.note(join(folder, partName(part)), "is damaged: it is not the file that the checkpoint counted");
      }
    });
  }

  /** A report is optional, so one that is missing, or is the user's own page, is no fault. */
  private async report(folder: string, manifest: Versioned | undefined): Promise<void> {
    const state = await reportState(folder);
    if (state === "missing" || state === "foreign") return;
    this.findings.files++;
    if (state === "intact" || (state === "unchecked" && !manifest?.checksums)) return;
    this.findings.note(join(folder, REPORT_FILE), REPORT_FAULTS[state], "`leofade report` writes it again");
  }

  /** Returns the file's number of rows, if it has no checksum and so had to be read as rows. */
  private arrow(stored: StoredFile): Promise<number | undefined> {
    return this.findings.file(stored.path, async () => {
      if (stored.checksum === undefined) {
        this.findings.lacksChecksums = true;
        return countRows(stored);
      }
      await checkArrowFile(stored.path);
      checkChecksum(stored, await checksumOfFile(stored.path, this.watch.signal));
      return undefined;
    });
  }
}

/** @throws InputError if the folder holds no finished run, shard or comparison. */
export async function verifyFolder(folder: string, watch: VerifyWatch = {}): Promise<Verdict> {
  const names = await namesIn(folder);
  const isRun = [MANIFEST_FILE, SUMMARY_FILE, PASSES_FILE, SNAPSHOT_FILE].some((name) => names.includes(name));
  const isComparison = isComparisonFolder(folder) || (!isRun && names.includes(COMPARISON_TABLE_FILE));
  if (!isRun && !isComparison) {
    const cause = existsSync(folder) ? `it has no ${MANIFEST_FILE} or ${COMPARISON_FILE}` : "there is no such folder";
    throw new InputError(`${folder} holds no run or comparison: ${cause}.`);
  }
  const verifier = new Verifier(watch);
  const manifest = await (isComparison ? verifier.comparison(folder) : verifier.run(folder, LOST_MANIFEST));
  return { findings: verifier.findings, kind: isComparison ? "comparison" : "run", manifest };
}
