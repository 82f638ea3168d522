// Puts each pass's station on a grid of rain rates. The grids stay in memory that all threads share, and only the patch
// that a pass needs is copied to the kernels.

import { KeyError } from "../base/errors.js";
import { at, clamp } from "../base/numerics/arrays.js";
import type { Offset } from "../physics/climate/climate.js";
import type { RainGrid } from "../physics/rain/field.js";
import type { Kernels } from "./kernels.js";
import type { SweptRain, TracedPath } from "./pass.js";
import type { RainEngine } from "./rain-engine.js";
import { selectStation } from "./stations.js";

/**
 * The number of station positions that are drawn from the whole grid. A variant that changes the path a little then
 * keeps most of its positions. Later draws come only from where the path stays inside the grid. Either way, every
 * usable position is equally likely.
 */
const WHOLE_GRID_DRAWS = 8;
const MOST_DRAWS = 100_000;
const MOST_SWEEPS = 2000;

/** A range on one axis of a grid: columns from the west, or rows from the north. Grid values lie at whole numbers. */
type Extent = readonly [first: number, last: number];

interface Spot {
  readonly grid: RainGrid;
  readonly x: number;
  readonly y: number;
}

/** The grid indices that enclose an extent around `place`, clamped to the grid. They are at least one apart. */
function bounding(place: number, [from, to]: Extent, count: number): Extent {
  const first = clamp(Math.floor(place + from), 0, count - 2);
  return [first, clamp(Math.floor(place + to) + 1, first + 1, count - 1)];
}

const widthOf = ([first, last]: Extent): number => last - first;

/** Converts a range in km to an extent in grid cells, with a margin far larger than float32's rounding error. */
function reachOf(fromKm: number, toKm: number, cellKm: number): Extent {
  const slack = 1e-5 * (1 + (toKm - fromKm) / cellKm);
  return [fromKm / cellKm - slack, toKm / cellKm + slack];
}

/** How far a path reaches from its station, in grid columns (`across`) and rows (`down`). */
interface Reach {
  readonly across: Extent;
  readonly down: Extent;
}

function widened([first, last]: Extent, shifts: readonly number[]): Extent {
  return [first + Math.min(...shifts), last + Math.max(...shifts)];
}

export class GridEngine implements RainEngine {
  constructor(
    private readonly kernels: Kernels,
    private readonly grids: readonly RainGrid[],
    private readonly stations: readonly Offset[],
  ) {}

  sweep({ index: pass }: TracedPath, withRainRate: boolean): SweptRain {
    const { kernels, stations } = this;
    kernels.openStream(kernels.RAIN_STREAM.value);
    const index = Math.floor(kernels.uniform() * this.grids.length);
    const grid = at(this.grids, index);
    kernels.measureReach();
    const path = {
      across: reachOf(kernels.reachWestKm.value, kernels.reachEastKm.value, grid.columnKm),
      down: reachOf(-kernels.reachNorthKm.value, -kernels.reachSouthKm.value, grid.rowKm),
    };
    const across = widened(
      path.across,
      stations.map(({ eastKm }) => eastKm / grid.columnKm),
    );
    const down = widened(
      path.down,
      stations.map(({ northKm }) => -northKm / grid.rowKm),
    );
    const fits = widthOf(across) < grid.columns - 1 && widthOf(down) < grid.rows - 1;
    const spot =
      fits && this.sweepSomewhere(grid, { across, down }, (tried) => this.sweepStations(tried, path, withRainRate));
    if (spot) return { map: (...square) => this.map(spot, square) };

    const size = (columns: number, rows: number): string =>
      [columns * grid.columnKm, rows * grid.rowKm].map((km) => Number(km.toFixed(1))).join(" by ");
    const from = stations.length > 1 ? " and the stations of diversity" : "";
    const needed = `With its wind${from}, the path of pass ${pass} ranges over ${size(widthOf(across), widthOf(down))} km`;
    const found = fits
      ? "met missing data at every place tried"
      : `the grid spans only ${size(grid.columns - 1, grid.rows - 1)} km`;
    const remedy =
      "Use a larger or fuller grid, or shorten the path: raise station.minElevationDeg, or lower wind.sigmaLn, wind.medianKmPerHour or, on a fixed path, campaign.runSeconds.";
    throw new KeyError(
      ["rain", "files", index],
      `${grid.fileName} leaves no place for the station. ${needed}, and ${found}. ${remedy}`,
    );
  }

  private map(spot: Spot, [westKm, northKm, sideKm, pixels]: Parameters<SweptRain["map"]>): number {
    const { columnKm, rowKm } = spot.grid;
    this.copyPatch(
      spot,
      [westKm / columnKm, (westKm + sideKm) / columnKm],
      [-northKm / rowKm, (sideKm - northKm) / rowKm],
    );
    return this.kernels.mapPatch(westKm, northKm, sideKm, pixels);
  }

  /** Draws station positions until all the stations' paths stay inside the grid and meet no missing data. */
  private sweepSomewhere(grid: RainGrid, { across, down }: Reach, sweepAt: (spot: Spot) => boolean): Spot | undefined {
    const { kernels } = this;
    const xs: Extent = [-across[0], grid.columns - 1 - across[1]];
    const ys: Extent = [-down[0], grid.rows - 1 - down[1]];
    const drawFrom = (extent: Extent): number => extent[0] + kernels.uniform() * widthOf(extent);
    for (let draw = 0, sweeps = 0; draw < MOST_DRAWS && sweeps < MOST_SWEEPS; draw++) {
      const x = drawFrom(draw < WHOLE_GRID_DRAWS ? [0, grid.columns - 1] : xs);
      const y = drawFrom(draw < WHOLE_GRID_DRAWS ? [0, grid.rows - 1] : ys);
      if (x < xs[0] || x > xs[1] || y < ys[0] || y > ys[1]) continue;
      // The sweep would also find missing data at the station, but only after the patch had been copied.
      if (Number.isNaN(grid.mmPerHour[Math.floor(y) * grid.columns + Math.floor(x)])) continue;
      const spot = { grid, x, y };
      if (sweepAt(spot)) return spot;
      sweeps++;
    }
    return undefined;
  }

  /** Integrates the rain along each station's path. Returns false if any path meets missing data. */
  private sweepStations({ grid, x, y }: Spot, { across, down }: Reach, withRainRate: boolean): boolean {
    const { kernels, stations } = this;
    return stations.every(({ eastKm, northKm }, station) => {
      selectStation(kernels, stations, station);
      this.copyPatch({ grid, x: x + eastKm / grid.columnKm, y: y - northKm / grid.rowKm }, across, down);
      if (!kernels.sweepPatch()) return false;
      if (withRainRate) kernels.writePatchGauge();
      return true;
    });
  }

  private copyPatch({ grid, x, y }: Spot, across: Extent, down: Extent): void {
    const { kernels } = this;
    const [west, east] = bounding(x, across, grid.columns);
    const [north, south] = bounding(y, down, grid.rows);
    const [columns, rows] = [east - west + 1, south - north + 1];
    const address = kernels.openPatch(columns, rows);
    const patch = new Float32Array(kernels.memory.buffer, address, columns * rows);
    for (let row = 0; row < rows; row++) {
      const start = (north + row) * grid.columns + west;
      patch.set(grid.mmPerHour.subarray(start, start + columns), row * columns);
    }
    kernels.setGridSpacing(grid.columnKm, grid.rowKm);
    kernels.anchorPatch(x - west, y - north);
  }
}
