// Reads the record batches of a run's Arrow files. No row is handed on before its whole file has been checked.

import { type FileHandle, open } from "node:fs/promises";
import type { Data, RecordBatch } from "apache-arrow";
import { asPathError, errorCode } from "../../input/files/file-errors.js";
import { checkChecksum, checksumOfFile, DamagedFile, type StoredFile } from "./checksums.js";
import { ARROW_MARK } from "./wholeness.js";

/** Opens an Arrow file and checks its closing magic bytes, which a truncated file lacks. */
async function openWhole(path: string): Promise<{ file: FileHandle; size: number }> {
  let file: FileHandle | undefined;
  try {
    file = await open(path);
    const { size } = await file.stat();
    const ending = Buffer.alloc(ARROW_MARK.length);
    await file.read(ending, 0, ending.length, Math.max(size - ending.length, 0));
    if (!ending.equals(ARROW_MARK)) throw new DamagedFile(path, "it does not end as an Arrow file does");
    return { file, size };
  } catch (error) {
    await file?.close();
    throw asPathError(error, `Cannot read ${path}`);
  }
}

/** @throws InputError if the file is missing or truncated. Only its last bytes are read. */
export async function checkArrowFile(path: string): Promise<void> {
  await (await openWhole(path)).file.close();
}

/** Whether a column's count of nulls agrees with its bitmap, and the offsets of any text run in order through it. */
function isSound({ length, nullCount, nullBitmap, valueOffsets, values }: Data, countBits: CountBits): boolean {
  if (nullCount > 0 && countBits(nullBitmap, 0, length) !== length - nullCount) return false;
  const offsets: Int32Array | undefined = valueOffsets?.subarray(0, length + 1);
  return offsets?.every((offset, i) => offset >= (offsets[i - 1] ?? 0) && offset <= values.length) ?? true;
}

type CountBits = (bitmap: Uint8Array, from: number, to: number) => number;

/** An Arrow file's record batches, with one in memory at a time. */
export async function* readRecordBatches(stored: StoredFile): AsyncGenerator<RecordBatch, void, undefined> {
  const { path, checksum } = stored;
  const [{ RecordBatchReader, util }, { checkHeaders }] = await Promise.all([
    import("./arrow.js"),
    import("./arrow-headers.js"),
  ]);
  const { file, size } = await openWhole(path);
  try {
    if (checksum !== undefined) checkChecksum(stored, await checksumOfFile(path));
    await checkHeaders(file, size, stored.columns);
    for await (const recordBatch of await RecordBatchReader.from(file)) {
      if (!recordBatch.data.children.every((column) => isSound(column, util.popcnt_bit_range))) {
        throw new Error("a column does not agree with its header");
      }
      yield recordBatch;
    }
  } catch (error) {
    // An error with a code is a system error, and not damage.
    if (error instanceof DamagedFile || errorCode(error)?.match(/^E[A-Z]+$/)) throw error;
    throw new DamagedFile(path, (error as Error).message.replace(/\.$/, ""));
  } finally {
    await file.close();
  }
}

/** Reads an Arrow file through, with every check, and returns its number of rows. */
export async function countRows(stored: StoredFile): Promise<number> {
  let rows = 0;
  for await (const { numRows } of readRecordBatches(stored)) rows += numRows;
  return rows;
}
