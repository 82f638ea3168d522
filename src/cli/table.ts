import stringWidth from "fast-string-width";
import type { TextTable } from "../output/text/tables.js";

/** A cell's width on a terminal, where 東京 takes four columns. Latin-1 text, the usual case, has a fast path. */
export const widthOf = (cell: string): number => (/^[ -ÿ]*$/.test(cell) ? cell.length : stringWidth(cell));

export function padded(cell: string, width: number, alignsLeft: boolean): string {
  const spaces = " ".repeat(Math.max(width - widthOf(cell), 0));
  return alignsLeft ? cell + spaces : spaces + cell;
}

/** Lays out rows with two spaces between columns. The first `textColumns` align left; the others align right. */
export function formatTable(rows: readonly (readonly string[])[], textColumns = 1): string {
  const widths: number[] = [];
  for (const row of rows) for (const [i, cell] of row.entries()) widths[i] = Math.max(widths[i] ?? 0, widthOf(cell));
  const pad = (cell: string, i: number): string => padded(cell, widths[i] ?? 0, i < textColumns);
  return rows.map((row) => row.map(pad).join("  ").trimEnd()).join("\n");
}

/** The table's rows with one more cell in front, which holds the group's name in the first row of each group. */
export function rowsUnderNames({ groups }: TextTable): string[][] {
  return groups.flatMap(({ name = "", rows }) => rows.map((row, i) => [i === 0 ? name : "", ...row]));
}
