// Writes and reads comparison.arrow, the table of a comparison's figures. Importing this module loads apache-arrow.

import { join } from "node:path";
import { FIGURE_COLUMNS, keyColumn, VARIANT_COLUMNS } from "../../base/columns/comparison.js";
import { flowText } from "../../input/scenario/yaml.js";
import type { ComparedVariant } from "../../measures/results/comparison.js";
import { type Figure, unitOf } from "../../measures/results/comparison.js";
import { COMPARISON_TABLE_FILE } from "./layout.js";
import { readTable, writeTable } from "./table-file.js";

export function writeComparison(folder: string, keys: readonly string[], variants: readonly ComparedVariant[]): void {
  const keyColumns = keys.map((key) =>
    keyColumn(
      key,
      variants.every(({ values }) => typeof values[key] === "number"),
    ),
  );
  const rows = variants.flatMap(({ name, values, paired, figures, summary }, variant) => {
    const settings = Object.fromEntries(
      keyColumns.map(({ name: key, type }) => {
        const value = values[key];
        return [key, typeof value === "string" || type === "float64" ? (value as string | number) : flowText(value)];
      }),
    );
    return figures.map(({ marginDb, differenceLow, differenceHigh, ...figure }) => ({
      variant,
      name,
      ...settings,
      ...figure,
      unit: unitOf(figure.statistic),
      margin_db: marginDb,
      difference_low: differenceLow,
      difference_high: differenceHigh,
      paired,
      conditional: summary.conditional,
    }));
  });
  writeTable(join(folder, COMPARISON_TABLE_FILE), [...VARIANT_COLUMNS, ...keyColumns, ...FIGURE_COLUMNS], rows);
}

export async function readFigures(folder: string): Promise<(Figure & { variant: number })[]> {
  const rows = await readTable(join(folder, COMPARISON_TABLE_FILE), [...VARIANT_COLUMNS, ...FIGURE_COLUMNS]);
  return rows.map((row) => ({
    ...row,
    marginDb: row.margin_db,
    differenceLow: row.difference_low,
    differenceHigh: row.difference_high,
  })) as unknown as (Figure & { variant: number })[];
}
