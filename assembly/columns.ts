// The pass in hand, one array a quantity. TypeScript finds a column by its exported name, so the layout stands here alone.
// Kernels work on whole vectors, and so read and write a few samples past the pass's end.

import { allocate } from "./memory";

export let sampleCount: i32 = 0;

// The path, shared by all links. The first two are the km that it goes along the ground for each km that it rises.
export let eastPerUp: usize = 0;
export let northPerUp: usize = 0;
/** 1 / sin θ */
export let cosecant: usize = 0;
/** 20 log10(range in km) */
export let rangeDb: usize = 0;
/** The corner frequency at a wavelength of 1 m: one value for each quad of four samples, at their middle. */
export let quadCornerHzAt1M: usize = 0;
/** The first samples of the quads in which the corner moves too fast for one value, as int32. The last quad ends the list. */
export let movingQuads: usize = 0;
/** The same corner at each sample: of those quads and, if it is asked for, of all. */
export let cornerHzAt1M: usize = 0;
/** The filters' four starting states, then one unit normal a sample. */
export let whiteNoise: usize = 0;

// The link in hand. Each link overwrites the last one's.
export let scintillationSigmaDb: usize = 0;
export let scintillationDb: usize = 0;
export let attenuationDb: usize = 0;

// No statistic needs these, so each is made only when it is asked for. `timeS` is float64.
export let timeS: usize = 0;
export let elevationDeg: usize = 0;
export let azimuthDeg: usize = 0;
export let rangeKm: usize = 0;
export let rangeRateKmPerS: usize = 0;
export let rainRateMmPerHour: usize = 0;
export let cornerHz: usize = 0;
export let freeSpaceDb: usize = 0;
export let gasDb: usize = 0;
export let cloudDb: usize = 0;
export let pathGainDb: usize = 0;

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

/** A value for each four samples, with room for one before the first. */
function newQuadColumn(): usize {
  return allocate((<usize>((capacity >> 2) + SPARE_SAMPLES)) << 2) + 16;
}

/** Makes room for a pass of this length. Columns move when they grow, so reserve the longest pass first. */
export function reserveColumns(samples: i32, links: i32): void {
  sampleCount = samples;
  if (samples <= capacity) return;
  capacity = (samples + (samples >> 4) + 3) & ~3;
  columnBytes = (<usize>(capacity + SPARE_SAMPLES)) << 2;

  eastPerUp = newColumn();
  northPerUp = newColumn();
  cosecant = newColumn();
  rangeDb = newColumn();
  quadCornerHzAt1M = newQuadColumn();
  movingQuads = newQuadColumn();
  cornerHzAt1M = newColumn();
  whiteNoise = newColumn();
  scintillationSigmaDb = newColumn();
  scintillationDb = newColumn();
  attenuationDb = newColumn();
  rainColumns = allocate(<usize>links * columnBytes);

  timeS = allocate(2 * columnBytes);
  elevationDeg = newColumn();
  azimuthDeg = newColumn();
  rangeKm = newColumn();
  rangeRateKmPerS = newColumn();
  rainRateMmPerHour = newColumn();
  cornerHz = newColumn();
  freeSpaceDb = newColumn();
  gasDb = newColumn();
  cloudDb = newColumn();
  pathGainDb = newColumn();
}
