// Columns and types that the tables of curves share. Each measure lists the columns of its own table.

import { type Column, column } from "./column.js";

/** A column that is null where too few passes reached the figure. */
export const figureColumn = <const Name extends string>(name: Name, unit: string, description: string) =>
  ({
    ...column(name, "float64", unit, `${description}; null where too few passes reached it`),
    nullable: true,
  }) as const;

/** A figure's column, followed by the columns of its 95 % interval. */
export function withInterval<const Stem extends string, const Ending extends string>(
  stem: Stem,
  ending: Ending,
  unit: string,
  description: string,
) {
  return [
    figureColumn(`${stem}_${ending}`, unit, description),
    figureColumn(`${stem}_low_${ending}`, unit, "Low end of its 95 % interval"),
    figureColumn(`${stem}_high_${ending}`, unit, "High end of its 95 % interval"),
  ] as const;
}

export const CONDITIONAL = column(
  "conditional",
  "bool",
  "1",
  "True if the statistic is of wet passes alone or of dry passes alone, and not of the average year",
);

type ValueOf<C extends Column> = C["type"] extends "bool"
  ? boolean
  : C extends { nullable: true }
    ? number | null
    : number;

/** One row of a table with these columns. */
export type RowOf<Columns extends readonly Column[]> = { readonly [C in Columns[number] as C["name"]]: ValueOf<C> };

export function rowsOfLink<Row extends { link: number }>(rows: readonly Row[], link: number): Row[] {
  return rows.filter((row) => row.link === link);
}
