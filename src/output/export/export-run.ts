// Runs one export: selects rows from a run's folder, encodes them in the chosen format, and writes the file.

import { at } from "../../base/numerics/arrays.js";
import { opensandBytes } from "./opensand.js";
import { type ExportOptions, isTrace } from "./options.js";
import { sampleSource } from "./sample-source.js";
import { type Selection, select } from "./selection.js";
import { sns3Bytes } from "./sns3.js";
import type { Bytes, Chunk, Source } from "./source.js";
import { tableSource } from "./table-source.js";
import { findTarget } from "./target.js";
import { writeWhole } from "./write-whole.js";

export interface ExportWatch {
  readonly signal?: AbortSignal;
  /** Called once the checks have passed and the file is open. */
  readonly onWarnings?: (warnings: readonly string[]) => void;
  readonly onProgress?: (rowsDone: number, rows: number) => void;
}

export interface Exported {
  /** The number of rows taken from the run. An OpenSAND trace has one line per second, not one per row. */
  readonly rows: number;
  readonly bytes: number;
  /** The link's name, if the export is of a single link. */
  readonly link: string | undefined;
}

async function bytesOf(source: Source, selection: Selection, options: ExportOptions): Promise<Bytes> {
  switch (options.format) {
    case "parquet":
      return (await import("./parquet.js")).parquetBytes(source, selection);
    case "csv":
      return (await import("./csv.js")).csvBytes(source, selection);
    case "opensand":
      return opensandBytes(source, selection);
    case "sns3":
      return sns3Bytes(source, selection, options.forwardDownlink);
  }
}

function warningsOf({ columns }: Source, { weather, table, pass }: Selection, { format }: ExportOptions): string[] {
  if (weather !== "weighted" || table !== "samples" || pass !== undefined) return [];
  if (columns.some(({ name }) => name === "weight")) return [];
  const remedy = isTrace(format)
    ? "For a trace of the average year, run with campaign.weather: natural."
    : "Take each pass's weight from --table passes.";
  return [`This run is weighted and the export has no weights, so it over-represents rain. ${remedy}`];
}

/**
 * Exports a table of the run in `folder`. A failure leaves no file behind.
 * @throws InputError if the run, the options or the output path are unusable.
 */
export async function exportRun(folder: string, options: ExportOptions, watch: ExportWatch = {}): Promise<Exported> {
  const selection = await select(folder, options);
  const path = await findTarget(options, selection);
  const source = await (selection.table === "samples"
    ? sampleSource(selection, isTrace(options.format) ? "attenuation_db" : undefined)
    : tableSource(selection));

  async function* watched(): AsyncGenerator<Chunk, void> {
    watch.onWarnings?.(warningsOf(source, selection, options));
    let rowsDone = 0;
    for await (const chunk of source.chunks) {
      watch.signal?.throwIfAborted();
      watch.onProgress?.(rowsDone, source.rowCount);
      yield chunk;
      rowsDone += chunk.count;
    }
  }

  const pieces = await bytesOf({ ...source, chunks: watched() }, selection, options);
  const bytes = await writeWhole(path, pieces, options, watch.signal);
  const { link, linkNames } = selection;
  return { rows: source.rowCount, bytes, link: link === undefined ? undefined : at(linkNames, link) };
}
