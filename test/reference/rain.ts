// The rain field and its path integral, with no concern for speed.

import type { CellField, PlacedCell, Profile } from "../../src/physics/rain/field.js";
import { hash, join, uniforms } from "./random.js";

const CUT_OFF_MM_PER_HOUR = 0.5;

export interface Cell extends PlacedCell {
  readonly radiusKm: number;
  readonly profile: Profile;
}

/** ln(R_M / R) at x = r / ρ0, and its inverse. */
const FALLS = {
  exponential: { at: (x: number) => x, inverse: (u: number) => u },
  gaussianCore: {
    at: (x: number) => (x < 1 ? (x * x) / 2 : x - 0.5),
    inverse: (u: number) => (u < 0.5 ? Math.sqrt(2 * u) : u + 0.5),
  },
};

export const withRadius = (cell: PlacedCell, profile: Profile): Cell => ({
  profile,
  eastKm: cell.eastKm,
  northKm: cell.northKm,
  peakMmPerHour: cell.peakMmPerHour,
  rho0Km: cell.rho0Km,
  radiusKm: cell.rho0Km * FALLS[profile].inverse(Math.log(cell.peakMmPerHour / CUT_OFF_MM_PER_HOUR)),
});

function tileCells({ classes, tileKm, profile }: CellField, seed: bigint, column: number, row: number): Cell[] {
  const uniform = uniforms(hash(seed, join(column, row)));
  const perKm2 = classes.reduce((total, cell) => total + cell.perKm2, 0);
  const gap = (): number => -Math.log(uniform());
  const cells: Cell[] = [];
  for (let due = gap(); due < perKm2 * tileKm ** 2; due += gap()) {
    const eastKm = (column + uniform()) * tileKm;
    const northKm = (row + uniform()) * tileKm;
    let left = uniform() * perKm2;
    for (const shape of classes) {
      left -= shape.perKm2;
      if (left > 0) continue;
      cells.push(withRadius({ ...shape, eastKm, northKm }, profile));
      break;
    }
  }
  return cells;
}

/** Every cell that could reach any of the points. */
export function cellsAround(field: CellField, seed: bigint, points: readonly (readonly [number, number])[]): Cell[] {
  const { tileKm, profile } = field;
  const radiusKm = Math.max(
    0,
    ...field.classes.map((shape) => withRadius({ ...shape, eastKm: 0, northKm: 0 }, profile).radiusKm),
  );
  const tiles = (axis: 0 | 1): number[] => {
    const first = Math.floor((points.reduce((km, point) => Math.min(km, point[axis]), 0) - radiusKm) / tileKm);
    const last = Math.floor((points.reduce((km, point) => Math.max(km, point[axis]), 0) + radiusKm) / tileKm);
    return Array.from({ length: last - first + 1 }, (_, i) => first + i);
  };
  const rows = tiles(1);
  const scattered = tiles(0).flatMap((column) => rows.flatMap((row) => tileCells(field, seed, column, row)));
  return [...field.placed.map((cell) => withRadius(cell, profile)), ...scattered];
}

export function rainRateAt(
  cells: readonly Cell[],
  overlap: CellField["overlap"],
  eastKm: number,
  northKm: number,
): number {
  let rate = 0;
  for (const cell of cells) {
    const east = eastKm - cell.eastKm;
    const north = northKm - cell.northKm;
    const distanceKm = Math.sqrt(east * east + north * north);
    if (distanceKm >= cell.radiusKm) continue;
    const own = cell.peakMmPerHour * Math.exp(-FALLS[cell.profile].at(distanceKm / cell.rho0Km));
    rate = overlap === "add" ? rate + own : Math.max(rate, own);
  }
  return rate;
}

export const GAUSS = [
  { place: 0.5 - Math.sqrt(0.15), weight: 5 / 18 },
  { place: 0.5, weight: 8 / 18 },
  { place: 0.5 + Math.sqrt(0.15), weight: 5 / 18 },
];

/**
 * The mean of R^α along a ground track. The track is cut at every edge and every nearest point to a centre, and each
 * smooth piece gets three-point Gauss panels of a sixth of the smallest ρ0.
 */
export function meanRainPower(
  cells: readonly Cell[],
  overlap: CellField["overlap"],
  [startEastKm, startNorthKm]: readonly [number, number],
  [endEastKm, endNorthKm]: readonly [number, number],
  alpha: number,
): number {
  const [east, north] = [endEastKm - startEastKm, endNorthKm - startNorthKm];
  const lengthKm = Math.sqrt(east * east + north * north);
  if (lengthKm < 1e-9) return rainRateAt(cells, overlap, startEastKm, startNorthKm) ** alpha;

  const cuts: { cell: Cell; from: number; to: number }[] = [];
  const breaks = [0, 1];
  for (const cell of cells) {
    const along = ((cell.eastKm - startEastKm) * east + (cell.northKm - startNorthKm) * north) / (lengthKm * lengthKm);
    const acrossKm = ((cell.eastKm - startEastKm) * north - (cell.northKm - startNorthKm) * east) / lengthKm;
    if (Math.abs(acrossKm) >= cell.radiusKm) continue;
    const half = Math.sqrt(cell.radiusKm * cell.radiusKm - acrossKm * acrossKm) / lengthKm;
    if (along + half <= 0 || along - half >= 1) continue;
    cuts.push({ cell, from: along - half, to: along + half });
    breaks.push(...[along - half, along, along + half].filter((place) => place > 0 && place < 1));
  }

  let mean = 0;
  let from = 0;
  for (const to of breaks.sort((a, b) => a - b)) {
    const middle = (from + to) / 2;
    const present = cuts.filter((cut) => cut.from < middle && middle < cut.to).map(({ cell }) => cell);
    const panels = Math.ceil((6 * (to - from) * lengthKm) / Math.min(...present.map(({ rho0Km }) => rho0Km)));
    for (let panel = 0; panel < panels; panel++) {
      for (const { place, weight } of GAUSS) {
        const share = from + ((panel + place) * (to - from)) / panels;
        const rate = rainRateAt(present, overlap, startEastKm + share * east, startNorthKm + share * north);
        mean += (Math.exp(alpha * Math.log(rate)) * weight * (to - from)) / panels;
      }
    }
    from = to;
  }
  return mean;
}
