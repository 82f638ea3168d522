// Where a pass's rain cells are. Positions are fixed in the moving air, in km from the main station at time 0.

import { CHECKED } from "../checked/flag";
import { openTileStream, uniform } from "../random";
import { CellList } from "./cells";
import { cellRadius } from "./falloff";

/**
 * The side of a tile. Random cells are made a tile at a time, each tile from its own random stream, so that every path
 * through a pass's field meets the same cells.
 */
let tileKm: f64 = 1;

class Shape {
  radiusKm: f64;
  decayPerKm: f64;

  constructor(peakMmPerHour: f64, rho0Km: f64) {
    this.radiusKm = rho0Km * cellRadius(Math.log(peakMmPerHour / minMmPerHour));
    this.decayPerKm = Math.LOG2E / rho0Km;
  }
}

class PlacedCell {
  constructor(
    public eastKm: f64,
    public northKm: f64,
    public shape: Shape,
  ) {}
}

/**
 * A rectangle of the plane, and the cells that touch it. Its sides and its cells are measured from an origin nearby, as
 * float32 would be too coarse far from the main station.
 */
export class Area {
  originEastKm: f64 = 0;
  originNorthKm: f64 = 0;
  westKm: f64 = 0;
  eastKm: f64 = 0;
  southKm: f64 = 0;
  northKm: f64 = 0;
  cells: CellList = new CellList();

  leastRho0Km(): f32 {
    let decay: f32 = 0;
    for (let i = 0; i < this.cells.count; i++) decay = max(decay, load<f32>(this.cells.address(i), 12));
    return Mathf.LOG2E / decay;
  }

  largestRadiusKm(): f32 {
    let radius: f32 = 0;
    for (let i = 0; i < this.cells.count; i++) radius = max(radius, load<f32>(this.cells.address(i), 8));
    return radius;
  }

  @inline addIfTouching(planeEastKm: f64, planeNorthKm: f64, shape: Shape): void {
    const east = planeEastKm - this.originEastKm;
    const north = planeNorthKm - this.originNorthKm;
    const radius = shape.radiusKm;
    const inColumn = <i32>(east + radius >= this.westKm) & <i32>(east - radius <= this.eastKm);
    const inRow = <i32>(north + radius >= this.southKm) & <i32>(north - radius <= this.northKm);
    this.cells.pushIf(f32x4(<f32>east, <f32>north, <f32>radius, <f32>shape.decayPerKm), inColumn & inRow);
  }
}

export let minMmPerHour: f64 = 1;
export let log2MinMmPerHour: f32 = 0;
export let overlapsAdd = false;

const placed: PlacedCell[] = [];
const classes: Shape[] = [];
/** For each class, the cells per km² of that class and all those before it. */
const runningPerKm2: f64[] = [];
/**
 * `firstClasses` speeds up the draw of a class. It cuts the range of a uniform number into this many equal steps, and
 * gives the class at which the search begins for each.
 */
const GUIDE_STEPS: i32 = 256;
const firstClasses = new StaticArray<u16>(GUIDE_STEPS);
let totalPerKm2: f64 = 0;
let emptyTileProbability: f64 = 1;
let largestRadiusKm: f64 = 0;

/** Sets R_min, whether overlapping cells add, and the side of a tile. Call this before adding any cell. */
export function setRainRules(cutOffMmPerHour: f64, add: bool, tileSideKm: f64): void {
  if (CHECKED) assert(classes.length + placed.length === 0, "The rules must be set before any cell is added");
  minMmPerHour = cutOffMmPerHour;
  log2MinMmPerHour = <f32>Math.log2(cutOffMmPerHour);
  overlapsAdd = add;
  tileKm = tileSideKm;
}

export function addCellClass(peakMmPerHour: f64, rho0Km: f64, perKm2: f64): void {
  const shape = new Shape(peakMmPerHour, rho0Km);
  totalPerKm2 += perKm2;
  emptyTileProbability = Math.exp(-totalPerKm2 * tileKm * tileKm);
  largestRadiusKm = max(largestRadiusKm, shape.radiusKm);
  classes.push(shape);
  runningPerKm2.push(totalPerKm2);
  for (let step = 0, index = 0; step < GUIDE_STEPS; step++) {
    while (runningPerKm2[index] < (<f64>step / GUIDE_STEPS) * totalPerKm2) index++;
    firstClasses[step] = <u16>index;
  }
}

export function addPlacedCell(eastKm: f64, northKm: f64, peakMmPerHour: f64, rho0Km: f64): void {
  placed.push(new PlacedCell(eastKm, northKm, new Shape(peakMmPerHour, rho0Km)));
}

function drawClass(): Shape {
  const share = uniform();
  const level = share * totalPerKm2;
  let index = <i32>firstClasses[<i32>(share * GUIDE_STEPS)];
  while (runningPerKm2[index] < level) index++;
  return classes[index];
}

/**
 * Draws a tile's cells, and adds those that touch the area. Their number has a Poisson distribution, because cells are
 * drawn while a product of uniform numbers stays above exp(-mean).
 */
function scatterTile(area: Area, tileEast: i32, tileNorth: i32): void {
  openTileStream(tileEast, tileNorth);
  for (let product = uniform(); product > emptyTileProbability; product *= uniform()) {
    const eastKm = (tileEast + uniform()) * tileKm;
    const northKm = (tileNorth + uniform()) * tileKm;
    area.addIfTouching(eastKm, northKm, drawClass());
  }
}

function tileAt(km: f64): i32 {
  return <i32>Math.floor(km / tileKm);
}

/** Lists the cells of the selected pass that touch the area. */
export function gatherCells(area: Area): void {
  area.cells.count = 0;
  for (let i = 0; i < placed.length; i++) area.addIfTouching(placed[i].eastKm, placed[i].northKm, placed[i].shape);
  if (classes.length === 0) return;

  const west = tileAt(area.originEastKm + area.westKm - largestRadiusKm);
  const east = tileAt(area.originEastKm + area.eastKm + largestRadiusKm);
  const south = tileAt(area.originNorthKm + area.southKm - largestRadiusKm);
  const north = tileAt(area.originNorthKm + area.northKm + largestRadiusKm);
  for (let row = south; row <= north; row++) {
    for (let column = west; column <= east; column++) scatterTile(area, column, row);
  }
}
