// Checks every file of a finished run, shard or comparison, and lists those that are damaged or missing.

import { existsSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../base/errors.js";
import { partsOf, spanOf } from "../../engine/plan/parts.js";
import { checkChecksum, checksumOfFile, DamagedFile, type StoredFile, storedFile } from "../store/checksums.js";
import {
  checkComparisonManifest,
  checkVariantOf,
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
import type { Manifest } from "../store/manifest.js";
import { arrowFiles, checkRunManifest, hasCurves, hasElements, readManifest } from "../store/manifest.js";
import { checkSampleRows, openRun, readSummary } from "../store/open-run.js";
import { checkArrowFile, countRows } from "../store/read-record-batches.js";
import { DamagedRecord, readRecords } from "../store/records.js";
import { reportState } from "../store/report-file.js";
import { identityOf } from "../store/sameness.js";
import { partsWithOtherFingerprints } from "../store/shards.js";
import { readStoredRun, storedElements } from "./stored-run.js";

export interface Verdict {
  /** The number of files that were checked. */
  readonly files: number;
  /** A sentence about each damaged or missing file, by its path. */
  readonly faults: ReadonlyMap<string, string>;
  /** False if some files had no checksum, so that only their form was checked. */
  readonly hasChecksums: boolean;
}

export interface VerifyWatch {
  readonly signal?: AbortSignal;
  /** Called for each file of samples, with the numbers done and in all of the run in hand. */
  readonly onProgress?: (partsDone: number, parts: number) => void;
}

const isSamplesName = (name: string): boolean =>
  name.startsWith(`${SAMPLES_FOLDER}/`) && isPartName(name.slice(SAMPLES_FOLDER.length + 1));

class Verifier {
  files = 0;
  hasChecksums = true;
  /** The first fault of each file, by its path. */
  readonly faults = new Map<string, string>();

  constructor(private readonly watch: VerifyWatch) {}

  async comparison(folder: string): Promise<void> {
    const path = join(folder, COMPARISON_FILE);
    const manifest = await this.file(path, () => readComparisonManifest(folder));
    if (manifest?.complete === false) throw unfinished(folder, "comparison");
    const isSound = manifest && (await this.passes(path, async () => checkComparisonManifest(folder, manifest)));
    if (manifest && !manifest.checksums) this.hasChecksums = false;
    await this.arrow(storedFile(folder, isSound ? manifest : {}, COMPARISON_TABLE_FILE));
    await this.report(folder, Boolean(manifest?.checksums));
    const names = isSound ? manifest.variants.map((_, i) => variantFolder(i)) : await namesIn(folder);
    for (const [index, name] of names.filter(isVariantName).entries()) {
      const [variant, faultsBefore] = [join(folder, name), this.faults.size];
      await this.passes(variant, () => this.run(variant));
      if (!isSound || this.faults.size > faultsBefore) continue;
      await this.passes(variant, async () => checkVariantOf(folder, manifest, index, (await openRun(variant)).summary));
    }
  }

  async run(folder: string): Promise<void> {
    const path = join(folder, MANIFEST_FILE);
    const manifest = await this.file(path, () => readManifest(folder));
    if (!manifest) return;
    if (manifest.complete === false) throw unfinished(folder, manifest.shard ? "shard" : "run");
    await this.report(folder, Boolean(manifest.checksums));
    if (!(await this.passes(path, async () => checkRunManifest(folder, manifest))))
      return this.listed(folder, manifest);
    if (!manifest.checksums) this.hasChecksums = false;
    if (hasElements(manifest)) await this.file(join(folder, ELEMENTS_FILE), () => storedElements(folder, manifest));
    const rows = await this.samples(folder, manifest);
    if (manifest.shard) return this.checkpoint(folder, manifest, manifest.shard);
    for (const name of hasCurves(manifest) ? arrowFiles(manifest) : [PASSES_FILE]) {
      await this.arrow(storedFile(folder, manifest, name));
    }
    const summary = await this.file(join(folder, SUMMARY_FILE), () => readSummary(folder, manifest));
    if (!summary || rows === undefined) return;
    await this.passes(join(folder, SAMPLES_FOLDER), async () => checkSampleRows(folder, { manifest, summary }, rows));
  }

  /** With a damaged manifest, it is not known which files there should be. Those that it still lists are checked. */
  private async listed(folder: string, manifest: Manifest): Promise<void> {
    for (const name of Object.keys(manifest.checksums ?? {})) {
      const isArrow = isSamplesName(name) || [PASSES_FILE, ...CURVE_FILES].includes(name);
      if (isArrow) await this.arrow(storedFile(folder, manifest, name));
      else if (name === SUMMARY_FILE) await this.file(join(folder, name), () => readSummary(folder, manifest));
    }
  }

  /** Returns the number of rows, if there are samples and all of them had to be read as rows. */
  private async samples(folder: string, manifest: Manifest): Promise<number | undefined> {
    const names = partsOf(spanOf({ parts: manifest.sampleParts }, manifest.shard)).map(partName);
    let rows = 0;
    for (const [done, name] of names.entries()) {
      this.watch.onProgress?.(done, names.length);
      rows += (await this.arrow(storedFile(folder, manifest, name))) ?? Number.NaN;
    }
    // Analysis tools read samples/*.arrow, so they would take a stray part for one of the run's.
    const own = new Set(names);
    for (const name of (await namesIn(join(folder, SAMPLES_FOLDER))).filter(isPartName)) {
      if (!own.has(`${SAMPLES_FOLDER}/${name}`)) this.note(join(folder, SAMPLES_FOLDER, name), "is not of this run");
    }
    return rows > 0 ? rows : undefined;
  }

  private async checkpoint(folder: string, manifest: Manifest, shard: NonNullable<Manifest["shard"]>): Promise<void> {
    const owner = identityOf(manifest);
    const [snapshot, log] = [join(folder, SNAPSHOT_FILE), join(folder, PART_LOG_FILE)];
    const logBytes = await this.file(snapshot, async () => {
      const last = [...readRecords(snapshot, owner)].at(-1) as { logBytes?: number };
      if (last.logBytes === undefined) throw new DamagedRecord(`${snapshot} is cut short`);
      return last.logBytes;
    });
    await this.file(log, async () => Array.from(readRecords(log, owner, logBytes), () => 0));
    if (manifest.checksums || this.faults.size > 0) return;
    await this.passes(join(folder, MANIFEST_FILE), async () => {
      const { run } = await readStoredRun(folder, manifest, false);
      for (const part of partsWithOtherFingerprints({ folder, manifest, shard }, run)) {
        this.note(join(folder, partName(part)), "is damaged: it is not the file that the checkpoint counted");
      }
    });
  }

  /** A report is optional, so one that is missing, or is the user's own page, is no fault. */
  private async report(folder: string, needsChecksum: boolean): Promise<void> {
    const state = await reportState(folder);
    if (state === "missing" || state === "foreign") return;
    this.files++;
    if (state === "intact" || (state === "unchecked" && !needsChecksum)) return;
    this.note(join(folder, REPORT_FILE), "is damaged: it does not match its own checksum");
  }

  /** Returns the file's number of rows, if it has no checksum and so had to be read as rows. */
  private arrow(stored: StoredFile): Promise<number | undefined> {
    return this.file(stored.path, async () => {
      if (stored.checksum === undefined) return countRows(stored);
      await checkArrowFile(stored.path);
      checkChecksum(stored, await checksumOfFile(stored.path, this.watch.signal));
      return undefined;
    });
  }

  /** Counts a file, and notes its fault if it is missing or `read` refuses it. */
  private async file<Content>(path: string, read: () => Promise<Content>): Promise<Content | undefined> {
    this.watch.signal?.throwIfAborted();
    this.files++;
    if (!existsSync(path)) return void this.note(path, "is missing");
    let content: Content | undefined;
    await this.passes(path, async () => {
      content = await read();
    });
    return content;
  }

  private async passes(path: string, check: () => Promise<void>): Promise<boolean> {
    try {
      await check();
      return true;
    } catch (error) {
      if (error instanceof DamagedFile) this.note(error.path, `is damaged: ${error.problem}`);
      else if (error instanceof InputError || error instanceof DamagedRecord) this.faults.set(path, error.message);
      else throw error;
      return false;
    }
  }

  private note(path: string, fault: string): void {
    if (!this.faults.has(path)) this.faults.set(path, `${path} ${fault}`);
  }
}

function unfinished(folder: string, kind: string): InputError {
  const cause = "it was stopped, it failed, or it is still going";
  return new InputError(`The ${kind} in ${folder} is incomplete: ${cause}. --resume checks its files and finishes it.`);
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
  await (isComparison ? verifier.comparison(folder) : verifier.run(folder));
  const { files, faults, hasChecksums } = verifier;
  return { files, faults, hasChecksums };
}
