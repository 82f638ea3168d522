// Reads the record batches of a run's Arrow files, and reports a damaged file as bad input.

import { type FileHandle, open } from "node:fs/promises";
import type { RecordBatch } from "apache-arrow";
import { InputError } from "../../base/errors.js";
import { asPathError, errorCode } from "../../input/files/file-errors.js";
import { ARROW_MARK } from "./wholeness.js";

/**
 * Opens an Arrow file and checks its closing magic bytes, because a truncated file may still parse as a shorter one.
 */
async function openWhole(path: string): Promise<FileHandle> {
  let file: FileHandle | undefined;
  try {
    file = await open(path);
    const { size } = await file.stat();
    const ending = Buffer.alloc(ARROW_MARK.length);
    await file.read(ending, 0, ending.length, Math.max(size - ending.length, 0));
    if (!ending.equals(ARROW_MARK)) throw new InputError(`${path} is damaged: it does not end as an Arrow file does.`);
    return file;
  } catch (error) {
    await file?.close();
    throw asPathError(error, `Cannot read ${path}`);
  }
}

/** @throws InputError if the file is missing or truncated. Only its last bytes are read. */
export async function checkArrowFile(path: string): Promise<void> {
  await (await openWhole(path)).close();
}

/** An Arrow file's record batches, with one in memory at a time. */
export async function* readRecordBatches(path: string): AsyncGenerator<RecordBatch, void, undefined> {
  const { RecordBatchReader } = await import("./arrow.js");
  const file = await openWhole(path);
  try {
    const reader = await (await RecordBatchReader.from(file)).open();
    // If a record batch is not at the offset that the footer gives, the reader may stop without an error.
    let recordBatchesLeft = reader.isFile() ? reader.numRecordBatches : 0;
    for await (const recordBatch of reader) {
      recordBatchesLeft--;
      yield recordBatch;
    }
    if (recordBatchesLeft > 0) throw new Error("some of its rows are missing.");
  } catch (error) {
    // An error with a code is a system error, and not damage. The exception is Windows's EINVAL for a wild offset.
    if (errorCode(error)?.match(/^E(?!INVAL)[A-Z]+$/)) throw error;
    throw new InputError(`${path} is damaged, or was saved again in another form: ${(error as Error).message}`);
  } finally {
    await file.close();
  }
}
