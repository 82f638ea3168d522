import stringWidth from "fast-string-width";
import { escapeControls } from "../base/suggest.js";
import type { TextTable } from "../output/text/tables.js";

/** Printable Latin-1, the usual case, which needs no escapes and takes one column for each character. */
const PLAIN = /^[ -~\xa0-ÿ]*$/;

/** A cell as it is printed. It is escaped before it is measured, and a tab or line feed would break its row too. */
const shown = (cell: string): string =>
  PLAIN.test(cell) ? cell : escapeControls(cell).replaceAll("\t", "\\t").replaceAll("\n", "\\n");

/** A cell's width on a terminal, where 東京 takes four columns. */
export const widthOf = (cell: string): number => (PLAIN.test(cell) ? cell.length : stringWidth(shown(cell)));

export function padded(cell: string, width: number, alignsLeft: boolean): string {
  const spaces = " ".repeat(Math.max(width - widthOf(cell), 0));
  return alignsLeft ? shown(cell) + spaces : spaces + shown(cell);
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
