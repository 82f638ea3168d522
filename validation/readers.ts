// Our Arrow and Parquet files, as the real pyarrow and fastparquet read them. readers.py does the reading.

import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { compareScenarios, loadScenario, openRun, runCampaign, type ScenarioInput } from "../src/index.js";
import { exportRun } from "../src/output/export/export-run.js";
import { TABLES } from "../src/output/export/options.js";
import { partFile } from "../src/run/store/layout.js";
import { atMost, type Check, polar } from "./check.js";
import { findPython, HOW_TO_GET_PYTHON } from "./python.js";

const SCRIPT = fileURLToPath(new URL("readers.py", import.meta.url));

/** One file for readers.py to read. A Parquet file must equal the rows of its `sources` that match `where`. */
interface Case {
  readonly reader: "arrow" | "pyarrow" | "fastparquet";
  readonly path: string;
  readonly sources?: readonly string[];
  readonly where?: { readonly pass?: number };
}

const PLAIN = { station: { site: "tampa" }, orbit: polar(800), links: [{ frequencyGhz: 27.5 }] };

/** Two satellites, one with a name that is not ASCII, and the other with a catalogue number of nine digits. */
function writeElementSets(folder: string): string {
  const set = {
    EPOCH: "2026-03-01T12:00:00Z",
    MEAN_MOTION: 14.3,
    ECCENTRICITY: 0.001,
    INCLINATION: 98.6,
    ARG_OF_PERICENTER: 110,
    MEAN_ANOMALY: 250,
    BSTAR: 0,
  };
  const sets = [
    { ...set, OBJECT_NAME: "衛星 É-1", NORAD_CAT_ID: 901, RA_OF_ASC_NODE: 8 },
    { ...set, OBJECT_NAME: 'B, "two"', NORAD_CAT_ID: 799_500_001, RA_OF_ASC_NODE: 100 },
  ];
  const file = join(folder, "sets.json");
  writeFileSync(file, JSON.stringify(sets));
  return file;
}

/** The writer chooses a column's encoding by its values and length, so the runs differ in both, and in their types. */
async function scenarios(folder: string): Promise<Record<string, ScenarioInput>> {
  const diversity = await loadScenario("examples/singapore-diversity.yaml");
  const acm = await loadScenario("examples/earth-observation.yaml");
  return {
    // A link with no budget has nulls in the budget's columns. There are several parts and row groups.
    nulls: {
      ...diversity,
      links: [...diversity.links, ...acm.links.map((link) => ({ ...link, name: "acm" })), ...PLAIN.links],
      campaign: { passes: 150 },
    },
    satellites: {
      ...PLAIN,
      orbit: { type: "elements", file: writeElementSets(folder), days: 3 },
      campaign: { passes: 300, sampleRateHz: 0.1 },
    },
    // Some columns are constant, and some are all nulls.
    clear: { ...PLAIN, campaign: { passes: 3, weather: "clear" } },
    "one-sample": { ...PLAIN, orbit: { type: "fixed", elevationDeg: 30 }, campaign: { passes: 1, runSeconds: 1 } },
  };
}

/** Exports every table of a run, and one pass of those that have passes. */
async function exportAll(run: string): Promise<Omit<Case, "reader">[]> {
  const { sampleParts } = (await openRun(run)).manifest;
  const parts = Array.from({ length: sampleParts }, (_, part) => partFile(run, part));
  const exported = [];
  for (const table of TABLES) {
    const sources = table === "samples" ? parts : [join(run, `${table}.arrow`)];
    if (!sources.every(existsSync)) continue;
    for (const where of ["samples", "passes"].includes(table) ? [{}, { pass: 0 }] : [{}]) {
      const path = `${run}-${table}${"pass" in where ? "-pass" : ""}.parquet`;
      await exportRun(run, { format: "parquet", table, out: path, ...where }, {});
      exported.push({ path, sources, where });
    }
  }
  return exported;
}

function arrowCases(folder: string): Case[] {
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".arrow"));
  return names.map((name) => ({ reader: "arrow", path: join(folder, name) }));
}

/** Has Python read the files of one folder, and prints the first few faults. */
function check(python: string, folder: string, what: string, cases: readonly Case[]): Check {
  const lines = execFileSync(python, [SCRIPT], { input: JSON.stringify(cases), encoding: "utf8" }).split("\n");
  const faulty = cases.flatMap(({ path }, i) => {
    const faults: string[] = JSON.parse(lines[i] ?? "");
    return faults.length > 0 ? [`${relative(join(folder, ".."), path)}: ${faults.join("; ")}`] : [];
  });
  for (const fault of faulty.slice(0, 3)) console.log(`      ${fault}`);
  const name = `${basename(folder)}: faulty of ${cases.length} ${what}`;
  return atMost(name, cases.length > 0 ? faulty.length : Number.NaN, 0);
}

export async function* readers(): AsyncGenerator<Check> {
  const python = findPython();
  if (!python) return console.log(` Skipped: it needs pyarrow and fastparquet. ${HOW_TO_GET_PYTHON}`);
  const checkArrow = (out: string): Check =>
    check(python, out, "Arrow files, by footer and as streams", arrowCases(out));
  const folder = mkdtempSync(join(tmpdir(), "leofade-readers-"));
  try {
    for (const [name, scenario] of Object.entries(await scenarios(folder))) {
      const out = join(folder, name);
      await runCampaign(scenario, { out, report: false });
      yield checkArrow(out);
      const files = await exportAll(out);
      for (const reader of ["pyarrow", "fastparquet"] as const) {
        const cases = files.map((file) => ({ ...file, reader }));
        yield check(python, out, `Parquet files, by ${reader}`, cases);
      }
    }
    const out = join(folder, "comparison");
    const vary = { "rain.cellScale": [1, 2], "rain.profile": ["exponential"] };
    await compareScenarios({ ...PLAIN, campaign: { passes: 100 } }, { vary, out, samples: true, report: false });
    yield checkArrow(out);
    const table = { path: `${out}.parquet`, sources: [join(out, "comparison.arrow")], where: {} };
    await exportRun(out, { format: "parquet", out: table.path }, {});
    for (const reader of ["pyarrow", "fastparquet"] as const) {
      yield check(python, out, `Parquet files, by ${reader}`, [{ ...table, reader }]);
    }
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
