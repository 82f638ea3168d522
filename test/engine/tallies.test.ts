import fc from "fast-check";
import { expect, test } from "vitest";
import { compileKernels, instantiateKernels } from "../../src/engine/kernels.js";

const kernels = instantiateKernels(await compileKernels());
const BINS = kernels.BIN_COUNT.value;
const EDGES = Array.from({ length: BINS }, (_, bin) => kernels.binFloor(bin));
const [samples, peaks] = [kernels.allocate(4 * BINS), kernels.allocate(4 * BINS)];
kernels.reserveColumns(64, 1);

const floatsAt = (address, count) => new Float32Array(kernels.memory.buffer, address, count);
const countsAt = (address) => new Uint32Array(kernels.memory.buffer, address, BINS);
const filledBins = (address) => [...countsAt(address)].flatMap((count, bin) => new Array(count).fill(bin));

/** What lies past the end must not be counted. */
function setRain(values) {
  kernels.reserveColumns(values.length, 1);
  floatsAt(kernels.rainDb(0), 72).fill(77).set(values);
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
    setRain(dbs);
    countsAt(samples).fill(0);
    countsAt(peaks).fill(0);
    kernels.tally(kernels.rainDb(0), dbs.length, 1, 0, samples, peaks);
    const bins = dbs
      .map((db) =>
        Math.max(
          EDGES.findLastIndex((edge) => edge <= db),
          0,
        ),
      )
      .sort((a, b) => a - b);
    expect(filledBins(samples)).toEqual(bins);
    expect(filledBins(peaks)).toEqual(bins.slice(-1));
  };
  fc.assert(fc.property(values, check), { seed: 1 });
});

test("slopes are centred differences, where the middle sample is above the threshold", () => {
  setRain([0, 9, 1, 5, 2, 3, 0, 11, 4]);
  const count = kernels.findFadeSlopes(0, 2, 4, 1);
  expect([...floatsAt(kernels.risingDbPerS.value, count)]).toEqual([0, 0, 0, 1.5, 0]);
  expect([...floatsAt(kernels.fallingDbPerS.value, count)]).toEqual([0, 1.5, 0.25, 0, 0]);
  expect(kernels.findFadeSlopes(0, 5, 10, 1)).toBe(0);
});
