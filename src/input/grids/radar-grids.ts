// Reads the grids that `rain.files` names, with the files beside them.

import { basename } from "node:path";
import type { Warned } from "../../base/errors.js";
import { InputError, underKey } from "../../base/errors.js";
import { createMemo, type Memo } from "../../base/memo.js";
import type { RainGrid } from "../../physics/rain/field.js";
import { type Aux, readAux } from "./aux-xml.js";
import { cellSizeOf, type Prj } from "./cell-size.js";
import { chooseCoding, codingWarnings } from "./coding.js";
import { readEsriGrid } from "./esri.js";
import { readSidecarText } from "./grid-file.js";
import { findSidecars } from "./sidecars.js";
import { checkHeaders, checkRateCount } from "./size-limit.js";
import { type GridWarnings, gatherWarnings } from "./warnings.js";

interface RadarKeys {
  readonly files: readonly string[];
  readonly cellSizeKm?: number;
  readonly scale?: number;
}

/** A damaged .aux.xml may have held a scale, so a grid can do without it only if the scenario gives one. */
async function auxOf(file: string | undefined, { scale }: RadarKeys): Promise<{ aux?: Aux; damage?: string }> {
  try {
    return { aux: file === undefined ? undefined : await readAux(file) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    if (scale !== undefined) return { damage: `${error.message} The grid is read without it.` };
    throw new InputError(`${error.message} It may hold the scale of the grid. To do without it, give rain.scale.`);
  }
}

/** As in GDAL, a .prj comes before a projection in the .aux.xml. */
async function prjOf(prjFile: string | undefined, aux: Aux | undefined): Promise<Prj | undefined> {
  const [file, text] = prjFile ? [prjFile, await readSidecarText(prjFile)] : [aux?.file, aux?.projection];
  if (file === undefined || text === undefined) return undefined;
  const { readProjection } = await import("./projection.js");
  return { file, projection: readProjection(text) };
}

async function readGrid(file: string, keys: RadarKeys, memo: Memo, listings: Memo) {
  const { cellSizeKm, scale } = keys;
  const sidecars = findSidecars(file, listings);
  const { aux, damage } = await auxOf(sidecars.aux, keys);
  const coding = chooseCoding(aux, scale);
  const read = await memo(["grid", file, coding], () => readEsriGrid(file, coding));
  const { warnings: sizeWarnings, ...size } =
    cellSizeKm === undefined
      ? cellSizeOf(read, await prjOf(sidecars.prj, aux))
      : { columnKm: cellSizeKm, rowKm: cellSizeKm, warnings: {} };
  const { columns, rows, mmPerHour } = read;
  const hasRain = mmPerHour.some((rate) => rate > 0);
  return {
    grid: { fileName: basename(file), columns, rows, ...size, mmPerHour, hasRain },
    warnings: { damage, ...read.warnings, ...codingWarnings(file, read.stored, aux, scale), ...sizeWarnings },
  };
}

export async function readRadarGrids(keys: RadarKeys, memo: Memo): Promise<Warned<{ grids: RainGrid[] }>> {
  await checkHeaders(keys.files, memo);
  // Thousands of grids may share a folder, which is then listed once.
  const listings = createMemo();
  const grids: RainGrid[] = [];
  const warnings: GridWarnings[] = [];
  let rates = 0;
  for (const [i, file] of keys.files.entries()) {
    const read = await underKey(["rain", "files", i], () => readGrid(file, keys, memo, listings));
    grids.push(read.grid);
    warnings.push(read.warnings);
    // Some headers could not be read ahead.
    rates += read.grid.mmPerHour.length;
    checkRateCount(rates, i + 1);
  }
  return { grids, warnings: gatherWarnings(warnings) };
}
