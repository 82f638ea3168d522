// Reads ESRI ASCII grids of rain rates. The first row is the northernmost.

import { InputError } from "../../base/errors.js";
import { at } from "../../base/numerics/arrays.js";
import { isComment } from "../../base/values.js";
import { AS_STORED, type Coding, type StoredValues } from "./coding.js";
import { filledLines, type Header, type Line, readHeader } from "./esri-header.js";
import { readGridText } from "./grid-file.js";
import { RateReader } from "./rates.js";
import type { GridWarnings } from "./warnings.js";

interface EsriGrid extends Header {
  /** The rain rates, in memory that threads can share. NaN where missing. */
  readonly mmPerHour: Float32Array;
  readonly stored: StoredValues;
  readonly warnings: GridWarnings;
}

const VALUE = { ",": /[^\s,"]+/g, ";": /(?:[^\s;,"]|,(?=\d))+/g } as const;

/** Checks the count of values against the header. If rows wrap over several lines, only the total can be checked. */
function checkShape({ file, columns, rows }: Header, body: readonly Line[], counts: readonly number[]): void {
  const refuse = (index: number, problem: string): InputError =>
    new InputError(`${file}, line ${at(body, index)[0]}: ${problem}`);
  const linesWith = (count: number): number => counts.filter((found) => found === count).length;
  const isLinePerRow = counts.length === rows || 2 * linesWith(columns) >= counts.length;
  const odd = counts.findIndex((count) => count !== columns);
  const isSwapped = counts.length === columns && linesWith(rows) === columns;
  if (odd >= 0 && (isLinePerRow || isSwapped)) {
    const isCutOff = odd === counts.length - 1 && at(counts, odd) < columns;
    const hint = isSwapped ? " Are ncols and nrows swapped?" : isCutOff ? " Was the file cut short?" : "";
    throw refuse(odd, `this row has ${counts[odd]} values, but ncols is ${columns}.${hint}`);
  }

  const wanted = `the ${rows} rows of ${columns} values that the header gives`;
  let total = 0;
  for (const [index, count] of counts.entries()) {
    total += count;
    if (total > columns * rows) throw refuse(index, `there is more here than ${wanted}.`);
  }
  if (total < columns * rows) {
    const found = isLinePerRow ? `row ${counts.length}` : `${total} values`;
    throw refuse(counts.length - 1, `the file ends after ${found}, short of ${wanted}.`);
  }
}

export function parseEsriGrid(text: string, file: string, coding: Coding = AS_STORED): EsriGrid {
  const lines = filledLines(text);
  const { header, body: after } = readHeader(lines, file);
  const body = after.filter(([, content]) => !isComment(content));
  if (body.length === 0) throw new InputError(`${file}, line ${lines.at(-1)?.[0]}: the file ends with no rain rates.`);

  // A header may claim any size, so limit the allocation by the text: each value takes at least two characters.
  const room = Math.min(header.columns * header.rows, Math.ceil(text.length / 2));
  const mmPerHour = new Float32Array(new SharedArrayBuffer(room * Float32Array.BYTES_PER_ELEMENT));
  const rates = new RateReader(header, coding);
  let [filled, lastWord, lastRate] = [0, "", 0];
  const counts = body.map(([line, content]) => {
    const words = content.match(VALUE[header.delimiter]) ?? [];
    for (const word of words) {
      // A grid is mostly runs of dry or missing cells, so a repeated value is parsed only once.
      if (word !== lastWord) [lastWord, lastRate] = [word, rates.read(word, line)];
      mmPerHour[filled++] = lastRate;
    }
    return words.length;
  });
  checkShape(header, body, counts);
  if (mmPerHour.every(Number.isNaN)) throw new InputError(`${file} holds nothing but missing data.`);
  return { ...header, mmPerHour, stored: rates, warnings: rates.warningsOf(mmPerHour) };
}

export async function readEsriGrid(file: string, coding?: Coding): Promise<EsriGrid> {
  return parseEsriGrid(await readGridText(file), file, coding);
}
