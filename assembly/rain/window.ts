// A window is a run of samples in which the wind moves the station no more than a few cells' widths. The rain is swept
// one window at a time, with a list of only those cells that the window's tracks may meet.

import { CHECKED } from "../checked/flag";
import { eastPerUp, northPerUp, sampleCount } from "../columns";
import { least, leastLane, minus, most, mostLane, read, splat, squares } from "../lanes";
import { stationEastKm, stationNorthKm } from "../stations";
import { windEastKmPerSample, windKmPerSample, windNorthKmPerSample } from "../wind";
import { Area, gatherCells } from "./field";
import { rainDepthKm } from "./tracks";

const MOST_DRIFT_KM: f64 = 24;
/** Limits a window's length, and so the size of the buffers that grow with it. */
const MOST_SAMPLES: f64 = 32768;

export const area = new Area();
export let windowFirst: i32 = 0;
export let windowEnd: i32 = 0;

/** The most that a track's tip moves from one sample to the next, leaving out the wind. */
export let swingKmPerSample: f32 = 0;
export let longestTrackKm: f32 = 0;

/**
 * Measures the rectangle that holds the window's tracks, and how fast their tips move. It takes the Earth as flat,
 * which makes every track a little longer.
 */
function measureTracks(): void {
  let west = splat(0);
  let east = splat(0);
  let south = splat(0);
  let north = splat(0);
  let swing2 = splat(0);
  let i = windowFirst;
  do {
    const tipEast = read(eastPerUp, i);
    const tipNorth = read(northPerUp, i);
    west = least(west, tipEast);
    east = most(east, tipEast);
    south = least(south, tipNorth);
    north = most(north, tipNorth);
    // Compares each lane with the next. The step between two vectors is skipped, as it is much like its neighbours.
    const eastward = minus(v128.shuffle<f32>(tipEast, tipEast, 1, 2, 3, 3), tipEast);
    const northward = minus(v128.shuffle<f32>(tipNorth, tipNorth, 1, 2, 3, 3), tipNorth);
    swing2 = most(swing2, squares(eastward, northward));
    i += 4;
  } while (i < windowEnd);
  area.westKm = rainDepthKm * leastLane(west);
  area.eastKm = rainDepthKm * mostLane(east);
  area.southKm = rainDepthKm * leastLane(south);
  area.northKm = rainDepthKm * mostLane(north);
  swingKmPerSample = rainDepthKm * Mathf.sqrt(mostLane(swing2));
  longestTrackKm = <f32>max(max(-area.westKm, area.eastKm), max(-area.southKm, area.northKm));
}

/** Opens the window that begins at a sample. Its cells are measured from where the station is then. */
export function openWindow(first: i32): void {
  if (CHECKED) {
    assert((first & 3) === 0 && first < sampleCount, "A window must begin in the pass, at a multiple of four samples");
  }
  windowFirst = first;
  windowEnd = min(first + (<i32>min(MOST_DRIFT_KM / windKmPerSample, MOST_SAMPLES - 1) | 15) + 1, sampleCount);
  measureTracks();
  const driftEastKm = -windEastKmPerSample * (windowEnd - first);
  const driftNorthKm = -windNorthKmPerSample * (windowEnd - first);
  area.originEastKm = stationEastKm - windEastKmPerSample * first;
  area.originNorthKm = stationNorthKm - windNorthKmPerSample * first;
  area.westKm += min(driftEastKm, 0);
  area.eastKm += max(driftEastKm, 0);
  area.southKm += min(driftNorthKm, 0);
  area.northKm += max(driftNorthKm, 0);
  gatherCells(area);
}

/** The numbers of four samples, `step` apart. Any beyond the window are replaced by its last sample. */
export function samplesFrom(first: i32, step: i32): v128 {
  const samples = i32x4.add(i32x4.splat(first), i32x4.mul(i32x4.splat(step), i32x4(0, 1, 2, 3)));
  return i32x4.min_s(samples, i32x4.splat(windowEnd - 1));
}

/** The number of knots in the window, if they lie 2^shift samples apart from its first sample. */
export function knotCount(shift: i32): i32 {
  return ((windowEnd - windowFirst - 1) >> shift) + 1;
}
