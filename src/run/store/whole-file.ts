// Writes files atomically: each is written under a partial name, and renamed once it is finished.

import { closeSync, fsyncSync, openSync, rmSync, writev, writevSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { sum } from "../../base/numerics/arrays.js";
import { renameWhenFree } from "../../input/files/rename.js";
import { PARTIAL_ENDING } from "./layout.js";

const writevAsync = promisify(writev);

/** The pieces without their first `bytes` bytes. A write may stop early, as when the disk fills. */
function after(pieces: readonly Uint8Array[], bytes: number): Uint8Array[] {
  let start = 0;
  return pieces.flatMap((piece) => {
    const skipped = Math.max(bytes - start, 0);
    start += piece.length;
    return skipped < piece.length ? [piece.subarray(skipped)] : [];
  });
}

export function writeAllAt(descriptor: number, pieces: readonly Uint8Array[], position: number): void {
  const bytes = sum(pieces.map(({ length }) => length));
  for (let done = 0; done < bytes; ) done += writevSync(descriptor, after(pieces, done), position + done);
}

/** A file that gets its final name only once it is fully written. */
export class WholeFile {
  private descriptor: number | undefined;
  private bytes = 0;

  constructor(private readonly path: string) {
    this.descriptor = openSync(path + PARTIAL_ENDING, "w");
  }

  write(pieces: readonly Uint8Array[]): void {
    const [descriptor, start] = this.reserve(pieces);
    try {
      writeAllAt(descriptor, pieces, start);
    } catch (error) {
      throw this.failure(error);
    }
  }

  /**
   * Writes asynchronously; other writes may follow at once. Until it settles, keep the pieces unchanged and the file
   * open.
   */
  async writeBehind(pieces: readonly Uint8Array[]): Promise<void> {
    const [descriptor, start] = this.reserve(pieces);
    const bytes = this.bytes - start;
    try {
      for (let done = 0; done < bytes; ) {
        done += (await writevAsync(descriptor, after(pieces, done), start + done)).bytesWritten;
      }
    } catch (error) {
      throw this.failure(error);
    }
  }

  /** Closes the file and gives it its final name. If `durable`, it first flushes the bytes to disk. */
  finish(durable = false): void {
    if (durable && this.descriptor !== undefined) fsyncSync(this.descriptor);
    this.close();
    renameWhenFree(this.path + PARTIAL_ENDING, this.path);
  }

  /** Closes the file. Unless it was finished, it keeps its partial name. */
  close(): void {
    const { descriptor } = this;
    this.descriptor = undefined;
    if (descriptor !== undefined) closeSync(descriptor);
  }

  /** Reserves the file's next bytes for the pieces. Returns the file descriptor and the offset to write at. */
  private reserve(pieces: readonly Uint8Array[]): [number, number] {
    if (this.descriptor === undefined) throw new Error(`${this.path} is already closed.`);
    const start = this.bytes;
    this.bytes += sum(pieces.map(({ length }) => length));
    return [this.descriptor, start];
  }

  private failure(cause: unknown): Error {
    return new Error(`Cannot write ${this.path}: ${(cause as Error).message}`, { cause });
  }
}

export function writeWholeFile(path: string, fill: (file: WholeFile) => void, durable = false): void {
  const file = new WholeFile(path);
  try {
    fill(file);
    file.finish(durable);
  } catch (error) {
    file.close();
    rmSync(path + PARTIAL_ENDING, { force: true });
    throw error;
  }
}

export function writeTextFile(path: string, text: string, durable = false): void {
  writeWholeFile(path, (file) => file.write([Buffer.from(text)]), durable);
}

export function writeJsonFile(path: string, value: unknown, durable = false): void {
  writeTextFile(path, `${JSON.stringify(value, null, 2)}\n`, durable);
}

function flush(path: string, flags: string): void {
  const descriptor = openSync(path, flags);
  try {
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** Flushes the named files and the folder's own entries to disk, so that they would survive a power cut. */
export function flushToDisk(folder: string, names: readonly string[]): void {
  for (const name of names) flush(join(folder, name), "r+");
  try {
    flush(folder, "r");
  } catch {
    // Windows and some network disks cannot flush a folder.
  }
}
