import fc from "fast-check";
import { expect, test } from "vitest";
import { newDescriptor } from "../../src/engine/descriptor.js";
import { instantiateKernels } from "../../src/engine/kernels.js";
import { addLink } from "../../src/engine/load-model.js";
import { compileKernels } from "../../src/input/kernel-file.js";
import { fadesOf, slopeAt } from "../reference/statistics.js";

const kernels = instantiateKernels(await compileKernels());
const [BINS, LENGTH_BINS, CHUNK] = [kernels.BIN_COUNT, kernels.LENGTH_BIN_COUNT, kernels.CHUNK_COUNTS].map(Number);
const EDGES = Array.from({ length: BINS }, (_, bin) => kernels.binFloor(bin));
const LENGTHS = Array.from({ length: LENGTH_BINS }, (_, bin) => kernels.lengthBinFloor(bin));
const AREA = 2 * BINS;
const areas = Array.from({ length: 6 }, () => kernels.allocate(4 * AREA));
addLink(kernels, { frequencyGhz: 27.5, tiltDeg: 45 });
kernels.reserveColumns(300, 1);

const floatsAt = (address, count) => new Float32Array(kernels.memory.buffer, address, count);
const countsAt = (address) => new Uint32Array(kernels.memory.buffer, address, AREA);
const filledBins = (address) =>
  Array.from(countsAt(address)).flatMap((count, bin) => (count ? new Array(count).fill(bin) : []));
const binOfDb = (db) =>
  Math.max(
    EDGES.findLastIndex((edge) => edge <= db),
    0,
  );
const ascending = (values) => values.toSorted((a, b) => a - b);

/** A pass in one band. What lies past its end must not be counted. */
function setPass(column, values) {
  kernels.reserveColumns(values.length, 1);
  floatsAt(column, 316).fill(77).set(values);
  floatsAt(kernels.cosecant.value, 316).fill(2);
  kernels.findStretches();
  for (const area of areas) countsAt(area).fill(0);
}

test("every value is counted once, in its own bin, whatever the count", () => {
  const values = fc.array(
    fc.oneof(
      fc.constant(0),
      fc.float({ noNaN: true }),
      fc.integer({ min: 1, max: 9999 }).map((n) => n / 64),
    ),
    { minLength: 1, maxLength: 40 },
  );
  const check = (dbs) => {
    const [rains, totals, losses, ...peaks] = areas;
    const attenuationsDb = dbs.toReversed().map((db) => Math.fround(db / 2));
    setPass(kernels.rainDb(0), dbs);
    floatsAt(kernels.attenuationDb.value, 316).fill(77).set(attenuationsDb);
    floatsAt(kernels.rangeDb.value, 316).fill(60);
    // Path loss is counted from free space at 1 km, so it is the range's 60 dB and the attenuation.
    const [rainPeaks, totalPeaks, lossPeaks] = peaks;
    const fields = {
      link: 0,
      leastLossDb: kernels.freeSpaceDbAt(0, 1),
      rains,
      totals,
      losses,
      rainPeaks,
      totalPeaks,
      lossPeaks,
    };
    const peakDb = kernels.tallyLevels(newDescriptor(kernels, "LevelFields", fields));
    expect(peakDb).toBe(Math.max(...attenuationsDb, 0));
    [dbs, attenuationsDb, attenuationsDb.map((db) => Math.fround(db + 60))].forEach((series, i) => {
      const bins = ascending(series.map(binOfDb));
      expect(filledBins(areas[i])).toEqual(bins);
      expect(filledBins(peaks[i])).toEqual([bins.at(-1), BINS + bins.at(-1)]);
    });
    expect(kernels.peakSample(kernels.rainDb(0))).toBe(dbs.indexOf(Math.max(...dbs)));
  };
  fc.assert(fc.property(values, check), { seed: 1 });
});

test("every fade is counted once, by its length, wherever it falls among the words of bits", () => {
  const runs = fc.array(fc.tuple(fc.constantFrom(1, 5, 5.001), fc.constantFrom(1, 2, 15, 16, 31, 63, 64)), {
    minLength: 1,
    maxLength: 4,
  });
  const check = (levels) => {
    const [outage, passes, fades, samples, peaks] = areas;
    const attenuationDb = levels.flatMap(([db, length]) => new Array(length).fill(db));
    setPass(kernels.attenuationDb.value, attenuationDb);
    const wanted = fadesOf([{ attenuationDb, weight: 1 }], 5);
    const binOf = ({ value, cutShort }) =>
      LENGTHS.findLastIndex((floor) => floor <= value) + (cutShort ? LENGTH_BINS : 0);

    const fields = {
      marginDb: 5,
      outageSamples: outage,
      outagePasses: passes,
      fades,
      fadeSamples: samples,
      longestFades: peaks,
    };
    kernels.tallyFades(newDescriptor(kernels, "FadeFields", fields));
    expect(countsAt(outage)[0]).toBe(attenuationDb.filter((db) => db > 5).length);
    expect(filledBins(passes)).toEqual(wanted.length > 0 ? [0, CHUNK] : []);
    expect(filledBins(fades)).toEqual(ascending(wanted.map(binOf)));
    expect(filledBins(samples)).toEqual(ascending(wanted.flatMap((fade) => new Array(fade.value).fill(binOf(fade)))));
    const longest = (cut) => ascending(wanted.filter(({ cutShort }) => cutShort === cut).map(binOf)).slice(-1);
    expect(filledBins(peaks)).toEqual([...longest(false), ...longest(true)]);
  };
  fc.assert(fc.property(runs, check), { seed: 1, numRuns: 150 });
});

function tallySlopes(rule) {
  const [rising, falling, risingPeaks, fallingPeaks] = areas;
  kernels.tallySlopes(
    newDescriptor(kernels, "SlopeFields", { link: 0, ...rule, rising, falling, risingPeaks, fallingPeaks }),
  );
}

test("slopes are centred differences, where the middle sample is above the threshold", () => {
  const slopesOver = (halfSamples) => {
    setPass(kernels.rainDb(0), [0, 9, 1, 5, 2, 3, 0, 11, 4]);
    tallySlopes({ halfSamples, intervalS: 2 * halfSamples, thresholdDb: 1 });
    return areas.slice(0, 4).map((area) => filledBins(area).map((bin) => EDGES[bin]));
  };
  // Rising, falling, and the steepest of each.
  expect(slopesOver(2)).toEqual([[1.5], [0.25, 1.5], [1.5], [1.5]]);
  expect(slopesOver(5)).toEqual([[], [], [], []]);
});

test("every slope is counted once, from the first that a pass has room for to the last", () => {
  const check = (rainDb, halfSamples) => {
    const settings = { halfSamples, intervalS: 4, thresholdDb: 1 };
    setPass(kernels.rainDb(0), rainDb);
    tallySlopes(settings);
    const slopes = rainDb.map((_, i) => slopeAt({ rainDb }, i, settings) ?? 0);
    [1, -1].forEach((sign, kind) => {
      const sizes = slopes.map((slope) => sign * slope).filter((size) => size > 0);
      expect(filledBins(areas[kind])).toEqual(ascending(sizes.map(binOfDb)));
    });
  };
  const series = fc.array(fc.nat(9), { minLength: 1, maxLength: 24, size: "max" });
  fc.assert(fc.property(series, fc.integer({ min: 1, max: 5 }), check), { seed: 1 });
});
