// Refuses more grids than can be held, from their headers. Reading their values first would take minutes.

import { statSync } from "node:fs";
import { totalmem } from "node:os";
import { InputError, KeyError, underKey } from "../../base/errors.js";
import type { Memo } from "../../base/memo.js";
import { formatCount } from "../../base/values.js";
import { filledLines, readHeader } from "./esri-header.js";
import { readGridStart } from "./grid-file.js";

/** The limit on the values in all grids together: 2 GB of float32, which the threads share. */
const MOST_RATES = 5e8;

const megabytes = (bytes: number): string => `${formatCount(bytes / 2 ** 20)} MB`;

/** @throws KeyError if the first `gridCount` grids, which hold `rates` values, are too many. */
export function checkRateCount(rates: number, gridCount: number): void {
  const bytes = rates * Float32Array.BYTES_PER_ELEMENT;
  // Without a container's limit, Node gives 0, nothing or a huge number.
  const memoryBytes = Math.min(totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY);
  if (rates <= MOST_RATES && bytes <= memoryBytes) return;
  const grids = gridCount === 1 ? "the first grid holds" : `the first ${gridCount} grids hold`;
  const excess =
    rates > MOST_RATES
      ? `more than the limit of ${formatCount(MOST_RATES)}`
      : `which need ${megabytes(bytes)} of memory where there are ${megabytes(memoryBytes)}`;
  throw new KeyError(["rain", "files"], `${grids} ${formatCount(rates)} values, ${excess}. Use fewer, or crop them.`);
}

function isPipe(file: string): boolean {
  try {
    return !statSync(file).isFile() && !statSync(file).isDirectory();
  } catch {
    return false;
  }
}

/** The number of values that a grid's header promises, or 0 if only a reading of the whole file can tell. */
async function promisedRates(file: string): Promise<number> {
  // A pipe can be read only once.
  if (isPipe(file)) return 0;
  const start = await readGridStart(file);
  try {
    const { columns, rows } = readHeader(filledLines(start), file).header;
    return columns * rows;
  } catch (error) {
    if (error instanceof InputError) return 0;
    throw error;
  }
}

/** Also refuses a file that is missing or binary, wherever it is in the list. */
export async function checkHeaders(files: readonly string[], memo: Memo): Promise<void> {
  let rates = 0;
  for (const [i, file] of files.entries()) {
    rates += await underKey(["rain", "files", i], () => memo(["grid size", file], () => promisedRates(file)));
    checkRateCount(rates, i + 1);
  }
}
