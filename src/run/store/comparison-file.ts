// Writes and reads comparison.arrow, the table of a comparison's figures. Importing this module loads apache-arrow.

import { join } from "node:path";
import { FIGURE_COLUMNS, keyColumn, VARIANT_COLUMNS } from "../../base/columns/comparison.js";
import { flowText } from "../../input/scenario/yaml.js";
import type { ComparedVariant } from "../../measures/results/comparison.js";
import { type Figure, unitOf } from "../../measures/results/comparison.js";
import { DamagedFile } from "./checksums.js";
import { type ComparisonManifest, comparisonTable } from "./comparison-folder.js";
import { COMPARISON_TABLE_FILE } from "./layout.js";
import { readTable, writeTable } from "./table-file.js";

/** Returns the file's checksum. */
export function writeComparison(folder: string, keys: readonly string[], variants: readonly ComparedVariant[]): string {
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
  return writeTable(join(folder, COMPARISON_TABLE_FILE), [...VARIANT_COLUMNS, ...keyColumns, ...FIGURE_COLUMNS], rows);
}

/** Each variant's figures. */
export async function readFigures(folder: string, manifest: ComparisonManifest): Promise<Figure[][]> {
  const file = comparisonTable(folder, manifest);
  const figures = manifest.variants.map((): Figure[] => []);
  for (const row of await readTable(file, [...VARIANT_COLUMNS, ...FIGURE_COLUMNS])) {
    const { link, statistic, percent, margin_db: marginDb, value, low, high, difference } = row;
    const { difference_low: differenceLow, difference_high: differenceHigh } = row;
    const figure = { link, statistic, percent, marginDb, value, low, high, difference, differenceLow, differenceHigh };
    const ofVariant = figures[row.variant as number];
    if (!ofVariant)
      throw new DamagedFile(file.path, `it has a variant ${row.variant}, which its manifest does not list`);
    ofVariant.push(figure as Figure);
  }
  return figures;
}
