// The options of an export. Every command loads this file, so it must not import apache-arrow.

import { tablesOf } from "../../measures/results/curves.js";

export const FORMATS = ["parquet", "csv", "opensand", "sns3"] as const;

/** The tables that can be exported. Apart from "samples", each is the name of an Arrow file, without its extension. */
export const TABLES: readonly string[] = ["samples", "passes", ...tablesOf().map(({ file }) => file), "comparison"];

export type Format = (typeof FORMATS)[number];
export type TableName = (typeof TABLES)[number];

export interface ExportOptions {
  readonly format: Format;
  readonly out: string;
  /** By default a run's samples, or a comparison's table. */
  readonly table?: TableName;
  readonly pass?: number;
  /** A link's name. */
  readonly link?: string;
  /** A station's number or name. */
  readonly station?: string;
  readonly forwardDownlink?: boolean;
  readonly force?: boolean;
}

/** Whether a format is a channel trace for a network emulator or simulator, and not a table. */
export function isTrace(format: Format): boolean {
  return format === "opensand" || format === "sns3";
}
