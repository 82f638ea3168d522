// The interface behind which each statistic stands. docs/statistics.md tells how to add one.
//
// The public types `Summary` and `Figure` are derived from the measures, so users' compilers read this file.
// What is tagged as internal is left out of the declarations, and so the engine's types stay out of their way.

import type { Column } from "../base/columns/column.js";
import type { RowOf } from "../base/columns/curves.js";
import type { Kernels } from "../engine/kernels.js";
import type { Series } from "../engine/pass.js";
import type { Outline } from "../engine/plan/facts.js";
import type { Scenario } from "../input/scenario/schema.js";
import type { Counting } from "./counting/counting.js";
import type { Room } from "./counting/layout.js";
import type { Totals } from "./counting/totals.js";
import type { MeasuredFigure } from "./estimators/figures.js";
import type { Band, LinkTime } from "./estimators/link-time.js";

/** A table of curves, which a run writes as an Arrow file. */
export interface CurveTable {
  /** The file's name without its ending. `leofade export --table` takes the same name. */
  readonly file: string;
  readonly columns: readonly Column[];
}

type CurveTables = Readonly<Record<string, CurveTable>>;

/** How a comparison treats one kind of figure. */
export interface StatisticInfo {
  readonly unit: string;
  /** Puts the figure in a comparison's printed table, under these words. A level needs a percentage. */
  readonly headlines?: readonly (readonly [words: string, percent?: number])[];
}

/** One statistic of a link: what it counts, and the figures that it makes of those counts. */
export interface Measure<
  Summary = Record<string, unknown>,
  Statistic extends string = string,
  Tables = CurveTables,
  Layout = unknown,
> {
  /** Its counts are stored under this name, so the name must never change. */
  readonly id: string;
  /** The keys that it gives a link's summary, each with a test of whether a stored value is of the right kind. */
  readonly summaryKeys: { readonly [Key in keyof Summary]-?: (stored: unknown) => boolean };
  /** Its kinds of figure, by their names in comparison.arrow. */
  readonly statistics: Readonly<Record<Statistic, StatisticInfo>>;
  readonly tables: Tables;
  /** Which series it counts: the main station's, or that of the station with the least rain at each sample. */
  readonly station: "main" | "best";
  /** True if only some scenarios have it. */
  readonly isOptional: boolean;
  /** @internal Whether a link has this statistic. */
  appliesTo(scenario: Scenario, link: number): boolean;
  /** @internal Takes room for one link's counts. What it returns is handed to `observer` and `read`. */
  layout(room: Room, context: LayoutContext): Layout;
  /** @internal Returns the function that counts one pass of the link. All work for each sample is a kernel's. */
  observer(layout: Layout, counting: Counting): (series: Series) => void;
  /** @internal Reads the link's totals, once the campaign is counted. */
  read(layout: Layout, context: ReadContext): Reading<Summary, NoInfer<Statistic>, NoInfer<Tables>>;
}

/** @internal */
export interface LayoutContext {
  readonly run: Outline;
  readonly link: number;
  /** Only for the sizes and rows that the kernels fix. */
  readonly kernels: Kernels;
}

/** @internal */
export interface ReadContext {
  readonly run: Outline;
  readonly link: number;
  readonly totals: Totals;
  readonly time: LinkTime;
}

/** The rows of a table, less the two columns that every table has. */
type OwnRows<Table> = Table extends CurveTable ? Omit<RowOf<Table["columns"]>, "link" | "conditional">[] : never;

/** @internal A link's statistic, in each of the forms that a run gives. Each is worked out only when it is asked for. */
export interface Reading<Summary = Record<string, unknown>, Statistic extends string = string, Tables = CurveTables> {
  summary(): Summary;
  /** Its keys in the summary of one band of elevation. */
  bandSummary?(band: Band): object;
  curves?(): { readonly [Name in keyof Tables]: OwnRows<Tables[Name]> };
  /** For a comparison. */
  figures?(): MeasuredFigure<Statistic>[];
}

type Defaulted = "statistics" | "tables" | "station" | "appliesTo";

/** @internal By default a measure counts the main station of every link, and has no curves and nothing to compare. */
export function defineMeasure<
  Summary,
  Layout,
  Statistic extends string = never,
  const Tables extends CurveTables = Record<never, never>,
>(
  measure: Omit<Measure<Summary, Statistic, Tables, Layout>, Defaulted | "isOptional"> &
    Partial<Pick<Measure<Summary, Statistic, Tables, Layout>, Defaulted>>,
): Measure<Summary, Statistic, Tables> {
  const defaults = { statistics: {}, tables: {}, station: "main", appliesTo: () => true };
  return { ...defaults, ...measure, isOptional: measure.appliesTo !== undefined } as Measure<
    Summary,
    Statistic,
    Tables
  >;
}
