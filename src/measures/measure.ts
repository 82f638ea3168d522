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
import type { Allocator } from "./counting/layout.js";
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
  /** The measure's counts are stored under this name, so it must never change. */
  readonly id: string;
  /** The keys that the measure adds to a link's summary, each with a test that a stored value is of the right kind. */
  readonly summaryKeys: { readonly [Key in keyof Summary]-?: (stored: unknown) => boolean };
  /** The measure's kinds of figure, by their names in comparison.arrow. */
  readonly statistics: Readonly<Record<Statistic, StatisticInfo>>;
  readonly tables: Tables;
  /** Which series the measure counts: the main station's, or the best station's (the least rain at each sample). */
  readonly station: "main" | "best";
  /** True if only some scenarios have this measure. */
  readonly isOptional: boolean;
  /** @internal Whether a link has this statistic. */
  appliesTo(scenario: Scenario, link: number): boolean;
  /** @internal Allocates one link's histograms and sums. The result is passed to `observer` and `read`. */
  layout(allocate: Allocator, context: LayoutContext): Layout;
  /** @internal Returns the function that counts one series of the link. Kernels do all the per-sample work. */
  observer(layout: Layout, counting: Counting): (series: Series) => void;
  /** @internal Reads the link's totals, once the campaign is counted. */
  read(layout: Layout, context: ReadContext): Reading<Summary, NoInfer<Statistic>, NoInfer<Tables>>;
}

/** @internal */
export interface LayoutContext {
  readonly run: Outline;
  readonly link: number;
  /** Used only to read the kernels' constants, such as numbers of bins and rows. */
  readonly kernels: Kernels;
}

/** @internal */
export interface ReadContext {
  readonly run: Outline;
  readonly link: number;
  readonly totals: Totals;
  readonly time: LinkTime;
}

/** The rows of a table, without the two columns that every table has. */
type OwnRows<Table> = Table extends CurveTable ? Omit<RowOf<Table["columns"]>, "link" | "conditional">[] : never;

/** @internal A link's statistic, in each of the forms that a run gives. Each form is computed only on request. */
export interface Reading<Summary = Record<string, unknown>, Statistic extends string = string, Tables = CurveTables> {
  summary(): Summary;
  /** The measure's keys in the summary of one elevation band. */
  bandSummary?(band: Band): object;
  curves?(): { readonly [Name in keyof Tables]: OwnRows<Tables[Name]> };
  /** The figures that a comparison sets side by side. */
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
