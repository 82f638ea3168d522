// The pass in hand, one array a quantity. TypeScript finds a column by its exported name, so the layout stands here alone.
// Kernels work on whole vectors, and so read and write a few samples past the pass's end.

import { setUnusedSamples, splitGuarded } from "./checked/bounds";
import { CHECKED } from "./checked/flag";
import { allocate, strideOf } from "./memory";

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
/** From one column to the next, among those of several links or stations. */
let columnStride: usize = 0;
let linkCount: i32 = 0;
export let stationCount: i32 = 1;
let hasBudgets = false;
/** Rain is found for all stations and links at once, so each has a column of its own. */
let allRainColumns: usize = 0;
let rainColumns: usize = 0;
let rainRateColumns: usize = 0;
let bestAttenuationColumns: usize = 0;

/** Returns `link`, after asserting that it has columns. */
function checkedLink(link: i32): i32 {
  assert(capacity > 0, "No columns are reserved");
  // A trial pass has no links, but `pointAtStation` still asks where the first would be.
  assert(link >= 0 && link < max(linkCount, 1), "The link is out of range");
  return link;
}

/** Returns `station`, after asserting that it has columns. The best station has them too. */
function checkedStation(station: i32): i32 {
  assert(station >= 0 && station < stationCount + <i32>(stationCount > 1), "The station is out of range");
  return station;
}

export function assertBudgetColumns(): void {
  assert(esn0Db !== 0, "No columns are reserved for a budget");
}

export function rainDb(link: i32): usize {
  return rainColumns + <usize>(CHECKED ? checkedLink(link) : link) * columnStride;
}

export function stationRainDb(station: i32, link: i32): usize {
  return (
    allRainColumns +
    <usize>(CHECKED ? checkedStation(station) * linkCount + checkedLink(link) : station * linkCount + link) *
      columnStride
  );
}

/** With several stations: at each sample, that of the one with the least rain. */
export function bestRainDb(link: i32): usize {
  return stationRainDb(stationCount, link);
}

export function bestAttenuationDb(link: i32): usize {
  return bestAttenuationColumns + <usize>(CHECKED ? checkedLink(link) : link) * columnStride;
}

/** The best station counts as one past the last, and has no rain rate. */
export function pointAtStation(station: i32): void {
  rainColumns = stationRainDb(station, 0);
  rainRateMmPerHour = rainRateColumns + <usize>station * columnStride;
}

/** Call this before reserving any. */
export function planColumns(stations: i32, withBudgets: bool): void {
  if (CHECKED) {
    assert(capacity === 0, "The columns are already reserved");
    assert(stations >= 1, "There must be a station");
  }
  stationCount = stations;
  hasBudgets = withBudgets;
}

/** Allocates `count` columns of `bytes` each, and returns the address of the first. */
function newColumns(count: i32, bytes: usize, bytesPerSample: usize): usize {
  const first = allocate(<usize>count * inline.always(strideOf(bytes)));
  if (CHECKED) splitGuarded(first, count, bytes, bytesPerSample);
  return first;
}

function newColumn(): usize {
  return newColumns(1, columnBytes, 4);
}

/** A value for each four samples, with room for one before the first. */
function newQuadColumn(): usize {
  return newColumns(1, (<usize>((capacity >> 2) + SPARE_SAMPLES)) << 2, 1) + 16;
}

/** Makes room for a pass of this length. Columns move when they grow, so reserve the longest pass first. */
export function reserveColumns(samples: i32, links: i32): void {
  if (CHECKED) {
    assert(samples >= 1, "A pass needs a sample, as the loops over samples are do-while");
    assert(samples > capacity || links === linkCount, "The number of links has changed");
  }
  sampleCount = samples;
  if (CHECKED) setUnusedSamples(capacity - ((samples + 3) & ~3));
  if (samples <= capacity) return;
  capacity = (samples + (samples >> 4) + 3) & ~3;
  if (CHECKED) setUnusedSamples(capacity - ((samples + 3) & ~3));
  columnBytes = (<usize>(capacity + SPARE_SAMPLES)) << 2;
  columnStride = inline.always(strideOf(columnBytes));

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
  allRainColumns = newColumns(stationCount * links + bestLinks, columnBytes, 4);

  timeS = newColumns(1, 2 * columnBytes, 8);
  elevationDeg = newColumn();
  azimuthDeg = newColumn();
  rangeKm = newColumn();
  rangeRateKmPerS = newColumn();
  rainRateColumns = newColumns(stationCount, columnBytes, 4);
  cornerHz = newColumn();
  freeSpaceDb = newColumn();
  gasDb = newColumn();
  cloudDb = newColumn();
  pathGainDb = newColumn();
  dopplerHz = newColumn();
  log2Transmittance = newColumn();
  skyTemperatureK = newColumn();
  xpdDb = newColumn();

  bestAttenuationColumns = newColumns(bestLinks, columnBytes, 4);
  if (hasBudgets) {
    skyNoiseRatio = newColumn();
    esn0Db = newColumn();
    modcod = newColumns(1, columnBytes >> 2, 1);
    throughputMbitPerS = newColumn();
  }
  pointAtStation(0);
}
