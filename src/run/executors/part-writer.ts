// Writes the samples, one file for each part. The operating system writes one record batch while the kernels compute
// the next. Importing this module loads apache-arrow.

import { dirname } from "node:path";
import { crc32 } from "node:zlib";
import type { Rows } from "../../base/columns/column.js";
import type { PlannedColumn } from "../../base/columns/samples.js";
import type { Channel } from "../../engine/channel.js";
import { FastCrc } from "../../engine/fast-crc.js";
import type { Receiver } from "../../engine/receiver.js";
import { SampleRows } from "../../engine/sample-rows.js";
import type { PartSink } from "../../measures/counting/part-runner.js";
import { ArrowEncoder, ArrowFile, type PiecesCrc } from "../store/arrow.js";
import { checksumOfFile } from "../store/checksums.js";
import { partFile } from "../store/layout.js";
import { checkIsHeld } from "../store/lock.js";

const RECORD_BATCH_ROWS = 2 ** 16;

/** The most asynchronous writes in progress. It bounds the memory that waits for a slow disk. */
const MOST_WRITES_BEHIND = 2;

export class PartWriter implements PartSink {
  readonly observer: SampleRows;
  private readonly crcOf: PiecesCrc;
  private part = 0;
  private file: ArrowFile | undefined;
  /** Stands in for `file` while a part is only being checked. */
  private unwritten: ArrowEncoder | undefined;
  private readonly checksums = new Map<number, string>();
  /** The writes in progress. They never reject: an error goes to `failures`, and no file is finished after it. */
  private readonly writesBehind = new Set<Promise<void>>();
  private filesClosed: Promise<void> = Promise.resolve();
  private readonly failures: unknown[] = [];

  constructor(
    channel: Channel,
    receiver: Receiver,
    private readonly columns: readonly PlannedColumn[],
    private readonly lockPath: string,
  ) {
    this.observer = new SampleRows(channel, columns, RECORD_BATCH_ROWS, (rows) => this.write(rows), receiver);
    const fastCrc = new FastCrc(channel.kernels, crc32);
    this.crcOf = (pieces, before) => fastCrc.of(pieces, before);
  }

  /** While this is true, `room` must be awaited before the next pass. */
  get isFull(): boolean {
    return this.writesBehind.size >= MOST_WRITES_BEHIND;
  }

  async room(): Promise<void> {
    await Promise.race(this.writesBehind);
    this.throwIfFailed();
  }

  /** The passes that the observer sees from now on go to this part's file. */
  beginPart(part: number): void {
    checkIsHeld(this.lockPath);
    this.part = part;
    this.file = new ArrowFile(this.path, this.columns, this.crcOf);
  }

  endPart(): void {
    this.observer.flush();
    this.closeFile(true);
  }

  beginCheck(part: number): void {
    this.part = part;
    this.unwritten = new ArrowEncoder(this.columns, this.crcOf);
  }

  async endCheck(): Promise<boolean> {
    this.observer.flush();
    const checksum = this.unwritten?.finish().checksum;
    this.unwritten = undefined;
    if (checksum === undefined || checksum !== (await checksumOfFile(this.path))) return false;
    this.checksums.set(this.part, checksum);
    return true;
  }

  takeChecksums(): Map<number, string> {
    const taken = new Map(this.checksums);
    this.checksums.clear();
    return taken;
  }

  /** Resolves once the file of every ended part is finished. A part that was only begun keeps its partial file name. */
  async settle(): Promise<void> {
    this.closeFile(false);
    await this.filesClosed;
    this.throwIfFailed();
  }

  private get path(): string {
    return partFile(dirname(this.lockPath), this.part);
  }

  private write(rows: Rows): Promise<void> | undefined {
    if (this.unwritten) return void this.unwritten.encode(rows);
    if (!this.file) throw new Error("No part is begun.");
    // A pass that fills many record batches cannot await between them, so a full queue means a synchronous write.
    if (this.isFull) return void this.file.write(rows);
    const written: Promise<void> = this.file
      .writeBehind(rows)
      .catch(this.fail)
      .finally(() => this.writesBehind.delete(written));
    this.writesBehind.add(written);
    return written;
  }

  private closeFile(isWhole: boolean): void {
    const { file, part } = this;
    this.file = undefined;
    this.filesClosed = Promise.all([this.filesClosed, ...this.writesBehind])
      .then(() => {
        if (!isWhole || this.failures.length > 0) return;
        checkIsHeld(this.lockPath);
        if (file) this.checksums.set(part, file.finish());
      })
      .finally(() => file?.close())
      .catch(this.fail);
  }

  private readonly fail = (error: unknown): void => {
    this.failures.push(error);
  };

  private throwIfFailed(): void {
    if (this.failures.length > 0) throw this.failures[0];
  }
}
