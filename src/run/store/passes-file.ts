// Writes passes.arrow. Importing this module loads apache-arrow.

import { join } from "node:path";
import type { Column, Rows, Values } from "../../base/columns/column.js";
import { at } from "../../base/numerics/arrays.js";
import { ArrowFile } from "./arrow.js";
import { PASSES_FILE } from "./layout.js";

/** Enough rows that a record batch's overhead is small beside its data. */
const MIN_RECORD_BATCH_ROWS = 2 ** 16;

/** Collects one column's values in a reused buffer, so that a long run leaves no garbage. */
class Gathered {
  private bytes = new Uint8Array();
  private used = 0;
  private texts: string[] = [];
  private like: Values = [];

  add(values: Values): void {
    this.like = values;
    if (!ArrayBuffer.isView(values)) return void this.texts.push(...values);
    const needed = this.used + values.byteLength;
    if (needed > this.bytes.length) {
      const roomy = new Uint8Array(needed + MIN_RECORD_BATCH_ROWS * values.BYTES_PER_ELEMENT);
      roomy.set(this.bytes.subarray(0, this.used));
      this.bytes = roomy;
    }
    this.bytes.set(new Uint8Array(values.buffer, values.byteOffset, values.byteLength), this.used);
    this.used = needed;
  }

  /** Returns the collected values, and empties the buffer. They are valid until the next `add`. */
  take(count: number): Values {
    const { like, texts } = this;
    this.used = 0;
    this.texts = [];
    const SameArray = like.constructor as new (buffer: ArrayBufferLike, byteOffset: number, length: number) => Values;
    return ArrayBuffer.isView(like) ? new SameArray(this.bytes.buffer, 0, count) : texts;
  }
}

/** Takes each part's rows in order, and writes those of several parts as one record batch. */
export class PassesFile {
  private readonly file: ArrowFile;
  private readonly gathered: readonly Gathered[];
  private waitingRows = 0;
  private lastWrite: Promise<void> = Promise.resolve();

  constructor(folder: string, columns: readonly Column[]) {
    this.file = new ArrowFile(join(folder, PASSES_FILE), columns);
    this.gathered = columns.map(() => new Gathered());
  }

  async write({ count, arrays }: Rows): Promise<void> {
    await this.lastWrite;
    for (const [i, column] of this.gathered.entries()) column.add(at(arrays, i));
    this.waitingRows += count;
    if (this.waitingRows >= MIN_RECORD_BATCH_ROWS) this.flush();
  }

  /** Resolves to the file's checksum. */
  async finish(): Promise<string> {
    if (this.waitingRows > 0) this.flush();
    await this.lastWrite;
    return this.file.finish();
  }

  async close(): Promise<void> {
    await this.lastWrite.catch(() => {});
    this.file.close();
  }

  private flush(): void {
    const count = this.waitingRows;
    this.lastWrite = this.file.writeBehind({ count, arrays: this.gathered.map((column) => column.take(count)) });
    // A failure is thrown by the next `write` or `finish`, which awaits this promise.
    this.lastWrite.catch(() => {});
    this.waitingRows = 0;
  }
}
