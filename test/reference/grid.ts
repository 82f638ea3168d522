// A slow, plain reference for a pass's position on a grid of rain rates, and for the rain along its ground tracks.

import { at } from "../../src/base/numerics/arrays.js";
import type { RainGrid } from "../../src/physics/rain/field.js";
import { GAUSS } from "./rain.js";
import { uniforms } from "./random.js";

/** Km east and north. */
export type Point = readonly [number, number];

export interface GroundTrack {
  readonly station: Point;
  readonly tip: Point;
}

export interface PassRain {
  rateAt(point: Point): number;
  /** The mean of R^α from one point to another. */
  meanPower(from: Point, to: Point, alpha: number): number;
}

const PANELS_PER_PIECE = 4;

function rainFrom({ columns, columnKm, rowKm, mmPerHour }: RainGrid, x0: number, y0: number): PassRain {
  const onGrid = ([eastKm, northKm]: Point): Point => [x0 + eastKm / columnKm, y0 - northKm / rowKm];
  const bilinear = (x: number, y: number): number => {
    const [column, row] = [Math.floor(x), Math.floor(y)];
    const [u, v, first] = [x - column, y - row, row * columns + column];
    const north = (1 - u) * at(mmPerHour, first) + u * at(mmPerHour, first + 1);
    return (1 - v) * north + v * ((1 - u) * at(mmPerHour, first + columns) + u * at(mmPerHour, first + columns + 1));
  };
  const crossings = (from: number, to: number): number[] =>
    Array.from(
      { length: Math.abs(Math.floor(to) - Math.floor(from)) },
      (_, i) => (Math.floor(Math.min(from, to)) + 1 + i - from) / (to - from),
    );
  return {
    rateAt: (point) => bilinear(...onGrid(point)),
    meanPower(from, to, alpha) {
      const [[x1, y1], [x2, y2]] = [onGrid(from), onGrid(to)];
      let [mean, start] = [0, 0];
      for (const end of [...crossings(x1, x2), ...crossings(y1, y2), 1].sort((a, b) => a - b)) {
        const width = (end - start) / PANELS_PER_PIECE;
        for (let panel = 0; panel < PANELS_PER_PIECE; panel++) {
          for (const { place, weight } of GAUSS) {
            const share = start + (panel + place) * width;
            mean += weight * width * bilinear(x1 + share * (x2 - x1), y1 + share * (y2 - y1)) ** alpha;
          }
        }
        start = end;
      }
      return mean;
    },
  };
}

export function gridRain(grids: readonly RainGrid[], seed: bigint, tracks: readonly GroundTrack[]): PassRain {
  const uniform = uniforms(seed);
  const grid = at(grids, Math.floor(uniform() * grids.length));
  const points = tracks.flatMap(({ station, tip }) => [station, tip]);
  const room = (offsets: readonly number[], count: number): Point => {
    const [low, high] = [offsets.reduce((a, b) => Math.min(a, b)), offsets.reduce((a, b) => Math.max(a, b))];
    const slack = 1e-5 * (1 + high - low);
    return [slack - low, count - 1 - high - slack];
  };
  const [west, east] = room(
    points.map(([eastKm]) => eastKm / grid.columnKm),
    grid.columns,
  );
  const [north, south] = room(
    points.map(([, northKm]) => -northKm / grid.rowKm),
    grid.rows,
  );
  for (let draw = 0; draw < 1e5; draw++) {
    const x = draw < 8 ? uniform() * (grid.columns - 1) : west + uniform() * (east - west);
    const y = draw < 8 ? uniform() * (grid.rows - 1) : north + uniform() * (south - north);
    if (x < west || x > east || y < north || y > south) continue;
    const rain = rainFrom(grid, x, y);
    if (tracks.every(({ station, tip }) => !Number.isNaN(rain.meanPower(station, tip, 1)))) return rain;
  }
  throw new Error("The grid leaves no place.");
}
