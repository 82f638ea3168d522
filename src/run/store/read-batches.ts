import { type FileHandle, open } from "node:fs/promises";
import type { RecordBatch } from "apache-arrow";
import { InputError } from "../../base/errors.js";
import { asPathError, errorCode } from "../../input/files/file-errors.js";
import { ARROW_MARK } from "./wholeness.js";

/** A file that was cut short may still parse as a shorter one, so look for the mark that ends every Arrow file. */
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

/** @throws InputError if the file is missing or cut off. It reads only the last bytes. */
export async function checkArrowFile(path: string): Promise<void> {
  await (await openWhole(path)).close();
}

/** An Arrow file's record batches, with one in memory at a time. */
export async function* readRecordBatches(path: string): AsyncGenerator<RecordBatch, void, undefined> {
  const { RecordBatchReader } = await import("./arrow.js");
  const file = await openWhole(path);
  try {
    const reader = await (await RecordBatchReader.from(file)).open();
    // Where a record batch is not at the place that the footer gives, the reader may stop without a word.
    let recordBatchesLeft = reader.isFile() ? reader.numRecordBatches : 0;
    for await (const recordBatch of reader) {
      recordBatchesLeft--;
      yield recordBatch;
    }
    if (recordBatchesLeft > 0) throw new Error("some of its rows are missing.");
  } catch (error) {
    // An error with a code is the system's, and no fault of the file. But Windows gives EINVAL for a wild offset.
    if (errorCode(error)?.match(/^E(?!INVAL)[A-Z]+$/)) throw error;
    throw new InputError(`${path} is damaged, or was saved again in another form: ${(error as Error).message}`);
  } finally {
    await file.close();
  }
}
