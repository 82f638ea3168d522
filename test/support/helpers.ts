import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { expect } from "vitest";

export { fileHashes } from "./file-hashes.js";

export const COMMAND = resolve("dist/cli/main.js");

export const CURVE_FILES = ["exceedance.arrow", "fade_slope.arrow", "fade_duration.arrow", "spectrum.arrow"];

const folders = [];

export function removeScratchFolders() {
  for (const folder of folders.splice(0)) rmSync(folder, { recursive: true, force: true });
}

export function scratchFolder() {
  folders.push(mkdtempSync(join(tmpdir(), "leofade-")));
  return folders.at(-1);
}

/** Tampa at 800 km and 27.5 GHz, with any of its sections replaced. */
export const scenarioWith = (sections = {}) => ({
  station: { site: "tampa" },
  orbit: { type: "circular", altitudeKm: 800, inclinationDeg: 90 },
  links: [{ frequencyGhz: 27.5 }],
  ...sections,
});

/** Writes a scenario to a scratch folder, and returns its path. */
export function scenarioFile(scenario) {
  const file = join(scratchFolder(), "scenario.json");
  writeFileSync(file, JSON.stringify(scenario));
  return file;
}

/** As writeFileSync, for a file that is written thousands of times. Some file systems flush a file that is overwritten. */
export function replaceFile(path, content) {
  rmSync(path, { force: true });
  writeFileSync(path, content);
}

export function copyOf(folder) {
  const copy = scratchFolder();
  cpSync(folder, copy, { recursive: true });
  return copy;
}

export const editJson = (path, change) =>
  writeFileSync(path, JSON.stringify(change(JSON.parse(readFileSync(path, "utf8")))));

/** Makes a run or comparison look as if a version without checksums had written it. Returns the folder. */
export function withNoChecksums(folder, manifest = "manifest.json") {
  editJson(join(folder, manifest), ({ checksums, manifestChecksum, ...rest }) => rest);
  return folder;
}

/** Changes one byte of a file, by default the middle one. */
export function flipByte(path, place = undefined, bits = 1) {
  const bytes = readFileSync(path);
  bytes[place ?? bytes.length >> 1] ^= bits;
  replaceFile(path, bytes);
}

export function column(table, name) {
  // A loop is several times faster than Array.from on a typed array.
  const values = table.getChild(name).toArray();
  const plain = new Array(values.length);
  for (let i = 0; i < values.length; i++) plain[i] = values[i];
  return plain;
}

export const mean = (values) => values.reduce((total, value) => total + value, 0) / values.length;

export const largest = (values) => values.reduce((most, value) => Math.max(most, value), Number.NEGATIVE_INFINITY);

export function expectNear(found, wanted, relative, label = "") {
  const [error, allowed] = [Math.abs(found - wanted), relative * Math.abs(wanted)];
  // Tests call this for every sample, and `expect` is slow, so it is used only to report a failure.
  if (!(error <= allowed)) expect(error, `${label} ${found} against ${wanted}`).toBeLessThanOrEqual(allowed);
}

/** The names of the files of a complete run with no report, plus `others`, in the order of `fileHashes`. */
export const runFilesAnd = (...others) =>
  ["manifest.json", "summary.json", "passes.arrow", ...CURVE_FILES, ...others].sort();
