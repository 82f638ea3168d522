import { describe, expect, test } from "vitest";
import { compileKernels, instantiateKernels } from "../../src/engine/kernels.js";
import { createSimulator } from "../../src/index.js";
import { aliasedSpectrum, matern } from "../reference/scintillation.js";
import { column, expectNear, largest, mean, scenarioWith } from "../support/helpers.js";

const kernels = instantiateKernels(await compileKernels());
kernels.designFilters();

/** The filter's response to a 1 at one place in its noise, of which the first four are its starting states. */
function response(cornersPerSample, place) {
  const { length } = cornersPerSample;
  kernels.reserveColumns(length, 1);
  const view = (address, count) => new Float32Array(kernels.memory.buffer, address.value, count);
  view(kernels.cornerHz, length).set(cornersPerSample);
  view(kernels.scintillationSigmaDb, length).fill(1);
  view(kernels.whiteNoise, length + 8).fill(0)[place] = 1;
  kernels.filterNoise(1);
  return view(kernels.scintillationDb, length).slice();
}

const decibels = (ratio) => Math.abs(10 * Math.log10(ratio));

test("the reference has Matérn's tabulated values", () => {
  const values = [0.1, 0.5, 1, 2, 4].map((x) => Number(matern(x).toFixed(4)));
  expect(values).toEqual([0.9748, 0.7778, 0.5375, 0.2328, 0.0381]);
});

// The filter is linear, so its impulse response gives its statistics exactly, with no sampling error.
describe.each([1e-5, 1.3e-4, 1e-3, 0.004, 0.01, 0.03, 0.1, 0.31, 0.7, 1.9, 60])("at f_c Δt = %d", (corner) => {
  const impulse = response(new Float32Array(Math.ceil(2 / corner) + 16).fill(corner), 4);
  const covariance = (lag) => impulse.reduce((total, value, i) => total + value * (impulse[i + lag] ?? 0), 0);

  test("the variance is 1 and the autocorrelation is Matérn's", () => {
    expectNear(covariance(0), 1, 1e-3);
    for (const x of [0.1, 0.5, 1, 2, 4]) {
      const lag = Math.ceil(x / (2 * Math.PI * corner));
      expect(Math.abs(covariance(lag) - matern(2 * Math.PI * corner * lag))).toBeLessThan(0.006);
    }
  });

  test("the spectrum, aliasing included, is within 0.15 dB up to 10 f_c", () => {
    for (const multiple of [0, 0.3, 1, 2, 5, 10]) {
      const frequency = Math.min(multiple * corner, 0.5);
      const part = (wave) => impulse.reduce((total, value, i) => total + value * wave(2 * Math.PI * frequency * i), 0);
      const wanted = corner > 2 ? 1 : aliasedSpectrum(frequency, corner);
      expect(decibels((part(Math.cos) ** 2 + part(Math.sin) ** 2) / wanted)).toBeLessThan(0.15);
    }
  });
});

describe("while the corner moves", () => {
  const covariances = (corners) => {
    const responses = Array.from({ length: corners.length + 4 }, (_, place) => response(corners, place));
    return (i, j) => responses.reduce((total, values) => total + values[i] * values[j], 0);
  };

  test("the variance is 1 from the first sample, however it jumps", () => {
    const corners = Array.from({ length: 203 }, (_, i) => 10 ** (-5 + 6 * ((i * 0.618034) % 1)));
    const covariance = covariances(corners);
    expect(largest(corners.map((_, i) => Math.abs(covariance(i, i) - 1)))).toBeLessThan(1e-5);
  });

  test("the autocorrelation is Matérn's in x = 2π ∫ f_c dt", () => {
    const corners = Array.from({ length: 600 }, (_, i) => 0.002 + 0.3 / (1 + ((i - 300) / 25) ** 2));
    const covariance = covariances(corners);
    for (let i = 0; i < 560; i += 7) {
      for (const lag of [1, 2, 5, 12, 40]) {
        const x = 2 * Math.PI * corners.slice(i + 1, i + lag + 1).reduce((a, b) => a + b);
        expect(Math.abs(covariance(i, i + lag) - matern(x))).toBeLessThan(0.015);
      }
    }
  });
});

describe("in a campaign", () => {
  const unitValues = (table) => {
    const sigmas = column(table, "scintillation_sigma_db");
    return column(table, "scintillation_db").map((db, i) => db / sigmas[i]);
  };

  test.each([
    [0.1, 4000],
    [10, 300],
  ])(
    "at %d Hz it is Gaussian, with the variance and correlation that its columns state",
    async (sampleRateHz, passes) => {
      const columns = ["scintillation_db", "scintillation_sigma_db", "corner_hz"];
      const simulator = await createSimulator(scenarioWith({ campaign: { sampleRateHz }, output: { columns } }));
      const sums = { count: 0, first: 0, second: 0, fourth: 0, lagged: 0, wanted: 0 };
      const materns = new Map();
      for (let pass = 0; pass < passes; pass++) {
        const table = simulator.pass(pass);
        const corners = column(table, "corner_hz");
        unitValues(table).forEach((value, i, values) => {
          if (i === 0) return;
          const x = Number(((2 * Math.PI * corners[i]) / sampleRateHz).toPrecision(3));
          if (!materns.has(x)) materns.set(x, matern(x));
          sums.count++;
          sums.first += value;
          sums.second += value ** 2;
          sums.fourth += value ** 4;
          sums.lagged += value * values[i - 1];
          sums.wanted += materns.get(x);
        });
      }
      expect(Math.abs(sums.first / sums.count)).toBeLessThan(0.015);
      expectNear(sums.second / sums.count, 1, 0.02);
      expectNear((sums.fourth * sums.count) / sums.second ** 2, 3, 0.03);
      expect(Math.abs(sums.lagged / sums.second - sums.wanted / sums.count)).toBeLessThan(0.01);
    },
  );

  test("at 1000 Hz in still air, the first sample has the whole variance", async () => {
    const sections = { orbit: { type: "fixed", elevationDeg: 30 }, wind: { medianKmPerHour: 0 } };
    const simulator = await createSimulator(
      scenarioWith({ ...sections, campaign: { sampleRateHz: 1000, runSeconds: 0.001 } }),
    );
    expect(simulator.pass(0).get(0).corner_hz).toBeCloseTo(0.01, 8);
    expectNear(mean(Array.from({ length: 4000 }, (_, pass) => unitValues(simulator.pass(pass))[0] ** 2)), 1, 0.09);
  });

  test("the corner is about 1.4 Hz overhead at 800 km and 20 GHz, with no wind", async () => {
    const scenario = scenarioWith({
      station: { site: "tampa", minElevationDeg: 88 },
      links: [{ frequencyGhz: 20 }],
      wind: { medianKmPerHour: 0 },
    });
    expectNear((await createSimulator(scenario)).pass(0).get(0).corner_hz, 1.4, 0.03);
  });

  test("links share their noise, and each has its own corner", async () => {
    const table = (await createSimulator(scenarioWith({ links: [{ frequencyGhz: 20 }, { frequencyGhz: 30 }] }))).pass(
      0,
    );
    const [values, corners, half] = [unitValues(table), column(table, "corner_hz"), table.numRows / 2];
    expectNear(corners[half] / corners[0], Math.sqrt(1.5), 1e-6);
    expect(mean(values.slice(0, half).map((value, i) => (value - values[half + i]) ** 2))).toBeLessThan(0.05);
  });
});
