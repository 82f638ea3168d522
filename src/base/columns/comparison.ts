// The columns of comparison.arrow. Their names and types are part of format 1.

import { type Column, column } from "./column.js";
import { CONDITIONAL } from "./curves.js";
import { LINK } from "./samples.js";

const nullable = <C extends Column>(one: C) => ({ ...one, nullable: true }) as const;

const figure = <const Name extends string>(name: Name, description: string) =>
  nullable(column(name, "float64", "as in the column unit", `${description}; null where too few passes reached it`));

export const VARIANT_COLUMNS = [
  column("variant", "uint32", "1", "Number of the variant, from 0"),
  column("name", "utf8", "1", "Its varied keys and their values"),
] as const;

/** The columns that come after `VARIANT_COLUMNS` and one column for each varied key. */
export const FIGURE_COLUMNS = [
  LINK,
  column("statistic", "utf8", "1", "What the row is of, such as attenuation_db or outage_percent"),
  column("unit", "utf8", "1", "Of the value, the difference and their intervals"),
  nullable(column("percent", "float64", "%", "Share of the time for which a level or slope is passed; else null")),
  nullable(column("margin_db", "float64", "dB", "An outage's margin; null for any other statistic")),
  figure("value", "The variant's own figure"),
  figure("low", "Low end of its 95 % interval"),
  figure("high", "High end of its 95 % interval"),
  figure("difference", "The figure less that of variant 0"),
  figure("difference_low", "Low end of the difference's 95 % interval"),
  figure("difference_high", "High end of the difference's 95 % interval"),
  column("paired", "bool", "1", "True if the variant has the passes of variant 0, and the interval is a paired one"),
  CONDITIONAL,
] as const;

export function keyColumn(key: string, isNumber: boolean): Column {
  return column(key, isNumber ? "float64" : "utf8", "as in the scenario", "The value of this varied key");
}
