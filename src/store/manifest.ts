import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { asPathError, InputError } from "../errors.js";
import type { ResolvedScenario } from "../scenario/resolve.js";
import { MANIFEST_FILE } from "./layout.js";
import { writeJsonFile } from "./whole-file.js";

export const PRODUCT = "leofade";
export const FORMAT_VERSION = 1;

/** What a run's folder holds, and how it was made. */
export interface Manifest {
  formatVersion: number;
  /** False until every other file is whole, apart from the report. */
  complete: boolean;
  product: typeof PRODUCT;
  version: string;
  passes: number;
  passesPerPart: number;
  /** The number of files in samples/; 0 if the run wrote none. */
  sampleParts: number;
  /** The rain model's probability of a wet pass, and the figures of its fit. */
  rain: Record<string, number>;
  warnings: string[];
  /** With real satellites: the SHA-256 of elements.json, written as JSON with no spaces. */
  elementsSha256?: string;
  /** With every default and the climate filled in. Run again on the same input files, it gives the same output. */
  scenario: ResolvedScenario;
}

/** Version 0.1 wrote format 1 without them. */
export function hasCurves({ version }: Manifest): boolean {
  return !String(version).startsWith("0.1.");
}

export function hasElements({ scenario }: Manifest): boolean {
  return scenario?.orbit?.type === "elements";
}

export function digestOf(value: unknown): string {
  return createHash("sha256").update(JSON.stringify(value)).digest("hex");
}

export function writeManifest(folder: string, manifest: Manifest): void {
  writeJsonFile(join(folder, MANIFEST_FILE), manifest);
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

/** @throws InputError unless the folder holds a run in a format that we know. */
export async function readManifest(folder: string): Promise<Manifest> {
  const path = join(folder, MANIFEST_FILE);
  const manifest = (await readJsonFile(path)) as Partial<Manifest> | null;
  if (manifest?.product !== PRODUCT || typeof manifest.formatVersion !== "number") {
    throw new InputError(`${path} is not the manifest of a leofade run.`);
  }
  if (manifest.formatVersion > FORMAT_VERSION) {
    const found = `${path} has formatVersion ${manifest.formatVersion}, newer than this leofade's ${FORMAT_VERSION}`;
    throw new InputError(`${found}. Upgrade leofade to read it.`);
  }
  return manifest as Manifest;
}
