// What an unfinished run or a shard has counted. A log gains a record for each part, and a snapshot of the totals is
// replaced now and then. The snapshot says how much of the log it covers, so a stop at any moment leaves a true pair.

import { closeSync, constants, fsyncSync, ftruncateSync, openSync, rmSync } from "node:fs";
import { join } from "node:path";
import type { Rows } from "../../base/columns/column.js";
import type { SpectrumSums } from "../../engine/spectrum-summer.js";
import { asPathError, errorCode } from "../../input/files/file-errors.js";
import type { Sparse, StoredBatch } from "../../measures/batches.js";
import type { TotalsState } from "../../measures/totals.js";
import { MANIFEST_FILE, PART_LOG_FILE, SNAPSHOT_FILE } from "./layout.js";
import type { Manifest } from "./manifest.js";
import { DamagedRecord, RecordEncoder, readRecords } from "./records.js";
import { identityOf } from "./sameness.js";
import { flushToDisk, type WholeFile, writeAllAt, writeWholeFile } from "./whole-file.js";
import { printOfPart } from "./wholeness.js";

const MOST_WAITING_BYTES = 2 ** 20;

export interface PartRecord {
  readonly passRows: Rows;
  /** Of its file of samples, if it has one. */
  readonly print?: number;
  /** Only in a shard. A merge must add these in the order of one run, to round as that does. */
  readonly spectra?: SpectrumSums;
}

export interface Snapshot {
  /** The first part that is not counted. */
  readonly nextPart: number;
  /** The length of the array of counts, which a merge checks against its own. */
  readonly counts: number;
  /** A merge needs this, and may not have the radar grids to find it from. */
  readonly hasRandomRain: boolean;
  readonly totals: TotalsState;
}

export interface Checkpoint extends StoredSnapshot {
  /** The counted parts whose samples are missing, or are not those that were written. */
  readonly alteredParts: readonly number[];
  /** Those that the snapshot has counted, in order. */
  parts(): Iterable<PartRecord>;
}

type StoredSnapshot = Snapshot & { readonly logBytes: number };

/** The slices of the counts come first, then the batches, and last all the rest. */
function* snapshotRecords({ totals: { counts, batches, ...totals }, ...rest }: StoredSnapshot): Generator<unknown> {
  yield* counts;
  yield* batches;
  yield { ...rest, totals };
}

function readSnapshot(path: string, owner: string): StoredSnapshot {
  const records = [...readRecords(path, owner)] as (Sparse | StoredBatch | StoredSnapshot)[];
  const last = records.pop();
  if (!last || !("totals" in last)) throw new DamagedRecord(`${path} is cut short`);
  const batches = records.filter((record) => "batch" in record);
  const counts = records.filter((record): record is Sparse => !("batch" in record));
  return { ...last, totals: { ...last.totals, counts, batches } };
}

/** Reads both files through. Returns what is wrong with them, if they cannot be used. */
export function readCheckpoint(folder: string, manifest: Manifest): Checkpoint | { readonly problem: string } {
  const owner = identityOf(manifest);
  try {
    const snapshot = readSnapshot(join(folder, SNAPSHOT_FILE), owner);
    const parts = () => readRecords(join(folder, PART_LOG_FILE), owner, snapshot.logBytes) as Iterable<PartRecord>;
    const prints = Array.from(parts(), ({ print }) => print);
    const first = snapshot.nextPart - prints.length;
    const alteredParts = prints.flatMap((print, i) =>
      print === undefined || print === printOfPart(folder, first + i) ? [] : first + i,
    );
    return { ...snapshot, alteredParts, parts };
  } catch (error) {
    if (error instanceof DamagedRecord) return { problem: error.message };
    if (errorCode(error) === "ENOENT") return { problem: `${(error as NodeJS.ErrnoException).path} is missing` };
    throw asPathError(error, `Cannot read the checkpoint in ${folder}`);
  }
}

export function removeCheckpoint(folder: string): void {
  for (const name of [SNAPSHOT_FILE, PART_LOG_FILE]) rmSync(join(folder, name), { force: true });
}

/** Makes no file until it must, so a short run has none. After a write has failed, it can be tried again. */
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

  /** The snapshot must count just the parts that were appended. `durable` waits until it would outlast a power cut. */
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
