import { open } from "node:fs/promises";
import type { RecordBatch } from "apache-arrow";
import { asPathError, errorCode, InputError } from "../errors.js";

/** An Arrow file's record batches, with one in memory at a time. */
export async function* readBatches(path: string): AsyncGenerator<RecordBatch, void, undefined> {
  const { RecordBatchReader } = await import("apache-arrow");
  const file = await open(path).catch((error: unknown) => {
    throw asPathError(error, `Cannot read ${path}`);
  });
  try {
    // A file that was cut short may still parse as a shorter one, so look for the mark that ends every Arrow file.
    const mark = Buffer.from("ARROW1");
    const { size } = await file.stat();
    const { buffer: ending } = await file.read(
      Buffer.alloc(mark.length),
      0,
      mark.length,
      Math.max(size - mark.length, 0),
    );
    if (!ending.equals(mark)) throw new InputError(`${path} is damaged: it does not end as an Arrow file does.`);
    try {
      yield* await RecordBatchReader.from(file);
    } catch (error) {
      // An error with a code is the system's, and no fault of the file.
      if (errorCode(error)?.match(/^E[A-Z]+$/)) throw error;
      throw new InputError(`${path} is damaged, or was saved again in another form: ${(error as Error).message}`);
    }
  } finally {
    await file.close();
  }
}
