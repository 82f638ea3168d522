// The checkpoint holds what an unfinished run or a shard has counted, in two files. A log gains a record for each part,
// and a snapshot of the totals is replaced now and then. The snapshot records how much of the log it covers, so the two
// are consistent whenever the run stops.

import { closeSync, constants, fsyncSync, ftruncateSync, openSync, rmSync } from "node:fs";
import { join } from "node:path";
import type { Rows } from "../../base/columns/column.js";
import { sum } from "../../base/numerics/arrays.js";
import type { Outline } from "../../engine/plan/facts.js";
import { asPathError, errorCode } from "../../input/files/file-errors.js";
import type { Sparse, StoredBatch } from "../../measures/counting/batches.js";
import type { NamedSums, StoredTotals } from "../../measures/counting/stored-totals.js";
import type { Checksums } from "./checksums.js";
import { MANIFEST_FILE, PART_LOG_FILE, partName, SNAPSHOT_FILE } from "./layout.js";
import type { Manifest } from "./manifest.js";
import { DamagedRecord, RecordEncoder, readRecords } from "./records.js";
import { identityOf } from "./sameness.js";
import type { UnnamedSpectra } from "./unnamed-counts.js";
import { nameCounts, nameSpectra } from "./unnamed-counts.js";
import { flushToDisk, type WholeFile, writeAllAt, writeWholeFile } from "./whole-file.js";

const MOST_WAITING_BYTES = 2 ** 20;

export interface PartRecord {
  /** The part's rows of passes.arrow. */
  readonly passRows: Rows;
  /** The checksum of the part's samples file. It is absent if the run writes no samples. */
  readonly checksum?: string;
  /** What versions up to 1.0 stored in place of the checksum. */
  readonly fingerprint?: number;
  /** Only in a shard. A merge adds each part's sums in the order of one run, so that they round as in one run. */
  readonly sums?: NamedSums;
}

export interface Snapshot {
  /** The first part that is not counted. */
  readonly nextPart: number;
  /** The SHA-256 of the manifest's `facts`, so that a merge notices if they were edited. Absent up to version 1.0.0. */
  readonly factsSha256?: string;
  readonly totals: StoredTotals;
  /** Only in a variant of a comparison: the state of its `BatchBins`. */
  readonly bins?: readonly StoredBatch[];
}

type StoredSnapshot = Snapshot & {
  /** How much of the log the snapshot covers. */
  readonly logBytes: number;
  /** Up to version 1.0.0, the one fact that a shard stored: whether passes meet rain by chance. */
  readonly hasRandomRain?: boolean;
};

export interface Checkpoint extends StoredSnapshot {
  /** The checksums of the counted parts' samples. */
  readonly checksums: Checksums;
  /** The records of the parts that the snapshot has counted, in order. */
  parts(): Iterable<PartRecord>;
}

/** The records as they were written up to version 1.0.0. `counts` is the length of the array of counts. */
type UnnamedSnapshot = StoredSnapshot & {
  readonly counts: number;
  readonly totals: { readonly spectra: UnnamedSpectra };
};
type UnnamedPartRecord = { readonly print?: number; readonly spectra?: UnnamedSpectra };

/** The slices of the counts come first, then the batches, and last one record with all the rest. */
function* snapshotRecords({ totals: { counts, batches, ...totals }, ...rest }: StoredSnapshot): Generator<unknown> {
  yield* counts;
  yield* batches;
  yield { ...rest, totals };
}

function withNames({ counts, totals: { spectra, ...totals }, ...rest }: UnnamedSnapshot, run: Outline): StoredSnapshot {
  const histograms = nameCounts(run);
  // An array of another length has some other layout, so none of its counts can be named.
  const fits = sum(histograms.map(({ bins, rows }) => bins * rows)) === counts;
  const sums = nameSpectra(spectra, run.facts.links.length);
  return { ...rest, totals: { ...totals, histograms: fits ? histograms : [], sums } };
}

function readSnapshot(path: string, owner: string, run: Outline): StoredSnapshot {
  const records = [...readRecords(path, owner)] as (Sparse | StoredBatch | StoredSnapshot | UnnamedSnapshot)[];
  const last = records.pop();
  if (!last || !("totals" in last)) throw new DamagedRecord(`${path} is cut short`);
  const batches = records.filter((record) => "batch" in record);
  const counts = records.filter((record): record is Sparse => !("batch" in record));
  const snapshot = "counts" in last ? withNames(last, run) : last;
  return { ...snapshot, totals: { ...snapshot.totals, counts, batches } };
}

/** A log may have records of both forms, if a later release resumed the run. */
function* readLog(path: string, owner: string, bytes: number, run: Outline): Generator<PartRecord> {
  for (const record of readRecords(path, owner, bytes)) {
    const { passRows, checksum, print, fingerprint = print, spectra, sums } = record as PartRecord & UnnamedPartRecord;
    yield { passRows, checksum, fingerprint, sums: spectra ? nameSpectra(spectra, run.facts.links.length) : sums };
  }
}

/** Reads and checks the snapshot and the log. If they cannot be used, it returns what is wrong with them. */
export function readCheckpoint(
  folder: string,
  manifest: Manifest,
  run: Outline,
): Checkpoint | { readonly problem: string } {
  const owner = identityOf(manifest);
  try {
    const snapshot = readSnapshot(join(folder, SNAPSHOT_FILE), owner, run);
    const parts = (): Iterable<PartRecord> => readLog(join(folder, PART_LOG_FILE), owner, snapshot.logBytes, run);
    const found = Array.from(parts(), ({ checksum }) => checksum);
    const first = snapshot.nextPart - found.length;
    const named = found.flatMap((checksum, i) => (checksum === undefined ? [] : [[partName(first + i), checksum]]));
    return { ...snapshot, checksums: Object.fromEntries(named), parts };
  } catch (error) {
    if (error instanceof DamagedRecord) return { problem: error.message };
    if (errorCode(error) === "ENOENT") return { problem: `${(error as NodeJS.ErrnoException).path} is missing` };
    throw asPathError(error, `Cannot read the checkpoint in ${folder}`);
  }
}

export function removeCheckpoint(folder: string): void {
  for (const name of [SNAPSHOT_FILE, PART_LOG_FILE]) rmSync(join(folder, name), { force: true });
}

/** Writes a checkpoint. It creates no file until it must, so a short run has none. A failed write can be retried. */
export class CheckpointWriter {
  private readonly encoder: RecordEncoder;
  private waiting = new Uint8Array(2 * MOST_WAITING_BYTES);
  private waitingBytes = 0;

  /** `logBytes` is how much of an earlier log to keep. */
  constructor(
    private readonly folder: string,
    manifest: Manifest,
    private logBytes: number,
  ) {
    this.encoder = new RecordEncoder(identityOf(manifest));
  }

  append(parts: readonly PartRecord[]): void {
    for (const part of parts) {
      for (const piece of this.encoder.encode(part)) {
        const end = this.waitingBytes + piece.length;
        if (end > this.waiting.length) this.waiting = Buffer.concat([this.waiting], 2 * end);
        this.waiting.set(piece, this.waitingBytes);
        this.waitingBytes = end;
      }
    }
    if (this.waitingBytes > MOST_WAITING_BYTES) this.flush(false);
  }

  /**
   * Saves a snapshot, which must count exactly the parts appended so far. If `durable`, it flushes the files to disk.
   */
  save(snapshot: Snapshot, durable: boolean): void {
    this.flush(durable);
    const fill = (file: WholeFile): void => {
      for (const record of snapshotRecords({ ...snapshot, logBytes: this.logBytes }))
        file.write(this.encoder.encode(record));
    };
    writeWholeFile(join(this.folder, SNAPSHOT_FILE), fill, durable);
    if (durable) flushToDisk(this.folder, [MANIFEST_FILE]);
  }

  private flush(durable: boolean): void {
    const descriptor = openSync(join(this.folder, PART_LOG_FILE), constants.O_WRONLY | constants.O_CREAT);
    try {
      ftruncateSync(descriptor, this.logBytes);
      writeAllAt(descriptor, [this.waiting.subarray(0, this.waitingBytes)], this.logBytes);
      if (durable) fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    this.logBytes += this.waitingBytes;
    this.waitingBytes = 0;
  }
}
