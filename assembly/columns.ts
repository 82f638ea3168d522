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

// The station in hand. `rainDb` is its too.
/** The filters' four starting states, then one unit normal a sample. */
export let whiteNoise: usize = 0;
/** Made only when it is asked for. */
export let rainRateMmPerHour: usize = 0;

// The link in hand. Each link overwrites the last one's.
export let scintillationSigmaDb: usize = 0;
export let scintillationDb: usize = 0;
export let attenuationDb: usize = 0;

// Its budget, if there is room for one. `modcod` is uint8.
export let esn0Db: usize = 0;
export let modcod: usize = 0;
export let throughputMbitPerS: usize = 0;

// Intermediate results. A kernel that is split into short loops, for speed, passes these from one loop to the next.
/** The range from which `rangeDb` is made. `rangeKm` is computed apart, and may differ from it in the last bits. */
export let tracedRangeKm: usize = 0;
/** The 32 random bits from which each value of `whiteNoise` is made. */
export let noiseBits: usize = 0;
/** The share of each sample of unit scintillation that comes from its own quad's noise: see scintillation/filter.ts. */
export let samplesFromNoise: usize = 0;
/** log2 of the fraction of the power that passes through gas, cloud and rain. */
export let log2Transmittance: usize = 0;
/** 1 + T_sky / T_receiver. It exists only if some link has a budget. */
export let skyNoiseRatio: usize = 0;

// No statistic needs these, so each is made only when it is asked for. `timeS` is float64.
export let timeS: usize = 0;
export let elevationDeg: usize = 0;
export let azimuthDeg: usize = 0;
export let rangeKm: usize = 0;
export let rangeRateKmPerS: usize = 0;
export let cornerHz: usize = 0;
export let freeSpaceDb: usize = 0;
export let gasDb: usize = 0;
export let cloudDb: usize = 0;
export let pathGainDb: usize = 0;
export let dopplerHz: usize = 0;
export let skyTemperatureK: usize = 0;
export let xpdDb: usize = 0;

const SPARE_SAMPLES: i32 = 16;

let capacity: i32 = 0;
let columnBytes: usize = 0;
let linkCount: i32 = 0;
export let stationCount: i32 = 1;
let hasBudgets = false;
/** Rain is found for all stations and links at once, so each has a column of its own. */
let allRainColumns: usize = 0;
let rainColumns: usize = 0;
let rainRateColumns: usize = 0;
let bestAttenuationColumns: usize = 0;

export function rainDb(link: i32): usize {
  return rainColumns + <usize>link * columnBytes;
}

export function stationRainDb(station: i32, link: i32): usize {
  return allRainColumns + <usize>(station * linkCount + link) * columnBytes;
}

/** With several stations: at each sample, that of the one with the least rain. */
export function bestRainDb(link: i32): usize {
  return stationRainDb(stationCount, link);
}

export function bestAttenuationDb(link: i32): usize {
  return bestAttenuationColumns + <usize>link * columnBytes;
}

/** The best station counts as one past the last, and has no rain rate. */
export function pointAtStation(station: i32): void {
  rainColumns = stationRainDb(station, 0);
  rainRateMmPerHour = rainRateColumns + <usize>station * columnBytes;
}

/** Call this before reserving any. */
export function planColumns(stations: i32, withBudgets: bool): void {
  stationCount = stations;
  hasBudgets = withBudgets;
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
  tracedRangeKm = newColumn();
  rangeDb = newColumn();
  quadCornerHzAt1M = newQuadColumn();
  movingQuads = newQuadColumn();
  cornerHzAt1M = newColumn();
  noiseBits = newColumn();
  whiteNoise = newColumn();
  samplesFromNoise = newColumn();
  scintillationSigmaDb = newColumn();
  scintillationDb = newColumn();
  attenuationDb = newColumn();
  linkCount = links;
  const bestLinks = stationCount > 1 ? links : 0;
  allRainColumns = allocate(<usize>(stationCount * links + bestLinks) * columnBytes);

  timeS = allocate(2 * columnBytes);
  elevationDeg = newColumn();
  azimuthDeg = newColumn();
  rangeKm = newColumn();
  rangeRateKmPerS = newColumn();
  rainRateColumns = allocate(<usize>stationCount * columnBytes);
  cornerHz = newColumn();
  freeSpaceDb = newColumn();
  gasDb = newColumn();
  cloudDb = newColumn();
  pathGainDb = newColumn();
  dopplerHz = newColumn();
  log2Transmittance = newColumn();
  skyTemperatureK = newColumn();
  xpdDb = newColumn();

  bestAttenuationColumns = allocate(<usize>bestLinks * columnBytes);
  if (hasBudgets) {
    skyNoiseRatio = newColumn();
    esn0Db = newColumn();
    modcod = allocate(columnBytes >> 2);
    throughputMbitPerS = newColumn();
  }
  pointAtStation(0);
}
