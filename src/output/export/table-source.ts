// The selected rows of the table of passes, a table of curves, or a comparison's table.

import type { Column, RowSlice } from "../../base/columns/column.js";
import { at } from "../../base/numerics/arrays.js";
import type { StoredFile } from "../../run/store/checksums.js";
import { notAsWritten, pickRows, readColumns, readRows } from "./rows.js";
import type { Selection } from "./selection.js";
import type { Chunk, Source } from "./source.js";

async function* tableChunks(
  file: StoredFile,
  columns: readonly Column[],
  { table, pass, link }: Selection,
): AsyncGenerator<Chunk, void> {
  const [name, wanted] = table === "passes" ? ["pass", pass] : ["link", link];
  const key = columns.findIndex((column) => column.name === name);
  if (key < 0) throw notAsWritten(file.path, `it has no column ${name}`);
  for await (const rows of readRows(file, columns)) {
    const keys = at(rows.arrays, key);
    const slices: RowSlice[] = wanted === undefined ? [{ start: 0, count: rows.count }] : [];
    for (let start = 0; wanted !== undefined && start < rows.count; start++) {
      if (keys[start] === wanted) slices.push({ start, count: 1 });
    }
    if (slices.length > 0) yield { ...pickRows(rows, slices), stretches: [] };
  }
}

export async function tableSource(selection: Selection): Promise<Source> {
  const file = selection.tableFile;
  const columns = await readColumns(file);
  const keyColumns = columns.filter(({ name }) => name === "pass" || name === "link");
  let rowCount = 0;
  for await (const { count } of tableChunks(file, keyColumns, selection)) rowCount += count;
  return { columns, rowCount, chunks: tableChunks(file, columns, selection) };
}
