// Reads the selected samples. Rows are identified by counting, as output.columns may omit `pass`, `station` and `link`.

import type { Column, RowSlice } from "../../base/columns/column.js";
import { InputError } from "../../base/errors.js";
import { sum } from "../../base/numerics/arrays.js";
import { PASSES_FILE } from "../../run/store/layout.js";
import { checkArrowFile } from "../../run/store/read-record-batches.js";
import { type Part, selectedParts } from "./part-passes.js";
import { notAsWritten, pickRows, readColumns, readRows } from "./rows.js";
import type { Selection } from "./selection.js";
import type { Chunk, PassInfo, Source, Stretch } from "./source.js";

const OTHER_ROWS = `its rows are not those of the passes in ${PASSES_FILE}`;

function isSelected({ index }: PassInfo, { pass = index }: Selection): boolean {
  return pass === index;
}

/** Yields the selected rows of one part. `stored` are the file's columns, and `kept` are those to export. */
async function* partChunks(
  { file, passes }: Part,
  stored: readonly Column[],
  kept: readonly Column[],
  selection: Selection,
): AsyncGenerator<Chunk, void> {
  const links = selection.linkNames.length;
  const seriesInPass = links * selection.stationNames.length;
  // A series is the samples of one pass, on one link, at one station.
  let series = 0;
  let samplesDone = 0;
  for await (const { count: rowCount, arrays } of readRows(file, stored)) {
    const named = new Map(stored.map(({ name }, i) => [name, arrays[i]]));
    const isAt = (row: number, key: string, value: number): boolean => (named.get(key)?.[row] ?? value) === value;
    const stretches: (Stretch & RowSlice)[] = [];
    for (let start = 0; start < rowCount; ) {
      const pass = passes[Math.floor(series / seriesInPass)];
      const [station, link] = [Math.floor((series % seriesInPass) / links), series % links];
      if (!pass || !isAt(start, "pass", pass.index) || !isAt(start, "station", station) || !isAt(start, "link", link)) {
        throw notAsWritten(file.path, OTHER_ROWS);
      }
      const count = Math.min(pass.samples - samplesDone, rowCount - start);
      const isWanted = (selection.link ?? link) === link && (selection.station ?? station) === station;
      if (isWanted && isSelected(pass, selection)) stretches.push({ pass, start, count });
      start += count;
      samplesDone = (samplesDone + count) % pass.samples;
      if (samplesDone === 0) series++;
    }
    if (stretches.length === 0) continue;
    const rows = { count: rowCount, arrays: arrays.filter((_, i) => kept.includes(stored[i] as Column)) };
    yield { ...pickRows(rows, stretches), stretches };
  }
  if (series < passes.length * seriesInPass) throw notAsWritten(file.path, OTHER_ROWS);
}

/** The selected samples, as a Source. If `only` is given, the source has just that column. */
export async function sampleSource(selection: Selection, only?: string): Promise<Source> {
  const links = selection.link === undefined ? selection.linkNames.length : 1;
  const stations = selection.station === undefined ? selection.stationNames.length : 1;
  let stored: readonly Column[] = [];
  let rowCount = 0;
  for await (const { file, passes } of selectedParts(selection)) {
    // Check every part first, so that a missing one is reported now and not an hour into the export.
    await checkArrowFile(file.path);
    if (stored.length === 0) stored = await readColumns(file);
    rowCount +=
      links * stations * sum(passes.filter((pass) => isSelected(pass, selection)).map(({ samples }) => samples));
  }
  const columns = stored.filter(({ name }) => name === (only ?? name));
  if (columns.length === 0) {
    throw new InputError(
      `The samples in ${selection.folder} have no ${only}, which this format needs. Add it to output.columns, and run again.`,
    );
  }
  async function* chunks(): AsyncGenerator<Chunk, void> {
    for await (const part of selectedParts(selection)) yield* partChunks(part, stored, columns, selection);
  }
  return { columns, rowCount, chunks: chunks() };
}
