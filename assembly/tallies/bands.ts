// Cuts a pass into stretches that each stay in one band of elevation, and counts a column band by band.

import { sampleCount, sinElevation } from "../columns";
import { read, splat } from "../lanes";
import { addTo, BIN_COUNT, binFloor, countValues } from "./histogram";

/** sin θ at each band's lower border, then one above all. The first band takes whatever lies below it too. */
const floorSines: f32[] = [-2, 2];

export let bandCount: i32 = 1;

/** Stretch s runs from `stretchStarts[s]` up to `stretchStarts[s + 1]`. */
export const stretchStarts: i32[] = [];
export const stretchBands: i32[] = [];

/** A figure for each band of the pass in hand, for a kernel to use as it likes. */
export const perBand: i32[] = [0];

/** Borders come in rising order. */
export function addBandBorder(sine: f32): void {
  floorSines[bandCount++] = sine;
  floorSines.push(2);
  perBand.push(0);
}

function stretchEnd(first: i32, band: i32): i32 {
  const floor = splat(floorSines[band]);
  const ceiling = splat(floorSines[band + 1]);
  let i = first;
  do {
    const sine = read(sinElevation, i);
    const outside = i32x4.bitmask(v128.or(f32x4.lt(sine, floor), f32x4.ge(sine, ceiling)));
    if (outside) return min(i + ctz(outside), sampleCount);
    i += 4;
  } while (i < sampleCount);
  return sampleCount;
}

export function findStretches(): void {
  stretchStarts.length = 0;
  stretchBands.length = 0;
  for (let first = 0; first < sampleCount; ) {
    const sine = load<f32>(sinElevation + ((<usize>first) << 2));
    let band = 0;
    while (sine >= floorSines[band + 1]) band++;
    stretchStarts.push(first);
    stretchBands.push(band);
    first = stretchEnd(first, band);
  }
  stretchStarts.push(sampleCount);
}

/**
 * Counts scale × value + offset in `samples`, which has a histogram for each band. `peaks` has the same, and then one
 * for the whole pass, and counts the largest value in each. Returns a bound that no value of the pass reaches.
 */
export function tallyByBand(column: usize, scale: f32, offset: f32, samples: usize, peaks: usize): f32 {
  for (let band = 0; band < bandCount; band++) perBand[band] = -1;
  let passPeak = 0;
  for (let s = 0; s < stretchBands.length; s++) {
    const band = stretchBands[s];
    const histogram = samples + ((<usize>(band * BIN_COUNT)) << 2);
    const peak = countValues(column, stretchStarts[s], stretchStarts[s + 1], scale, offset, histogram);
    perBand[band] = max(perBand[band], peak);
    passPeak = max(passPeak, peak);
  }
  for (let band = 0; band < bandCount; band++)
    if (perBand[band] >= 0) addTo(peaks, band * BIN_COUNT + perBand[band], 1);
  addTo(peaks, bandCount * BIN_COUNT + passPeak, 1);
  return binFloor(passPeak + 1);
}
