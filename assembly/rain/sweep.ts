// Sweeps a pass's path through its rain field. The field rides on the wind, so in its frame the station drifts upwind.
//
// The cells are narrowed down in three steps: those in a window that the path stays in for many samples, those near
// the path during a block of samples, and those that the path cuts at four instants.

import { groundKm, headingEast, headingNorth, rainDb, rainRateMmPerHour, sampleCount, sinElevation } from "../columns";
import {
  counting,
  least,
  leastLane,
  minus,
  most,
  mostLane,
  mulAdd,
  read,
  readOne,
  root,
  splat,
  squares,
  times,
  write,
} from "../lanes";
import { links } from "../links";
import { slantLengthsKm } from "../slant";
import { groundShare, writeAttenuations, writeStationRates } from "./attenuation";
import { CellList } from "./cells";
import { findChords } from "./chords";
import { gatherCells, overlapsAdd, Window } from "./field";
import { layPanels } from "./panels";
import { profileStrongest, profileSum } from "./profile";
import { BATCH_QUADS, quadAt } from "./quads";

const BLOCK_SAMPLES: i32 = 16;
/** The wind moves a window's station no further than this. */
const WINDOW_DRIFT_KM: f64 = 24;

const window = new Window();
const nearCells = new CellList();

let quadCount: i32 = 0;
let chordCount: i32 = 0;
let windowStart: i32 = 0;
let driftEastKmPerSample: f64 = 0;
let driftNorthKmPerSample: f64 = 0;
let driftKmPerSample: f64 = 0;

/** Finds each sample's ground track, and the cells in the rectangle that holds them all. */
function openWindow(first: i32, end: i32, depthKm: f32): void {
  let west = splat(0);
  let east = splat(0);
  let south = splat(0);
  let north = splat(0);
  let i = first;
  do {
    const length = times(slantLengthsKm(depthKm, read(sinElevation, i)), groundShare(i));
    const tipEast = times(length, read(headingEast, i));
    const tipNorth = times(length, read(headingNorth, i));
    write(groundKm, i, length);
    west = least(west, tipEast);
    east = most(east, tipEast);
    south = least(south, tipNorth);
    north = most(north, tipNorth);
    i += 4;
  } while (i < end);
  const driftEastKm = driftEastKmPerSample * (end - first);
  const driftNorthKm = driftNorthKmPerSample * (end - first);
  windowStart = first;
  window.originEastKm = driftEastKmPerSample * first;
  window.originNorthKm = driftNorthKmPerSample * first;
  window.westKm = leastLane(west) + min(driftEastKm, 0);
  window.eastKm = mostLane(east) + max(driftEastKm, 0);
  window.southKm = leastLane(south) + min(driftNorthKm, 0);
  window.northKm = mostLane(north) + max(driftNorthKm, 0);
  gatherCells(window);
}

/** No point of the block's tracks is further from the middle one than the tip and the station move. */
function selectNearCells(first: i32, end: i32): void {
  const middle = (first + end) >> 1;
  const length = readOne(groundKm, middle);
  const towardEast = readOne(headingEast, middle);
  const towardNorth = readOne(headingNorth, middle);
  let tipMoves2 = splat(0);
  let i = first;
  do {
    const eastMove = minus(times(read(groundKm, i), read(headingEast, i)), times(length, towardEast));
    const northMove = minus(times(read(groundKm, i), read(headingNorth, i)), times(length, towardNorth));
    tipMoves2 = most(tipMoves2, squares(eastMove, northMove));
    i += 4;
  } while (i < end);
  nearCells.selectNear(
    window.cells,
    splat(<f32>(driftEastKmPerSample * (middle - windowStart))),
    splat(<f32>(driftNorthKmPerSample * (middle - windowStart))),
    towardEast,
    towardNorth,
    length,
    mulAdd(splat(<f32>driftKmPerSample), splat(<f32>BLOCK_SAMPLES / 2), root(splat(mostLane(tipMoves2)))),
  );
}

/** Adds the block's quads that meet rain to the batch. */
function batchBlock(first: i32, end: i32): void {
  selectNearCells(first, end);
  if (nearCells.count === 0) return;
  for (let i = first; i < end; i += 4) {
    const elapsed = counting(i - windowStart);
    const quad = quadAt(quadCount);
    quad.sample = i;
    quad.firstChord = chordCount;
    chordCount = inline.always(
      findChords(
        chordCount,
        nearCells,
        times(elapsed, splat(<f32>driftEastKmPerSample)),
        times(elapsed, splat(<f32>driftNorthKmPerSample)),
        read(headingEast, i),
        read(headingNorth, i),
        read(groundKm, i),
      ),
    );
    quad.endChord = chordCount;
    if (chordCount > quad.firstChord) quadCount++;
  }
}

function integrateBatch(withRate: bool): void {
  if (quadCount === 0) return;
  layPanels(quadCount);
  if (overlapsAdd) profileSum(quadCount);
  else profileStrongest(quadCount);
  for (let link = 0; link < links.length; link++) writeAttenuations(link, quadCount);
  if (withRate) writeStationRates(quadCount);
  quadCount = 0;
  chordCount = 0;
}

export function clearRain(): void {
  const bytes = (<usize>(sampleCount + 3)) << 2;
  for (let link = 0; link < links.length; link++) memory.fill(rainDb(link), 0, bytes);
  memory.fill(rainRateMmPerHour, 0, bytes);
}

/**
 * Finds every link's rain attenuation under a layer `depthKm` deep and, if asked, the rain rate at the station.
 * Samples that miss every cell are left as `clearRain` made them.
 */
export function sweepRain(depthKm: f32, windEastKmPerSample: f64, windNorthKmPerSample: f64, withRate: bool): void {
  driftEastKmPerSample = -windEastKmPerSample;
  driftNorthKmPerSample = -windNorthKmPerSample;
  driftKmPerSample = Math.hypot(windEastKmPerSample, windNorthKmPerSample);
  const windowBlocks = <i32>min(WINDOW_DRIFT_KM / driftKmPerSample, <f64>sampleCount) / BLOCK_SAMPLES + 1;
  const windowSamples = windowBlocks * BLOCK_SAMPLES;
  for (let first = 0; first < sampleCount; first += windowSamples) {
    const end = min(first + windowSamples, sampleCount);
    openWindow(first, end, depthKm);
    for (let i = first; i < end; i += BLOCK_SAMPLES) {
      if (quadCount + BLOCK_SAMPLES / 4 > BATCH_QUADS) integrateBatch(withRate);
      batchBlock(i, min(i + BLOCK_SAMPLES, end));
    }
  }
  integrateBatch(withRate);
}
