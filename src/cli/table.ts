import stringWidth from "fast-string-width";
import type { TextTable } from "../output/text/tables.js";

/** On a terminal, where 東京 takes four columns. Plain cells, which may be millions, take the quick way. */
export const widthOf = (cell: string): number => (/^[ -ÿ]*$/.test(cell) ? cell.length : stringWidth(cell));

export function padded(cell: string, width: number, alignsLeft: boolean): string {
  const spaces = " ".repeat(Math.max(width - widthOf(cell), 0));
  return alignsLeft ? cell + spaces : spaces + cell;
}

/** Lines of columns two spaces apart. The first `textColumns` align left; the others align right. */
export function formatTable(rows: readonly (readonly string[])[], textColumns = 1): string {
  const widths: number[] = [];
  for (const row of rows) for (const [i, cell] of row.entries()) widths[i] = Math.max(widths[i] ?? 0, widthOf(cell));
  const pad = (cell: string, i: number): string => padded(cell, widths[i] ?? 0, i < textColumns);
  return rows.map((row) => row.map(pad).join("  ").trimEnd()).join("\n");
}

/** Each row, after a cell that names its group in the group's first row. */
export function rowsUnderNames({ groups }: TextTable): string[][] {
  return groups.flatMap(({ name = "", rows }) => rows.map((row, i) => [i === 0 ? name : "", ...row]));
}
