// Checks an export's options against the run, and works out which of its rows are wanted.

import { join } from "node:path";
import { MAIN_STATION } from "../../base/columns/samples.js";
import { InputError } from "../../base/errors.js";
import { describe, nearest } from "../../base/suggest.js";
import type { Summary } from "../../measures/results/summary.js";
import type { StoredFile } from "../../run/store/checksums.js";
import {
  checkComparisonManifest,
  comparisonTable,
  isComparisonFolder,
  readComparisonManifest,
} from "../../run/store/comparison-folder.js";
import { variantFolder } from "../../run/store/layout.js";
import { arrowFiles, hasCurves, type Manifest } from "../../run/store/manifest.js";
import { openRun, type Run } from "../../run/store/open-run.js";
import { runFile } from "../../run/store/run-file.js";
import { type ExportOptions, isTrace, type TableName } from "./options.js";

export interface Selection {
  readonly folder: string;
  /** For a comparison's table, this and the names below are of the first variant. */
  readonly manifest: Manifest;
  /** The names of all the run's links. */
  readonly linkNames: readonly string[];
  /** The weather in the summary. It is `rain` if the user supplied the rain, whatever `campaign.weather` says. */
  readonly weather: Summary["weather"];
  readonly table: TableName;
  /** The table's file, unless it is the samples. */
  readonly tableFile: StoredFile;
  /** undefined for every pass. */
  readonly pass: number | undefined;
  /** undefined for every link. */
  readonly link: number | undefined;
  /** The names of all the run's stations, the main one first. */
  readonly stationNames: readonly string[];
  /** undefined for every station. */
  readonly station: number | undefined;
}

function checkFlags({ format, pass, link, station, forwardDownlink }: ExportOptions, table: TableName): void {
  if (forwardDownlink && format !== "sns3") throw new InputError("--forward-downlink is only for --format sns3.");
  if (table === "samples") return;
  if (isTrace(format)) {
    throw new InputError(`A trace is made from the samples. --table ${table} needs --format parquet or csv.`);
  }
  if (station !== undefined) throw new InputError("Only the samples have rows for each station. Leave out --station.");
  if (table === "passes" && link !== undefined) {
    throw new InputError("The table of passes is the same for every link. Leave out --link.");
  }
  if (table !== "passes" && pass !== undefined) {
    throw new InputError(`The ${table} table is a statistic of all the passes. Leave out --pass.`);
  }
}

/** The run that gives an export its links and stations, and the file of its table. A comparison's are its first variant's. */
async function openTable(folder: string, table: TableName): Promise<{ run: Run; tableFile: StoredFile }> {
  if (!isComparisonFolder(folder)) {
    const run = await openRun(folder);
    checkTable(folder, run.manifest, table);
    return { run, tableFile: runFile(folder, run.manifest, `${table}.arrow`) };
  }
  const first = join(folder, variantFolder(0));
  if (table !== "comparison") {
    const advice = `Export one of its variants, such as ${first}, or its own table as parquet or csv`;
    throw new InputError(`${folder} holds a comparison, which has no ${table} of its own. ${advice}.`);
  }
  const manifest = await readComparisonManifest(folder);
  checkComparisonManifest(folder, manifest);
  return { run: await openRun(first), tableFile: comparisonTable(folder, manifest) };
}

function checkTable(folder: string, manifest: Manifest, table: TableName): void {
  if (table === "comparison")
    throw new InputError(`${folder} holds a run, and not a comparison. Choose another --table.`);
  if (table === "samples" && manifest.sampleParts === 0) {
    const remedy = "Run it again without --no-samples (a comparison needs --samples), or choose another --table.";
    throw new InputError(`The run in ${folder} was made without samples. ${remedy}`);
  }
  if (table !== "samples" && table !== "passes" && !hasCurves(manifest)) {
    throw new InputError(`The run in ${folder} was made by leofade 0.1, which kept no curves. Run it again for them.`);
  }
  if (table === "samples" || arrowFiles(manifest).includes(`${table}.arrow`)) return;
  const cause = table === "diversity" ? "has only one station, and so" : "did not count that statistic, and so has";
  throw new InputError(`The run in ${folder} ${cause} no table of ${table}.`);
}

function findNamed(folder: string, kind: "link" | "station", names: readonly string[], name: string): number {
  if (names.includes(name)) return names.indexOf(name);
  if (kind === "station" && /^\d+$/.test(name) && Number(name) < names.length) return Number(name);
  const near = nearest(name, names);
  const hint = near === undefined ? "" : ` Did you mean ${JSON.stringify(near)}?`;
  const listed = names.map((each) => JSON.stringify(each)).join(", ");
  throw new InputError(
    `The run in ${folder} has no ${kind} named ${describe(name)}.${hint} Its ${kind}s are: ${listed}.`,
  );
}

export async function select(folder: string, options: ExportOptions): Promise<Selection> {
  const { pass, format, table = isComparisonFolder(folder) && !isTrace(format) ? "comparison" : "samples" } = options;
  checkFlags(options, table);
  const { run, tableFile } = await openTable(folder, table);
  const { manifest, summary } = run;
  if (pass !== undefined && pass >= manifest.passes) {
    const range = manifest.passes === 1 ? "Its only pass is 0" : `Its passes are 0 to ${manifest.passes - 1}`;
    throw new InputError(`The run in ${folder} has no pass ${pass}. ${range}.`);
  }
  const linkNames = manifest.scenario.links.map(({ name }) => name);
  const unnamed = isTrace(format) ? 0 : undefined;
  const link = options.link === undefined ? unnamed : findNamed(folder, "link", linkNames, options.link);
  const stationNames = [MAIN_STATION, ...(manifest.scenario.diversity ?? []).map(({ name }) => name)];
  const station = options.station === undefined ? unnamed : findNamed(folder, "station", stationNames, options.station);
  return { folder, manifest, linkNames, weather: summary.weather, table, tableFile, pass, link, stationNames, station };
}
