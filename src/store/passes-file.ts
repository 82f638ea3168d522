// The table of passes. This loads apache-arrow.

import { join } from "node:path";
import type { Column, Rows } from "../columns.js";
import { at } from "../numerics/arrays.js";
import { ArrowFile } from "./arrow.js";
import { PASSES_FILE } from "./layout.js";

/** Enough that a record batch's own cost is small beside that of its rows. */
const MIN_BATCH_ROWS = 2 ** 16;

type Values = Rows["arrays"][number];

function joinValues(pieces: readonly Values[]): Values {
  const first = at(pieces, 0);
  if (!ArrayBuffer.isView(first)) return (pieces as string[][]).flat();
  const { buffer, byteOffset, length } = Buffer.concat(
    (pieces as readonly ArrayBufferView[]).map(
      (piece) => new Uint8Array(piece.buffer, piece.byteOffset, piece.byteLength),
    ),
  );
  const SameArray = first.constructor as new (buffer: ArrayBufferLike, byteOffset: number, length: number) => Values;
  return new SameArray(buffer, byteOffset, length / first.BYTES_PER_ELEMENT);
}

/** Takes each part's rows in order, and writes those of several parts as one record batch. */
export class PassesFile {
  private readonly file: ArrowFile;
  private waiting: Rows[] = [];
  private waitingRows = 0;
  private lastWrite: Promise<void> = Promise.resolve();

  constructor(
    folder: string,
    private readonly columns: readonly Column[],
  ) {
    this.file = new ArrowFile(join(folder, PASSES_FILE), columns);
  }

  async write(rows: Rows): Promise<void> {
    this.waiting.push(rows);
    this.waitingRows += rows.count;
    if (this.waitingRows >= MIN_BATCH_ROWS) await this.flush();
  }

  async finish(): Promise<void> {
    if (this.waitingRows > 0) await this.flush();
    await this.lastWrite;
    this.file.finish();
  }

  async close(): Promise<void> {
    await this.lastWrite.catch(() => {});
    this.file.close();
  }

  private async flush(): Promise<void> {
    const arrays = this.columns.map((_, i) => joinValues(this.waiting.map((rows) => at(rows.arrays, i))));
    await this.lastWrite;
    this.lastWrite = this.file.writeBehind({ count: this.waitingRows, arrays });
    // Its failure is met at the next write.
    this.lastWrite.catch(() => {});
    this.waiting = [];
    this.waitingRows = 0;
  }
}
