import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { InputError } from "../../base/errors.js";
import { sixDigits } from "../../base/numerics/rounding.js";
import { asPathError } from "../../input/files/file-errors.js";
import type { ResolvedScenario } from "../../input/scenario/resolve.js";
import type { Scenario } from "../../input/scenario/schema.js";
import { packageVersion } from "../../package.js";
import type { RainField } from "../../physics/rain/field.js";
import { CURVE_FILES, ELEMENTS_FILE, MANIFEST_FILE, PASSES_FILE } from "./layout.js";
import { writeJsonFile } from "./whole-file.js";

const PRODUCT = "leofade";
const FORMAT_VERSION = 1;

/** How the manifest of a run or of a comparison begins. */
export interface Versioned {
  formatVersion: number;
  /** False until every other file is whole, apart from the report. */
  complete: boolean;
  product: typeof PRODUCT;
  version: string;
}

/** What a run's folder holds, and how it was made. */
export interface Manifest extends Versioned {
  passes: number;
  passesPerPart: number;
  /** The number of files in samples/, or in that of all the shards together; 0 if the run wrote none. */
  sampleParts: number;
  /** Only in a shard's folder: which one it is, from 0, and of how many. */
  shard?: { index: number; count: number };
  /** Only while `force` is removing this run's files. */
  beingReplaced?: boolean;
  /** The rain model's probability of a wet pass, and the figures of its fit. */
  rain: Record<string, number>;
  warnings: string[];
  /** With real satellites: the SHA-256 of elements.json, written as JSON with no spaces. */
  elementsSha256?: string;
  /** With radar rain: a SHA-256 of the grids as they were read, which does not depend on how their files spell them. */
  gridsSha256?: string;
  /** With every default and the climate filled in. Run again on the same input files, it gives the same output. */
  scenario: ResolvedScenario;
}

/** Of what is being written now. */
export function startingVersion(): Versioned {
  return { formatVersion: FORMAT_VERSION, complete: false, product: PRODUCT, version: packageVersion() };
}

/** For advice to resume a run, which only the version that began it can do. */
export function withItsVersion({ version }: Versioned): string {
  return version === packageVersion() ? "" : ` with leofade ${version}`;
}

/** Version 0.1 wrote format 1 without them. */
export function hasCurves({ version }: Manifest): boolean {
  return !String(version).startsWith("0.1.");
}

export function hasElements({ scenario }: { readonly scenario?: Scenario }): boolean {
  return scenario?.orbit?.type === "elements";
}

export function hasDiversity({ scenario }: { readonly scenario?: Scenario }): boolean {
  return (scenario?.diversity?.length ?? 0) > 0;
}

/** The files of ours that a run of a scenario has no use for. One of those names in its folder is the user's. */
export function unwrittenFiles(run: { readonly scenario?: Scenario }): string[] {
  return [...(hasElements(run) ? [] : [ELEMENTS_FILE]), ...(hasDiversity(run) ? [] : [CURVE_FILES.diversity])];
}

/** The Arrow files of a run of a scenario, apart from its samples. */
export function arrowFiles(run: { readonly scenario?: Scenario }): string[] {
  return [PASSES_FILE, ...Object.values(CURVE_FILES)].filter((name) => !unwrittenFiles(run).includes(name));
}

export function digestOf(value: unknown): string {
  return createHash("sha256").update(JSON.stringify(value)).digest("hex");
}

export function gridsDigest(field: RainField): string | undefined {
  if (field.kind !== "grids") return undefined;
  const hash = createHash("sha256");
  for (const { columns, rows, columnKm, rowKm, mmPerHour } of field.grids) {
    hash.update(JSON.stringify([columns, rows, sixDigits(columnKm), sixDigits(rowKm)])).update(mmPerHour);
  }
  return hash.digest("hex");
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
    throw new InputError(`${path} is damaged: it is not valid JSON.`);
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
