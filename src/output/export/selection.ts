// Checks an export's options against the run, and works out which of its rows are wanted.

import { existsSync } from "node:fs";
import { join } from "node:path";
import { MAIN_STATION } from "../../base/columns/samples.js";
import { InputError } from "../../base/errors.js";
import { describe, nearest } from "../../base/suggest.js";
import type { Summary } from "../../measures/results/summary.js";
import { COMPARISON_FILE, MANIFEST_FILE, variantFolder } from "../../run/store/layout.js";
import { arrowFiles, hasCurves, type Manifest } from "../../run/store/manifest.js";
import { openRun, type Run } from "../../run/store/open-run.js";
import { type ExportOptions, isTrace, type TableName } from "./options.js";

export interface Selection {
  readonly folder: string;
  readonly manifest: Manifest;
  /** The names of all the run's links. */
  readonly linkNames: readonly string[];
  /** The weather in the summary. It is `rain` if the user supplied the rain, whatever `campaign.weather` says. */
  readonly weather: Summary["weather"];
  readonly table: TableName;
  /** undefined for every pass. */
  readonly pass: number | undefined;
  /** undefined for every link. */
  readonly link: number | undefined;
  /** The names of all the run's stations, the main one first. */
  readonly stationNames: readonly string[];
  /** undefined for every station. */
  readonly station: number | undefined;
}

function checkFlags({ format, table, pass, link, station, forwardDownlink }: ExportOptions): void {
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

/** Checks the manifest's fields that are used to find rows, because the file may have been edited. */
function isSound({ passes, passesPerPart, sampleParts, scenario }: Manifest): boolean {
  return (
    [passes, passesPerPart].every((count) => Number.isInteger(count) && count > 0) &&
    [0, Math.ceil(passes / passesPerPart)].includes(sampleParts) &&
    scenario?.campaign?.sampleRateHz > 0 &&
    Array.isArray(scenario.links) &&
    scenario.links.length > 0 &&
    scenario.links.every((link) => typeof link?.name === "string") &&
    (scenario.diversity === undefined ||
      (Array.isArray(scenario.diversity) && scenario.diversity.every((station) => typeof station?.name === "string")))
  );
}

async function readRun(folder: string): Promise<Run> {
  const path = join(folder, MANIFEST_FILE);
  if (existsSync(join(folder, COMPARISON_FILE)) && !existsSync(path)) {
    const example = join(folder, variantFolder(0));
    throw new InputError(`${folder} holds a comparison. Export one of its variants, such as ${example}.`);
  }
  const run = await openRun(folder);
  if (!isSound(run.manifest)) throw new InputError(`${path} is damaged: it does not give the run's passes and links.`);
  return run;
}

function checkTable(folder: string, manifest: Manifest, table: TableName): void {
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
  checkFlags(options);
  const { manifest, summary } = await readRun(folder);
  const { table, pass, format } = options;
  checkTable(folder, manifest, table);
  if (pass !== undefined && pass >= manifest.passes) {
    const range = manifest.passes === 1 ? "Its only pass is 0" : `Its passes are 0 to ${manifest.passes - 1}`;
    throw new InputError(`The run in ${folder} has no pass ${pass}. ${range}.`);
  }
  const linkNames = manifest.scenario.links.map(({ name }) => name);
  const unnamed = isTrace(format) ? 0 : undefined;
  const link = options.link === undefined ? unnamed : findNamed(folder, "link", linkNames, options.link);
  const stationNames = [MAIN_STATION, ...(manifest.scenario.diversity ?? []).map(({ name }) => name)];
  const station = options.station === undefined ? unnamed : findNamed(folder, "station", stationNames, options.station);
  return { folder, manifest, linkNames, weather: summary?.weather, table, pass, link, stationNames, station };
}
