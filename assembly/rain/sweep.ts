// Sweeps a pass's path through its rain field, a window at a time.
//
// Rain changes slowly from one sample to the next, so it is integrated at knots that are several samples apart. Their
// spacing is then halved until it is one sample. Each new midpoint is interpolated, and is integrated only where the
// interpolation is in doubt.

import { rainDb, rainRateMmPerHour, sampleCount } from "../columns";
import { links } from "../links";
import { windKmPerSample } from "../wind";
import { findNearCells } from "./blocks";
import { clearDoubts, doubtHiddenFeatures, doubtsAt } from "./doubts";
import { writeGaugeRates } from "./gauge";
import { integrateQueue, queueKnots } from "./integrate";
import { interpolate } from "./midpoints";
import { knotsOf, nextKnots, rainOf, reserveSeries } from "./series";
import { area, knotCount, longestTrackKm, openWindow, swingKmPerSample, windowEnd, windowFirst } from "./window";

/**
 * The stride is the spacing of the knots. At the first stride, no point of a track moves further than this from one
 * knot to the next, in km and in units of the narrowest cell's ρ0.
 */
const LONGEST_STRIDE_KM: f32 = 2.5;
const LONGEST_STRIDE_RHO0: f32 = 1.5;
/** A longer stride would save next to nothing. */
const LONGEST_STRIDE_SAMPLES: i32 = 32;
const FEWEST_INTERVALS: i32 = 7;

/** This many midpoints at each end of a window are always integrated, as too few knots lie beyond to judge them by. */
const END_MIDPOINTS: i32 = 3;

const SHORTEST_BLOCK_SHIFT: i32 = 3;
const EVERY_LINK: i32 = -1;

function movesKmPerSample(): f32 {
  return swingKmPerSample + <f32>windKmPerSample;
}

/** Chooses the first stride, which is 2^shift samples, and returns the shift. */
function firstShift(): i32 {
  const strideKm = min(LONGEST_STRIDE_KM, LONGEST_STRIDE_RHO0 * area.leastRho0Km());
  const most = min((windowEnd - windowFirst - 1) / FEWEST_INTERVALS, LONGEST_STRIDE_SAMPLES);
  return 31 - clz(<i32>min(strideKm / movesKmPerSample(), <f32>most) | 1);
}

/**
 * How far distance² - radius², from a cell to the track, can dip below its value at the nearest knot. That is
 * (v² + radius × a) t², where t is half a stride. A track of length L that swings at a speed v has an acceleration a of
 * no more than about 2 v² / L.
 */
function deepestDipKm2(shift: i32): f32 {
  const halfStride = <f32>(1 << shift) / 2;
  const bend = (area.largestRadiusKm() * 2 * swingKmPerSample * swingKmPerSample) / max<f32>(longestTrackKm, 1e-3);
  return (movesKmPerSample() * movesKmPerSample() + bend) * halfStride * halfStride;
}

/** Adds a midpoint between each two knots, which are 2^shift samples apart. */
function halveStride(shift: i32): void {
  const knots = knotCount(shift);
  const midpoints = knotCount(shift - 1) - knots;
  nextKnots();
  clearDoubts(knots);
  const dipKm2 = deepestDipKm2(shift);
  for (let link = 0; link < links.length; link++) {
    doubtHiddenFeatures(link, knots, dipKm2);
    interpolate(link, knots);
  }
  for (let i = 0; i < midpoints; i += 4) {
    const isNearEnd = i < END_MIDPOINTS || i + 4 > midpoints - END_MIDPOINTS;
    const linkBits = isNearEnd ? EVERY_LINK : doubtsAt(i);
    if (linkBits) queueKnots(2 * i + 1, 2, shift - 1, linkBits);
  }
  integrateQueue();
}

function sweepWindow(): void {
  const samples = windowEnd - windowFirst;
  let shift = firstShift();
  const blockShift = max(shift + 2, SHORTEST_BLOCK_SHIFT);
  findNearCells(blockShift, 0.5 * movesKmPerSample() * <f32>((1 << blockShift) + (1 << shift)));
  reserveSeries(samples);
  for (let i = 0, knots = knotCount(shift); i < knots; i += 4) queueKnots(i, 1, shift, EVERY_LINK);
  integrateQueue();
  for (; shift > 0; shift--) halveStride(shift);
  for (let link = 0; link < links.length; link++) {
    memory.copy(rainDb(link) + ((<usize>windowFirst) << 2), knotsOf(rainOf(link)), (<usize>samples) << 2);
  }
}

function clearSamples(first: i32, end: i32, withRate: bool): void {
  const offset = (<usize>first) << 2;
  const bytes = (<usize>(end - first)) << 2;
  for (let link = 0; link < links.length; link++) memory.fill(rainDb(link) + offset, 0, bytes);
  if (withRate) memory.fill(rainRateMmPerHour + offset, 0, bytes);
}

/** Zeroes the selected station's rain. Call this instead of `sweepRain` for a pass with no rain. */
export function clearRain(withRate: bool): void {
  clearSamples(0, sampleCount, withRate);
}

/** Finds every link's rain attenuation and, if asked, the rain rate at the station. */
export function sweepRain(withRate: bool): void {
  for (let first = 0; first < sampleCount; first = windowEnd) {
    openWindow(first);
    if (area.cells.count === 0) {
      clearSamples(first, windowEnd, withRate);
      continue;
    }
    sweepWindow();
    if (withRate) writeGaugeRates();
  }
}
