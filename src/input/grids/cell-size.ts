// Finds the size of a grid's cells on the ground, from its header and any map projection.

import { InputError } from "../../base/errors.js";
import { RAD_PER_DEG } from "../../base/numerics/angles.js";
import { EARTH_RADIUS_KM } from "../../base/numerics/earth.js";
import { describe } from "../../base/suggest.js";
import type { Header } from "./esri-header.js";
import type { Place, Projection } from "./projection.js";
import type { GridWarnings } from "./warnings.js";

/** With no projection, a cellsize below the first limit is taken to be in degrees, and one from the second in metres. */
const DEGREES_BELOW = 0.2;
const METRES_FROM = 20;

/** The range of `rain.cellSizeKm`. A projection that gives a size outside it is not the grid's. */
const [LEAST_KM, MOST_KM] = [0.001, 100];

/**
 * A map that is this near to true scale, as UTM and national grids are, is taken for true. Its grid then gives the same
 * run with or without its .prj.
 */
const TRUE_WITHIN = 0.005;

/** A warning is given if cells at the border differ from the middle one by this share, or if that one is this skew. */
const UNEVEN_FROM = 0.05;
const SKEW_FROM_DEG = 10;

/** The square of WGS-84's eccentricity. */
const ECCENTRICITY_2 = 6.69437999e-3;

const REMEDY = "Give the size of a cell in rain.cellSizeKm.";

export interface CellSize {
  readonly columnKm: number;
  readonly rowKm: number;
}

/** `skewDeg` is how far the rows and columns are from a right angle on the ground. */
type Cell = CellSize & { readonly skewDeg?: number };

/** The cell that is `across` and `up` from the grid's middle, where ±1 is the border. undefined if it is off the map. */
type CellAt = (across: number, up: number) => Cell | undefined;

type SizedHeader = Header & Required<Pick<Header, "size">>;

function inUnitsOf(unitKm: number, { size }: SizedHeader): CellSize {
  // Dividing by 1000 gives the nearest float to a size in metres. Multiplying by 0.001 does not always.
  return { columnKm: size.across / (1 / unitKm), rowKm: size.down / (1 / unitKm) };
}

function inAngles(unitDeg: number, { size, rows, middleY = Number.NaN }: SizedHeader): CellAt {
  return (_, up) => {
    const latitudeDeg = unitDeg * (middleY + (up * (rows - 1) * size.down) / 2);
    if (!(Math.abs(latitudeDeg) < 90)) return undefined;
    const squeeze = 1 - ECCENTRICITY_2 * Math.sin(latitudeDeg * RAD_PER_DEG) ** 2;
    const eastRadiusKm = EARTH_RADIUS_KM / Math.sqrt(squeeze);
    return {
      columnKm: unitDeg * size.across * RAD_PER_DEG * eastRadiusKm * Math.cos(latitudeDeg * RAD_PER_DEG),
      rowKm: (unitDeg * size.down * RAD_PER_DEG * eastRadiusKm * (1 - ECCENTRICITY_2)) / squeeze,
    };
  };
}

/** A place on WGS-84, from the Earth's centre. Unlike longitudes, these need no care at the poles and the date line. */
function positionKm({ longitudeRad, latitudeRad }: Place): number[] {
  const radiusKm = EARTH_RADIUS_KM / Math.sqrt(1 - ECCENTRICITY_2 * Math.sin(latitudeRad) ** 2);
  const fromAxisKm = radiusKm * Math.cos(latitudeRad);
  const northKm = radiusKm * (1 - ECCENTRICITY_2) * Math.sin(latitudeRad);
  return [fromAxisKm * Math.cos(longitudeRad), fromAxisKm * Math.sin(longitudeRad), northKm];
}

/** Measures a cell between the middles of its opposite sides. */
function onMap({ placeOf, unitKm }: Projection & { kind: "map" }, header: SizedHeader): CellAt {
  const { size, columns, rows, middleX = Number.NaN, middleY = Number.NaN } = header;
  const trueSize = inUnitsOf(unitKm, header);
  return (across, up) => {
    const [x, y] = [middleX + (across * (columns - 1) * size.across) / 2, middleY + (up * (rows - 1) * size.down) / 2];
    const spanKm = (halfX: number, halfY: number): number[] | undefined => {
      const ends = [placeOf(x - halfX, y - halfY), placeOf(x + halfX, y + halfY)];
      const [from, to] = ends.map((place) => place && positionKm(place));
      return from && to?.map((km, i) => km - (from[i] ?? 0));
    };
    const [wide, high] = [spanKm(size.across / 2, 0), spanKm(0, size.down / 2)];
    if (!wide || !high) return undefined;
    const [columnKm, rowKm] = [Math.hypot(...wide), Math.hypot(...high)];
    const cosine = wide.reduce((sum, km, i) => sum + km * (high[i] ?? 0), 0) / (columnKm * rowKm);
    const cell = { columnKm, rowKm, skewDeg: Math.asin(Math.abs(cosine)) / RAD_PER_DEG };
    return departure(cell, trueSize) < TRUE_WITHIN ? { ...cell, ...trueSize } : cell;
  };
}

/** The share by which a cell's width or height differs from another's, whichever is more. */
function departure(cell: CellSize, other: CellSize): number {
  return Math.max(Math.abs(cell.columnKm / other.columnKm - 1), Math.abs(cell.rowKm / other.rowKm - 1));
}

/** The header names no unit, so without a projection the unit is inferred from the size. */
function byHeaderAlone(header: SizedHeader, reason = ""): CellAt {
  const { line, across, down } = header.size;
  if (Math.min(across, down) >= METRES_FROM) return () => inUnitsOf(0.001, header);
  const refuse = (problem: string): InputError =>
    new InputError(`${header.file}, line ${line}: a cellsize of ${across} ${problem}. ${reason}${REMEDY}`);
  if (Math.max(across, down) >= DEGREES_BELOW) throw refuse("may be in degrees, kilometres or metres");
  const cellAt = inAngles(1, header);
  if (cellAt(0, 0)) return cellAt;
  throw refuse("is taken for degrees, but the header has no yllcorner or yllcenter that is a latitude");
}

/** A projection, with the file that gave it. */
export interface Prj {
  readonly file: string;
  readonly projection: Projection;
}

const isLikely = (cell: CellSize | undefined): boolean =>
  cell !== undefined && [cell.columnKm, cell.rowKm].every((km) => km >= LEAST_KM && km <= MOST_KM);

/** If the projection cannot be followed, this falls back on its unit or on the header, and `problem` says why. */
function byProjection(header: SizedHeader, { file, projection }: Prj): { cellAt: CellAt; problem?: string } {
  const unitKm = projection.kind === "geographic" ? undefined : projection.unitKm;
  const flat: CellAt = () => (unitKm === undefined ? undefined : inUnitsOf(unitKm, header));
  let cellAt = flat;
  if (projection.kind === "geographic") cellAt = inAngles(projection.unitDeg, header);
  if (projection.kind === "map") cellAt = onMap(projection, header);
  if (projection.kind !== "unknown" && isLikely(cellAt(0, 0))) return { cellAt };

  const problem =
    projection.kind === "unknown"
      ? `The projection ${projection.name ? `${describe(projection.name)} ` : ""}in ${file} is not understood.`
      : `The corner and cellsize of ${header.file} do not fit the projection in ${file}.`;
  return { cellAt: isLikely(flat(0, 0)) ? flat : byHeaderAlone(header, `${problem} `), problem };
}

/** The size of the cell at the grid's middle, which the engine takes for all of them. */
export function cellSizeOf(header: Header, prj?: Prj): CellSize & { warnings: GridWarnings } {
  const { file, size } = header;
  if (!size) throw new InputError(`${file} has no cellsize in its header. ${REMEDY}`);
  const sized = { ...header, size };
  const { cellAt, problem } = prj ? byProjection(sized, prj) : { cellAt: byHeaderAlone(sized), problem: undefined };
  const { columnKm, rowKm, skewDeg = 0 } = cellAt(0, 0) as Cell;
  const cells = [-1, 0, 1].flatMap((across) => [-1, 0, 1].flatMap((up) => cellAt(across, up) ?? []));
  const unevenness = Math.max(...cells.map((cell) => departure(cell, { columnKm, rowKm })));

  const taken = `The cells of ${file} are taken to be ${columnKm.toPrecision(3)} by ${rowKm.toPrecision(3)} km`;
  const warnings = {
    projection: problem && `${problem} ${taken}. If they are not that on the ground, give rain.cellSizeKm.`,
    uneven:
      unevenness >= UNEVEN_FROM &&
      `${taken}, as at its middle, but at its border they differ from that by up to ${Math.round(100 * unevenness)} %. ` +
        "Rain there is stretched or shrunk as much. Crop the grid, or warp it to a local projection.",
    skew:
      skewDeg >= SKEW_FROM_DEG &&
      `${taken} and upright, but on the ground they lean by ${Math.round(skewDeg)}°. Warp it to a local projection.`,
  };
  return { columnKm, rowKm, warnings };
}
