// manifest.json, which says how a run was made and which files its folder holds.

import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { InputError } from "../../base/errors.js";
import { sixDigits } from "../../base/numerics/rounding.js";
import type { Facts } from "../../engine/plan/facts.js";
import { asPathError } from "../../input/files/file-errors.js";
import type { ResolvedScenario } from "../../input/scenario/resolve.js";
import type { Scenario } from "../../input/scenario/schema.js";
import { MEASURES } from "../../measures/list.js";
import type { Measure } from "../../measures/measure.js";
import type { NamedTable } from "../../measures/results/curves.js";
import { tablesOf } from "../../measures/results/curves.js";
import { packageVersion } from "../../package.js";
import type { RainField } from "../../physics/rain/field.js";
import { type Checksummed, checkManifest, DamagedFile } from "./checksums.js";
import { CURVE_FILES, ELEMENTS_FILE, fileOfTable, MANIFEST_FILE, PASSES_FILE } from "./layout.js";
import { writeJsonFile } from "./whole-file.js";

const PRODUCT = "leofade";
const FORMAT_VERSION = 1;

/** The fields that begin the manifest of a run or of a comparison. */
export interface Versioned extends Checksummed {
  formatVersion: number;
  /** False until every other file, apart from the report, is fully written. */
  complete: boolean;
  product: typeof PRODUCT;
  version: string;
}

/** What a run's folder holds, and how it was made. */
export interface Manifest extends Versioned {
  passes: number;
  passesPerPart: number;
  /** The number of files in samples/, or for a shard the number in all the shards together; 0 if the run wrote none. */
  sampleParts: number;
  /** Only in a shard's folder: the shard's number, from 0, and the number of shards. */
  shard?: { index: number; count: number };
  /** True only while `force` is removing this run's files. */
  beingReplaced?: boolean;
  /** The rain model's probability of a wet pass, and the figures of its fit. */
  rain: Record<string, number>;
  warnings: string[];
  /** With real satellites: the SHA-256 of elements.json, written as JSON with no spaces. */
  elementsSha256?: string;
  /** With radar rain: a SHA-256 of the grids' values as they were read, whatever the formatting of their files. */
  gridsSha256?: string;
  /** The scenario, with every default and the climate filled in. On the same input files, it gives the same output. */
  scenario: ResolvedScenario;
  /** @internal The ids of the measures that the run has. Absent up to version 1.0.0. */
  measures?: string[];
  /** @internal What the statistics and the report need from the plan. Absent up to version 1.0.0. */
  facts?: Facts;
}

/** The version fields of a new manifest, which is not yet complete. */
export function startingVersion(): Versioned {
  return { formatVersion: FORMAT_VERSION, complete: false, product: PRODUCT, version: packageVersion() };
}

/**
 * Sets a version's patch number to 0. Versions that differ only in that number simulate the same samples, so a later
 * one can resume an earlier one's run, and merge the shards of both.
 */
export function firstCompatibleVersion(version: string): string {
  return String(version).replace(/\.\d+$/, ".0");
}

/** Words to add to the advice to resume a run. They name the run's version, if this version cannot resume it. */
export function withItsVersion({ version }: Versioned): string {
  return firstCompatibleVersion(version) === firstCompatibleVersion(packageVersion()) ? "" : ` with leofade ${version}`;
}

/** Whether a run has tables of curves. Version 0.1 wrote format 1 without them. */
export function hasCurves({ version }: Manifest): boolean {
  return !String(version).startsWith("0.1.");
}

export function hasElements({ scenario }: { readonly scenario?: Scenario }): boolean {
  return scenario?.orbit?.type === "elements";
}

/** A stored run's manifest, or just the scenario of a run that is still to be made. */
type RunOrScenario = { readonly scenario?: Scenario; readonly version?: string; readonly measures?: readonly string[] };

/** Every run from version 0.2 on has these measures, where they apply. Up to 1.0.0, a manifest did not list them. */
export const FIRST_MEASURES: readonly string[] = [
  "levels",
  "slopes",
  "fades",
  "spectra",
  "budget",
  "diversity",
  "diversityBudget",
];

/** The measures that a run counted. Some may apply to none of its links. */
export function measuresOf({ version, measures }: RunOrScenario): Measure[] {
  if (version === undefined) return [...MEASURES];
  const ids = Array.isArray(measures) ? measures : FIRST_MEASURES;
  return MEASURES.filter(({ id }) => ids.includes(id));
}

/** The tables of curves that a run writes. */
export function curveTablesOf(run: RunOrScenario): NamedTable[] {
  // A folder that is only being cleared may have no scenario, or a damaged one.
  const links = Array.isArray(run.scenario?.links) ? run.scenario.links : [{}];
  const scenario = { ...run.scenario, links } as Scenario;
  return tablesOf(measuresOf(run).filter((measure) => links.some((_, link) => measure.appliesTo(scenario, link))));
}

/** The Arrow files of a run, apart from its samples. */
export function arrowFiles(run: RunOrScenario): string[] {
  return [PASSES_FILE, ...curveTablesOf(run).map(fileOfTable)];
}

/** The file names that leofade uses but that this run does not write. A file with such a name is the user's. */
export function unwrittenFiles(run: RunOrScenario): string[] {
  const written = arrowFiles(run);
  return [...(hasElements(run) ? [] : [ELEMENTS_FILE]), ...CURVE_FILES.filter((name) => !written.includes(name))];
}

/** The SHA-256 of a value's JSON, in hexadecimal. */
export function digestOf(value: unknown): string {
  return createHash("sha256").update(JSON.stringify(value)).digest("hex");
}

/** A comparison asks several times for each variant's digest, and its grids may hold gigabytes. */
const gridsDigests = new WeakMap<RainField, string>();

export function gridsDigest(field: RainField): string | undefined {
  if (field.kind !== "grids") return undefined;
  if (gridsDigests.has(field)) return gridsDigests.get(field);
  const hash = createHash("sha256");
  for (const { columns, rows, columnKm, rowKm, mmPerHour } of field.grids) {
    hash.update(JSON.stringify([columns, rows, sixDigits(columnKm), sixDigits(rowKm)])).update(mmPerHour);
  }
  const digest = hash.digest("hex");
  gridsDigests.set(field, digest);
  return digest;
}

export function writeManifest(folder: string, manifest: Manifest, durable = false): void {
  writeJsonFile(join(folder, MANIFEST_FILE), manifest, durable);
}

export async function readJsonFile(path: string): Promise<unknown> {
  const text = await readFile(path, "utf8").catch((error: unknown) => {
    throw asPathError(error, `Cannot read ${path}`);
  });
  try {
    return JSON.parse(text.replace(/^\uFEFF/, ""));
  } catch {
    throw new DamagedFile(path, "it is not valid JSON");
  }
}

export async function readVersionedFile<T extends Versioned>(path: string, kind: "run" | "comparison"): Promise<T> {
  const manifest = (await readJsonFile(path)) as Partial<T> | null;
  if (manifest?.product !== PRODUCT || typeof manifest.formatVersion !== "number") {
    throw new InputError(`${path} is not the manifest of a leofade ${kind}.`);
  }
  if (manifest.formatVersion > FORMAT_VERSION) {
    const found = `${path} has formatVersion ${manifest.formatVersion}, newer than this leofade's ${FORMAT_VERSION}`;
    throw new InputError(`${found}. Upgrade leofade to read it.`);
  }
  return manifest as T;
}

/** @throws InputError unless the folder holds a run in a format that we know. */
export function readManifest(folder: string): Promise<Manifest> {
  return readVersionedFile(join(folder, MANIFEST_FILE), "run");
}

/** Checks the fields that are used to find a run's rows. Without checksums, nothing else shows that they were changed. */
function isSound({ passes, passesPerPart, sampleParts, scenario }: Manifest): boolean {
  const areNamed = (items: unknown): boolean =>
    Array.isArray(items) && items.every((item) => typeof item?.name === "string");
  return (
    [passes, passesPerPart].every((count) => Number.isInteger(count) && count > 0) &&
    [0, Math.ceil(passes / passesPerPart)].includes(sampleParts) &&
    scenario?.campaign?.sampleRateHz > 0 &&
    Array.isArray(scenario.output?.columns) &&
    typeof scenario.orbit?.type === "string" &&
    areNamed(scenario.links) &&
    scenario.links.length > 0 &&
    areNamed(scenario.diversity ?? [])
  );
}

/** Refuses the manifest of a run or shard that is not marked as unfinished, and is damaged. */
export function checkRunManifest(folder: string, manifest: Manifest): void {
  if (manifest.complete === false) return;
  const path = join(folder, MANIFEST_FILE);
  checkManifest(path, manifest);
  if (manifest.complete === true && isSound(manifest)) return;
  throw new DamagedFile(path, "it does not give the run's passes and links");
}

export const WHY_INCOMPLETE = "it was stopped, it failed, or it is still going";

export function incomplete(folder: string, manifest: Versioned, kind: "run" | "comparison"): InputError {
  const version = withItsVersion(manifest);
  const [ofRun, ofComparison] = [
    `\`leofade run --resume\` finishes one${version}`,
    "`leofade compare --resume` finishes one",
  ];
  // Versions up to 1.0 could not resume a comparison.
  const advice = kind === "run" ? ofRun : version ? "Run it again with --force" : ofComparison;
  return new InputError(`The ${kind} in ${folder} is incomplete: ${WHY_INCOMPLETE}. ${advice}.`);
}

/** @throws InputError unless the folder holds a finished run or shard, whose manifest is sound. */
export async function readFinishedManifest(folder: string): Promise<Manifest> {
  const manifest = await readManifest(folder);
  checkRunManifest(folder, manifest);
  if (!manifest.complete) throw incomplete(folder, manifest, "run");
  return manifest;
}

/**
 * Makes a stored scenario mean today what it meant when it was run. Up to version 1.0, scintillation's fades were never
 * deepened. Checksums and `identityOf` are of the manifest as it was stored, and not of this.
 */
export function withTodaysKeys(manifest: Manifest): Manifest {
  const { scenario } = manifest;
  const turbulence = { ...scenario.turbulence, deepenFades: scenario.turbulence?.deepenFades ?? false };
  return { ...manifest, scenario: { ...scenario, turbulence } };
}
