/** Lines of columns two spaces apart. The first `textColumns` align left; the others align right. */
export function formatTable(rows: readonly (readonly string[])[], textColumns = 1): string {
  const widthOf = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  const pad = (cell: string, column: number): string =>
    column < textColumns ? cell.padEnd(widthOf(column)) : cell.padStart(widthOf(column));
  return rows.map((row) => row.map(pad).join("  ").trimEnd()).join("\n");
}
