// The pass in hand, one array a quantity. TypeScript finds a column by its exported name, so the layout stands here alone.
// Kernels work on whole vectors, and so read and write a few samples past the pass's end.

import { allocate } from "./memory";

export let sampleCount: i32 = 0;

// The path, shared by all links. The heading is the unit vector along the ground, toward the satellite.
export let sinElevation: usize = 0;
export let cosElevation: usize = 0;
export let headingEast: usize = 0;
export let headingNorth: usize = 0;
export let rangeKm: usize = 0;
export let rangeRateKmPerS: usize = 0;
/** 20 log10(range in km) */
export let rangeDb: usize = 0;
/** How fast the look direction swings upward, and to the right. */
export let climbRadPerS: usize = 0;
export let turnRadPerS: usize = 0;
/** The length of the path below the rain height, along the ground. */
export let groundKm: usize = 0;
/** The corner frequency at a wavelength of 1 m. */
export let cornerHzAt1M: usize = 0;
/** The filters' four starting states, then one unit normal a sample. */
export let whiteNoise: usize = 0;

// Made only for output. `timeS` is float64.
export let timeS: usize = 0;
export let elevationDeg: usize = 0;
export let azimuthDeg: usize = 0;
export let rainRateMmPerHour: usize = 0;

// The link in hand. Each link overwrites the last one's.
export let cornerHz: usize = 0;
export let scintillationSigmaDb: usize = 0;
export let scintillationDb: usize = 0;
export let freeSpaceDb: usize = 0;
export let gasDb: usize = 0;
export let cloudDb: usize = 0;
export let attenuationDb: usize = 0;
export let pathGainDb: usize = 0;
export let risingDbPerS: usize = 0;
export let fallingDbPerS: usize = 0;

const SPARE_SAMPLES: i32 = 16;

let capacity: i32 = 0;
let columnBytes: usize = 0;
let rainColumns: usize = 0;

/** Rain is found for all links at once, so each has a column of its own. */
export function rainDb(link: i32): usize {
  return rainColumns + <usize>link * columnBytes;
}

function newColumn(): usize {
  return allocate(columnBytes);
}

/** Makes room for a pass of this length. Columns move when they grow, so reserve the longest pass first. */
export function reserveColumns(samples: i32, links: i32): void {
  sampleCount = samples;
  if (samples <= capacity) return;
  capacity = (samples + (samples >> 4) + 3) & ~3;
  columnBytes = (<usize>(capacity + SPARE_SAMPLES)) << 2;

  sinElevation = newColumn();
  cosElevation = newColumn();
  headingEast = newColumn();
  headingNorth = newColumn();
  rangeKm = newColumn();
  rangeRateKmPerS = newColumn();
  rangeDb = newColumn();
  climbRadPerS = newColumn();
  turnRadPerS = newColumn();
  groundKm = newColumn();
  cornerHzAt1M = newColumn();
  whiteNoise = newColumn();
  timeS = allocate(2 * columnBytes);
  elevationDeg = newColumn();
  azimuthDeg = newColumn();
  rainRateMmPerHour = newColumn();
  cornerHz = newColumn();
  scintillationSigmaDb = newColumn();
  scintillationDb = newColumn();
  freeSpaceDb = newColumn();
  gasDb = newColumn();
  cloudDb = newColumn();
  attenuationDb = newColumn();
  pathGainDb = newColumn();
  risingDbPerS = newColumn();
  fallingDbPerS = newColumn();
  rainColumns = allocate(<usize>links * columnBytes);
}
