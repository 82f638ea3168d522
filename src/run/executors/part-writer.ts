// Writes the samples, one file for each part. The operating system writes one record batch while the kernels compute
// the next. Importing this module loads apache-arrow.

import { dirname } from "node:path";
import type { Rows } from "../../base/columns/column.js";
import type { PlannedColumn } from "../../base/columns/samples.js";
import type { Channel } from "../../engine/channel.js";
import type { Receiver } from "../../engine/receiver.js";
import { SampleRows } from "../../engine/sample-rows.js";
import type { PartSink } from "../../measures/counting/part-runner.js";
import { ArrowFile } from "../store/arrow.js";
import { partFile } from "../store/layout.js";
import { checkIsHeld } from "../store/lock.js";

const RECORD_BATCH_ROWS = 2 ** 16;

/** The most asynchronous writes in progress. It bounds the memory that waits for a slow disk. */
const MOST_WRITES_BEHIND = 2;

export class PartWriter implements PartSink {
  readonly observer: SampleRows;
  private file: ArrowFile | undefined;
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
    this.file = new ArrowFile(partFile(dirname(this.lockPath), part), this.columns);
  }

  endPart(): void {
    this.observer.flush();
    this.closeFile(true);
  }

  /** Resolves once the file of every ended part is finished. A part that was only begun keeps its partial file name. */
  async settle(): Promise<void> {
    this.closeFile(false);
    await this.filesClosed;
    this.throwIfFailed();
  }

  private write(rows: Rows): Promise<void> | undefined {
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
    const { file } = this;
    this.file = undefined;
    this.filesClosed = Promise.all([this.filesClosed, ...this.writesBehind])
      .then(() => {
        if (!isWhole || this.failures.length > 0) return;
        checkIsHeld(this.lockPath);
        file?.finish();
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
