// Fade slopes at equal attenuation, in a storm that radar measured over Tampa and in `excell` rain.

import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { at } from "../src/base/numerics/arrays.js";
import { PassViewer } from "../src/engine/pass-viewer.js";
import { createSimulator, type ScenarioInput } from "../src/index.js";
import { compileKernels } from "../src/input/kernel-file.js";
import { unzip } from "../src/input/maps/npz.js";
import { makePlan } from "../src/run/make-plan.js";
import { DEFAULT_SLOPES, slopeAt } from "../test/reference/statistics.js";
import { writeGrid } from "../test/support/grids.js";
import { hasReferenceData, REFERENCE_FOLDER } from "../test/support/reference-data.js";
import { type Check, floats, noted, polar } from "./check.js";

type Rain = ScenarioInput["rain"];

const FRAMES = 36;
const SIDE = { columns: 300, rows: 300 };
const FRAME_HEADER = "xllcorner -84\nyllcorner 26.5\ncellsize 0.01";

const PASSES = 100_000;
const LEVELS_DB = [2, 5, 10, 20, 40];
const LEVEL_WIDTH = 0.1;
const CELL_SCALES = [0.5, 1, 2];
/** Each km of a smoothed grid is the mean of this many points each way. */
const POINTS_PER_KM = 4;

const PATHS = { "800 km": polar(800), "fixed at 52°": { type: "fixed", elevationDeg: 52 } } as const;

const scenarioOf = (rain: Rain, orbit: ScenarioInput["orbit"]): ScenarioInput => ({
  station: { site: "tampa" },
  orbit,
  links: [{ frequencyGhz: 27.5 }],
  rain,
  campaign: { weather: "rain" },
  output: { columns: ["rain_db"] },
});

/** NOAA's MRMS, every two minutes from 00:00 UTC on 10 June 2019, as int16 tenths of a mm/h. */
export async function writeRadarFrames(folder: string): Promise<string[]> {
  const archive = readFileSync(join(REFERENCE_FOLDER, "radar", "mrms_tampa_20190610_36frames.npz"));
  const npy = await unzip(archive, "rain_tenths_mm_h.npy", 1e7);
  const start = npy.length - 2 * FRAMES * SIDE.rows * SIDE.columns;
  return Array.from({ length: FRAMES }, (_, frame) =>
    writeGrid(
      join(folder, `radar-${frame}.asc`),
      { ...SIDE, header: FRAME_HEADER },
      (column, row) => npy.readInt16LE(start + 2 * ((frame * SIDE.rows + row) * SIDE.columns + column)) / 10,
    ),
  );
}

/** `excell` fields as a radar with cells of 1 km would see them, which shows what the smoothing alone does. */
async function writeSmoothedFields(folder: string, cellScale: number): Promise<string[]> {
  const { model } = await makePlan(scenarioOf({ cellScale }, polar(800)));
  const viewer = new PassViewer(await compileKernels(), model, 0);
  const pixels = POINTS_PER_KM * SIDE.columns;
  return Array.from({ length: FRAMES }, (_, pass) => {
    const rates = viewer.simulate(pass).rainMap({ eastKm: 0, northKm: 0 }, SIDE.columns, pixels);
    return writeGrid(join(folder, `excell-${cellScale}-${pass}.asc`), SIDE, (column, row) => {
      let total = 0;
      for (let y = POINTS_PER_KM * row; y < POINTS_PER_KM * (row + 1); y++) {
        for (let x = POINTS_PER_KM * column; x < POINTS_PER_KM * (column + 1); x++) total += at(rates, y * pixels + x);
      }
      return total / POINTS_PER_KM ** 2;
    });
  });
}

/** The root-mean-square slope of the samples near each level. */
async function slopesDbPerS(scenario: ScenarioInput): Promise<number[]> {
  const simulator = await createSimulator(scenario);
  const levels = LEVELS_DB.map((db) => ({ db, squares: 0, count: 0 }));
  for (let pass = 0; pass < PASSES; pass++) {
    const samples = { rainDb: floats(simulator.pass(pass), "rain_db") };
    for (let sample = 0; sample < samples.rainDb.length; sample++) {
      const slope = slopeAt(samples, sample, DEFAULT_SLOPES);
      if (slope === undefined) continue;
      const level = levels.find(({ db }) => Math.abs(at(samples.rainDb, sample) / db - 1) < LEVEL_WIDTH);
      if (!level) continue;
      level.squares += slope ** 2;
      level.count++;
    }
  }
  return levels.map(({ squares, count }) => Math.sqrt(squares / count));
}

export async function* againstRadar(): AsyncGenerator<Check> {
  if (!hasReferenceData) return console.log(`Skipped: no reference data in ${REFERENCE_FOLDER}.`);
  const folder = mkdtempSync(join(tmpdir(), "leofade-radar-"));
  try {
    const frames = await writeRadarFrames(folder);
    const others = new Map<string, Rain>([
      ["radar, first 6 frames", { model: "radar", files: frames.slice(0, 6) }],
      ["radar, last 6 frames", { model: "radar", files: frames.slice(-6) }],
      ...CELL_SCALES.map((cellScale): [string, Rain] => [`excell at scale ${cellScale}`, { cellScale }]),
    ]);
    for (const cellScale of CELL_SCALES) {
      others.set(`scale ${cellScale}, smoothed to 1 km`, {
        model: "radar",
        files: await writeSmoothedFields(folder, cellScale),
      });
    }
    for (const [path, orbit] of Object.entries(PATHS)) {
      const measured = await slopesDbPerS(scenarioOf({ model: "radar", files: frames }, orbit));
      const nameAt = (name: string, level: number): string => `${path}, ${name}: rms dB/s at ${LEVELS_DB[level]} dB`;
      yield* measured.map((slope, level) => noted(nameAt("radar", level), slope, "one storm, at 1 km"));
      for (const [name, rain] of others) {
        const slopes = await slopesDbPerS(scenarioOf(rain, orbit));
        yield* slopes.map((slope, level) =>
          noted(nameAt(name, level), slope, `${(slope / at(measured, level)).toFixed(2)} times the radar's`),
        );
      }
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}
