import { writeFileSync } from "node:fs";

export interface GridLayout {
  readonly columns: number;
  readonly rows: number;
  /** The header's lines after ncols and nrows. */
  readonly header?: string;
}

/** An ESRI ASCII grid, by default of 1 km cells with -1 for missing data. Row 0 is north. */
export function gridText(
  { columns, rows, header = "xllcorner 0\nyllcorner 0\ncellsize 1000\nNODATA_value -1" }: GridLayout,
  rateAt: (column: number, row: number) => number,
): string {
  const lines = Array.from({ length: rows }, (_, row) =>
    Array.from({ length: columns }, (_, column) => Number(rateAt(column, row).toPrecision(6))).join(" "),
  );
  return `ncols ${columns}\nnrows ${rows}\n${header}\n${lines.join("\n")}\n`;
}

/** Returns the path. */
export function writeGrid(path: string, ...grid: Parameters<typeof gridText>): string {
  writeFileSync(path, gridText(...grid));
  return path;
}

/** Made-up showers of up to 60 mm/h, a few cells wide, with dry ground between them. */
export function showers(column: number, row: number): number {
  const waves = Math.sin(0.7 * column + 2 * Math.sin(0.23 * row)) * Math.cos(0.5 * row + Math.sin(0.31 * column));
  return waves > 0.1 ? 60 * waves ** 3 : 0;
}
