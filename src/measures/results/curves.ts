// The tables of curves, as the measures declare them.

import type { RowOf } from "../../base/columns/curves.js";
import type { ListedMeasure } from "../list.js";
import { MEASURES } from "../list.js";
import type { CurveTable, Measure } from "../measure.js";
import type { AllOf } from "./summary.js";

type Tables = AllOf<ListedMeasure["tables"]>;

export type CurveName = keyof Tables;

export type CurveRow<Name extends CurveName> = RowOf<Tables[Name]["columns"]>;

/** A table that a run does not have is empty. */
export type Curves = { readonly [Name in CurveName]: readonly CurveRow<Name>[] };

export interface NamedTable extends CurveTable {
  readonly name: CurveName;
}

export function tablesOf(measures: readonly Measure[] = MEASURES): NamedTable[] {
  return measures.flatMap(({ tables }) =>
    Object.entries(tables).map(([name, table]) => ({ ...table, name: name as CurveName })),
  );
}

/** Gathers the rows of every table. */
export function curvesFrom(rowsOf: (name: CurveName) => readonly object[]): Curves {
  return Object.fromEntries(tablesOf().map(({ name }) => [name, rowsOf(name)])) as Curves;
}
