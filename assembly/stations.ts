// Site diversity: selects each of a pass's stations, and finds the best of them at each sample. All stations see the
// satellite at the same angles, through one rain field.

import { CHECKED } from "./checked/flag";
import {
  attenuationDb,
  bestAttenuationDb,
  bestRainDb,
  pointAtStation,
  rainDb,
  sampleCount,
  stationCount,
} from "./columns";
import { least, read, write } from "./lanes";

/** The selected station's number, and its offset from the main station, which is number 0. */
export let station: i32 = 0;
export let stationEastKm: f64 = 0;
export let stationNorthKm: f64 = 0;

export function selectStation(number: i32, eastKm: f64, northKm: f64): void {
  if (CHECKED) assert(number >= 0 && number < stationCount, "The station is out of range");
  station = number;
  stationEastKm = eastKm;
  stationNorthKm = northKm;
  pointAtStation(number);
}

/**
 * Copies a link's rain and total attenuation to the best station's columns, at the samples where the selected station
 * has less rain than every station before it. So a tie goes to the earlier station.
 */
export function keepBest(link: i32): void {
  const rains = rainDb(link);
  const totals = attenuationDb;
  const bestRains = bestRainDb(link);
  const bestTotals = bestAttenuationDb(link);
  const count = sampleCount;
  if (station === 0) {
    memory.copy(bestRains, rains, (<usize>count) << 2);
    memory.copy(bestTotals, totals, (<usize>count) << 2);
    return;
  }
  let i = 0;
  do {
    const rain = read(rains, i);
    const bestRain = read(bestRains, i);
    write(bestTotals, i, v128.bitselect(read(totals, i), read(bestTotals, i), f32x4.lt(rain, bestRain)));
    write(bestRains, i, least(bestRain, rain));
    i += 4;
  } while (i < count);
}

/** Makes `rainDb` and `attenuationDb` hold the best station's samples, which `keepBest` gathered. */
export function recallBest(link: i32): void {
  pointAtStation(stationCount);
  memory.copy(attenuationDb, bestAttenuationDb(link), (<usize>sampleCount) << 2);
}
