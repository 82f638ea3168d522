// The samples of the current pass, as one array, or column, for each quantity. Columns are float32 unless noted.
// TypeScript finds a column by its exported name, so only this file knows the layout.
// Kernels work on whole vectors, so they read and write up to `SPARE_SAMPLES` samples past the end of the pass.

import { setUnusedSamples, splitGuarded } from "./checked/bounds";
import { CHECKED } from "./checked/flag";
import { allocate, strideOf } from "./memory";

export let sampleCount: i32 = 0;

// The path from the station to the satellite, at elevation θ, which all links share. `eastPerUp` and `northPerUp` are
// the km that the path goes east and north for each km that it rises.
export let eastPerUp: usize = 0;
export let northPerUp: usize = 0;
/** 1 / sin θ */
export let cosecant: usize = 0;
/** 20 log10(range in km) */
export let rangeDb: usize = 0;
/** Scintillation's corner frequency at a wavelength of 1 m, at the middle of each quad (four samples in a row). */
export let quadCornerHzAt1M: usize = 0;
/**
 * Lists the quads in which the corner frequency changes too fast for one value to serve. Each entry is the quad's first
 * sample, as an int32. The pass's last quad is always listed, and marks the end of the list.
 */
export let movingQuads: usize = 0;
/** The corner frequency at 1 m, at each sample of the moving quads. `writePathCorners` fills in all the others. */
export let cornerHzAt1M: usize = 0;

// The columns of the selected station. `rainDb` also points at this station's columns.
/** Unit normal values: four for the scintillation filter's starting states, and then one for each sample. */
export let whiteNoise: usize = 0;
/** The rain rate at the station. It is computed only if the caller asks for it. */
export let rainRateMmPerHour: usize = 0;

// The columns of the link that is being simulated. The next link overwrites them.
export let scintillationSigmaDb: usize = 0;
export let scintillationDb: usize = 0;
export let attenuationDb: usize = 0;

// The results of that link's budget. These columns exist only if some link has a budget. `modcod` is uint8.
export let esn0Db: usize = 0;
export let modcod: usize = 0;
export let throughputMbitPerS: usize = 0;

/**
 * A kernel that is split into short loops, for speed, passes its values from one loop to the next in this column.
 * It means nothing once that kernel has returned, so all kernels share it. Every other column holds only what it names.
 */
export let workspace: usize = 0;

// Columns that only the output needs, so each is computed only if it is asked for. `timeS` is float64.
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
/** Rain is found for all stations and links at once, so each link at each station has a rain column of its own. */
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

/** The column of a link's rain attenuation at the selected station. */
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

/** The column that holds, at each sample, a link's rain attenuation at whichever station has the least. */
export function bestRainDb(link: i32): usize {
  return stationRainDb(stationCount, link);
}

/** The column of a link's total attenuation at the stations that `bestRainDb` picked. */
export function bestAttenuationDb(link: i32): usize {
  return bestAttenuationColumns + <usize>(CHECKED ? checkedLink(link) : link) * columnStride;
}

/**
 * Points `rainDb` and `rainRateMmPerHour` at a station's columns. The best station has the number `stationCount`, and
 * has no rain rate.
 */
export function pointAtStation(station: i32): void {
  rainColumns = stationRainDb(station, 0);
  rainRateMmPerHour = rainRateColumns + <usize>station * columnStride;
}

/** Sets which columns there will be. Call this before `reserveColumns`. */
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

/** Allocates a column with one value for each quad, and with room for a value before the first. */
function newQuadColumn(): usize {
  return newColumns(1, (<usize>((capacity >> 2) + SPARE_SAMPLES)) << 2, 1) + 16;
}

/**
 * Sets the length of the current pass, and makes room for it. The columns move when they grow, and their old memory is
 * never freed, so reserve the longest pass first.
 */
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
  workspace = newColumn();
  rangeDb = newColumn();
  quadCornerHzAt1M = newQuadColumn();
  movingQuads = newQuadColumn();
  cornerHzAt1M = newColumn();
  whiteNoise = newColumn();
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
  skyTemperatureK = newColumn();
  xpdDb = newColumn();

  bestAttenuationColumns = newColumns(bestLinks, columnBytes, 4);
  if (hasBudgets) {
    esn0Db = newColumn();
    modcod = newColumns(1, columnBytes >> 2, 1);
    throughputMbitPerS = newColumn();
  }
  pointAtStation(0);
}
