// Welch's spectra of rain and scintillation, from segments that overlap by half.
//
// One transform takes eight segments: four in the lanes of its real parts, and four in the imaginary ones. Only the sum
// of their powers is wanted, and for real x and y, 2 (|X(k)|² + |Y(k)|²) = |Z(k)|² + |Z(N - k)|².

import { CHECKED } from "../checked/flag";
import { rainDb, sampleCount, scintillationDb, scintillationSigmaDb } from "../columns";
import { firstLanes, minus, plus, read, readOne, splat, sumOfLanes, times, write, zipHigh, zipLow } from "../lanes";
import { allocate, Scratch } from "../memory";
import { deepensFades, MEAN_UNIT_LOSS } from "../scintillation/deepening";
import { POINT_BYTES, planTransform, pointCount, points, powerAt, transform } from "./fft";

// Both windows are scaled so that their squares add up to 1.
let sineWindow: usize = 0;
let hannWindow: usize = 0;
let hop: i32 = 0;

const padded = new Scratch();

/** The number of frequencies in a spectrum. They run from 1/N to 1/2 of the sample rate, for segments of N samples. */
export function frequencyCount(segmentSamples: i32): i32 {
  return segmentSamples >> 1;
}

/**
 * Prepares the transform and the windows. `segmentSamples` must be a power of two, and at least 4. Calling this again
 * with the same length changes nothing.
 */
export function planSpectra(segmentSamples: i32): void {
  if (CHECKED) {
    assert(
      segmentSamples >= 4 && popcnt(segmentSamples) === 1,
      "The length of a segment must be a power of two, from 4",
    );
  }
  if (segmentSamples === pointCount) return;
  planTransform(segmentSamples);
  hop = segmentSamples >> 1;
  sineWindow = allocate(<usize>segmentSamples * 4);
  hannWindow = allocate(<usize>segmentSamples * 4);
  for (let i = 0; i < segmentSamples; i++) {
    const sine = Math.sin((Math.PI * i) / segmentSamples);
    store<f32>(sineWindow + <usize>i * 4, <f32>(sine / Math.sqrt(0.5 * segmentSamples)));
    store<f32>(hannWindow + <usize>i * 4, <f32>((sine * sine) / Math.sqrt(0.375 * segmentSamples)));
  }
}

/**
 * Copies four segments of a series, from number `first` on, into the four lanes of the transform's points. `parts` is
 * the address of the points' real or imaginary parts. Any segment beyond `last` is replaced by that one. Returns the
 * sum of each lane's segment.
 */
function laySegments(parts: usize, series: usize, first: i32, last: i32): v128 {
  let sums = splat(0);
  let i = 0;
  do {
    const a = read(series, min(first, last) * hop + i);
    const b = read(series, min(first + 1, last) * hop + i);
    const c = read(series, min(first + 2, last) * hop + i);
    const d = read(series, min(first + 3, last) * hop + i);
    const at0 = zipLow(zipLow(a, c), zipLow(b, d));
    const at1 = zipHigh(zipLow(a, c), zipLow(b, d));
    const at2 = zipLow(zipHigh(a, c), zipHigh(b, d));
    const at3 = zipHigh(zipHigh(a, c), zipHigh(b, d));
    const point = parts + <usize>i * POINT_BYTES;
    v128.store(point, at0);
    v128.store(point + POINT_BYTES, at1);
    v128.store(point + 2 * POINT_BYTES, at2);
    v128.store(point + 3 * POINT_BYTES, at3);
    sums = plus(sums, plus(plus(at0, at1), plus(at2, at3)));
    i += 4;
  } while (i < pointCount);
  return sums;
}

/** Copies four segments as `laySegments` does, and applies a window. Segments beyond `last` become zeros. */
function windowSegments(parts: usize, series: usize, first: i32, last: i32, window: usize, removeMean: bool): void {
  const means = times(laySegments(parts, series, first, last), splat(removeMean ? 1 / <f32>pointCount : 0));
  const present = i32x4.le_s(i32x4(first, first + 1, first + 2, first + 3), i32x4.splat(last));
  let i = 0;
  do {
    const point = parts + <usize>i * POINT_BYTES;
    v128.store(point, v128.and(times(minus(v128.load(point), means), readOne(window, i)), present));
  } while (++i < pointCount);
}

/** Adds each segment's one-sided periodogram, times the weight, to `sums`, which has a float64 for each frequency. */
function addPeriodograms(
  series: usize,
  segments: i32,
  window: usize,
  removeMean: bool,
  weight: f64,
  sums: usize,
): void {
  for (let first = 0; first < segments; first += 8) {
    windowSegments(points, series, first, segments - 1, window, removeMean);
    windowSegments(points + 16, series, first + 4, segments - 1, window, removeMean);
    transform();
    let k = 1;
    do {
      const address = sums + <usize>(k - 1) * 8;
      store<f64>(address, load<f64>(address) + weight * sumOfLanes(plus(powerAt(k), powerAt(pointCount - k))));
    } while (++k <= frequencyCount(pointCount));
  }
}

/** The number of segments that lie wholly within the pass. */
export function rainSegments(): i32 {
  if (CHECKED) assert(hop > 0, "The spectra are not planned");
  return max(sampleCount / hop - 1, 0);
}

/**
 * Adds the spectrum of a link's rain to `sums`. It falls so steeply that leakage from a step at a segment's ends would
 * swamp it. So each segment has its mean removed, and is given Hann's window.
 */
export function addRainSpectrum(link: i32, weight: f64, sums: usize): void {
  addPeriodograms(rainDb(link), rainSegments(), hannWindow, true, weight, sums);
}

/**
 * Copies deepened scintillation less its expected value, and pads the last quad with zeros. The mean is small, but in
 * a segment of hours it would leak into the lowest frequency.
 */
function copyLessMean(target: usize): void {
  const count = sampleCount;
  let i = 0;
  do {
    const mean = times(read(scintillationSigmaDb, i), splat(MEAN_UNIT_LOSS));
    write(target, i, v128.and(minus(read(scintillationDb, i), mean), firstLanes(count - i)));
    i += 4;
  } while (i < count);
}

/**
 * Adds the spectrum of scintillation to `sums`. Scintillation is strongest at the ends of a pass, which windowed
 * segments within the pass would hardly see. So the series is padded with zeros and given the sine window, whose
 * squares overlap to a constant: each sample counts as 2/N of a segment.
 */
export function addScintillationSpectrum(weight: f64, sums: usize): void {
  if (CHECKED) assert(hop > 0, "The spectra are not planned");
  const segments = (sampleCount + hop - 1) / hop + 1;
  const paddedBytes = (<usize>((segments + 1) * hop)) << 2;
  padded.reserve(paddedBytes);
  memory.fill(padded.start, 0, paddedBytes);
  const series = padded.start + ((<usize>hop) << 2);
  if (deepensFades) copyLessMean(series);
  else memory.copy(series, scintillationDb, (<usize>sampleCount) << 2);
  addPeriodograms(padded.start, segments, sineWindow, false, weight, sums);
}
