// Counts a link's rain attenuation, total attenuation and path loss, in each band of elevation.
// One loop counts all three. A series that changes slowly adds to the same bin again and again, and each addition must
// wait for the last, so the processor has time for the other two.

import { CHECKED } from "../checked/flag";
import { attenuationDb, rainDb, rangeDb } from "../columns";
import { addressField, realField, wholeField } from "../descriptor";
import { firstLanes, most, plus, read, splat, zipHigh, zipLow } from "../lanes";
import { links } from "../links";
import { Scratch } from "../memory";
import { assertStretches, bandCount, Stretch, stretchAt, stretchCount, wholePassRow } from "./bands";
import { addTo, BIN_COUNT, binOf, countLanes, originOf } from "./histogram";

/**
 * A vector for each band, and then one for the whole pass, with the largest rain, attenuation and path loss in its
 * first three lanes. They are negative for a band that the pass did not enter.
 */
const bandPeaks = new Scratch();

function rowOf(histograms: usize, row: i32): usize {
  return histograms + ((<usize>(row * BIN_COUNT)) << 2);
}

/** (max a, max b, max c, max c) */
function mostOfEach(a: v128, b: v128, c: v128): v128 {
  const ac = most(zipLow(a, c), zipHigh(a, c));
  const bc = most(zipLow(b, c), zipHigh(b, c));
  return most(zipLow(ac, bc), zipHigh(ac, bc));
}

/** Counts the samples of one stretch. Returns its largest rain, attenuation and path loss, each at least 0. */
function countStretch(
  stretch: Stretch,
  link: i32,
  lossOffsetDb: f32,
  rains: usize,
  totals: usize,
  losses: usize,
): v128 {
  const rainColumn = rainDb(link);
  const end = stretch.end;
  let rainPeak = splat(0);
  let totalPeak = splat(0);
  let lossPeak = splat(0);
  let dryLanes = 0;
  let i = stretch.first;
  do {
    const inStretch = firstLanes(end - i);
    const rain = v128.and(read(rainColumn, i), inStretch);
    const total = v128.and(read(attenuationDb, i), inStretch);
    const loss = v128.and(plus(plus(read(rangeDb, i), splat(lossOffsetDb)), total), inStretch);
    rainPeak = most(rainPeak, rain);
    totalPeak = most(totalPeak, total);
    lossPeak = most(lossPeak, loss);
    inline.always(countLanes(originOf(totals), total));
    inline.always(countLanes(originOf(losses), loss));
    if (v128.any_true(rain)) inline.always(countLanes(originOf(rains), rain));
    else dryLanes += 4;
    i += 4;
  } while (i < end);
  // Takes back the lanes past the end, which were counted as zeros, and adds the dry vectors, which were skipped.
  addTo(rains, 0, dryLanes + end - i);
  addTo(totals, 0, end - i);
  addTo(losses, 0, end - i);
  return mostOfEach(rainPeak, totalPeak, lossPeak);
}

function raisePeaks(row: i32, peaks: v128): void {
  const address = bandPeaks.start + ((<usize>row) << 4);
  v128.store(address, most(v128.load(address), peaks));
}

/** Adds the pass's peaks, from `bandPeaks`, to the histograms of peaks. */
function countPeaks(rains: usize, totals: usize, losses: usize): void {
  for (let row = 0; row <= wholePassRow(bandCount); row++) {
    const peaks = bandPeaks.start + ((<usize>row) << 4);
    if (load<f32>(peaks) < 0) continue;
    addTo(rowOf(rains, row), binOf(load<f32>(peaks)), 1);
    addTo(rowOf(totals, row), binOf(load<f32>(peaks, 4)), 1);
    addTo(rowOf(losses, row), binOf(load<f32>(peaks, 8)), 1);
  }
}

export enum LevelFields {
  link,
  /** This is subtracted from the path loss before it is counted, because the bins widen as values grow. */
  leastLossDb,
  /** The histograms of rain, attenuation and path loss. Each has a row for each band. */
  rains,
  totals,
  losses,
  /** The histograms of each pass's largest values: a row for each band, then one for the whole pass. */
  rainPeaks,
  totalPeaks,
  lossPeaks,
}

/** Counts the samples and peaks of a link. Call `findStretches` first. Returns the pass's largest attenuation. */
export function tallyLevels(descriptor: usize): f32 {
  if (CHECKED) assertStretches();
  const link = wholeField(descriptor, LevelFields.link);
  const leastLossDb = <f32>realField(descriptor, LevelFields.leastLossDb);
  const rains = addressField(descriptor, LevelFields.rains);
  const totals = addressField(descriptor, LevelFields.totals);
  const losses = addressField(descriptor, LevelFields.losses);
  const lossOffsetDb = links[link].freeSpaceDbAt1Km - leastLossDb;
  bandPeaks.reserve((<usize>(wholePassRow(bandCount) + 1)) << 4);
  for (let row = 0; row <= wholePassRow(bandCount); row++) v128.store(bandPeaks.start + ((<usize>row) << 4), splat(-1));
  for (let s = 0; s < stretchCount; s++) {
    const stretch = stretchAt(s);
    const band = stretch.band;
    const peaks = countStretch(
      stretch,
      link,
      lossOffsetDb,
      rowOf(rains, band),
      rowOf(totals, band),
      rowOf(losses, band),
    );
    raisePeaks(band, peaks);
    raisePeaks(wholePassRow(bandCount), peaks);
  }
  countPeaks(
    addressField(descriptor, LevelFields.rainPeaks),
    addressField(descriptor, LevelFields.totalPeaks),
    addressField(descriptor, LevelFields.lossPeaks),
  );
  return load<f32>(bandPeaks.start + ((<usize>wholePassRow(bandCount)) << 4), 4);
}
