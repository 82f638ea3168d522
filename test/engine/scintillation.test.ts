import { describe, expect, test } from "vitest";
import { Channel } from "../../src/engine/channel.js";
import { instantiateKernels } from "../../src/engine/kernels.js";
import { addLink } from "../../src/engine/load-model.js";
import { createSimulator } from "../../src/index.js";
import { compileKernels } from "../../src/input/kernel-file.js";
import { makePlan } from "../../src/run/make-plan.js";
import { aliasedSpectrum, matern } from "../reference/scintillation.js";
import { column, expectNear, largest, mean, scenarioWith } from "../support/helpers.js";

const kernels = instantiateKernels(await compileKernels());
// At a wavelength of 1 m, the path's corners are the link's. The step is short, to keep them above their floor.
addLink(kernels, { frequencyGhz: 0.299792458, tiltDeg: 45 });
const STEP_S = 2 ** -10;

/**
 * The filter's response to a 1 at one place in its noise, of which the first four are its starting states.
 * `isHeld` picks the quads that take one corner, that of their middle, for all four samples.
 */
function response(cornersPerSample, place, isHeld = () => false) {
  const { length } = cornersPerSample;
  kernels.reserveColumns(length, 1);
  const view = (address, count, Type = Float32Array) => new Type(kernels.memory.buffer, address.value, count);
  const hz = Array.from(cornersPerSample, (corner) => corner / STEP_S);
  const firsts = Array.from({ length: Math.ceil(length / 4) }, (_, quad) => 4 * quad);
  const moving = firsts.filter((first) => first === firsts.at(-1) || !isHeld(first));
  view(kernels.cornerHzAt1M, length).set(hz);
  view(kernels.quadCornerHzAt1M, firsts.length).set(firsts.map((first) => mean(hz.slice(first, first + 4))));
  view(kernels.movingQuads, moving.length, Int32Array).set(moving);
  view(kernels.scintillationSigmaDb, length).fill(1);
  view(kernels.whiteNoise, length + 8).fill(0)[place] = 1;
  kernels.filterNoise(0, STEP_S);
  return view(kernels.scintillationDb, length).slice();
}

const decibels = (ratio) => Math.abs(10 * Math.log10(ratio));

test("the reference has Matérn's tabulated values", () => {
  const values = [0.1, 0.5, 1, 2, 4].map((x) => Number(matern(x).toFixed(4)));
  expect(values).toEqual([0.9748, 0.7778, 0.5375, 0.2328, 0.0381]);
});

// The filter is linear, so its impulse response gives its statistics exactly, with no sampling error.
describe.each([1e-5, 1.3e-4, 1e-3, 0.004, 0.01, 0.03, 0.1, 0.31, 0.7, 1.9, 60])("at f_c Δt = %d", (corner) => {
  const corners = new Float32Array(Math.ceil(2 / corner) + 16).fill(corner);
  const impulse = response(corners, 4, () => true);
  const covariance = (lag) => impulse.reduce((total, value, i) => total + value * (impulse[i + lag] ?? 0), 0);

  test("four steps at once are four single steps", () => {
    expect(largest(response(corners, 4).map((value, i) => Math.abs(value - impulse[i])))).toBeLessThan(1e-5);
  });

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
  const covariances = (corners, isHeld) => {
    const responses = Array.from({ length: corners.length + 4 }, (_, place) => response(corners, place, isHeld));
    return (i, j) => responses.reduce((total, values) => total + values[i] * values[j], 0);
  };

  test("the variance is 1 from the first sample, however it jumps", () => {
    const corners = Array.from({ length: 203 }, (_, i) => 10 ** (-5 + 6 * ((i * 0.618034) % 1)));
    const covariance = covariances(corners, (first) => first % 12 < 8);
    expect(largest(corners.map((_, i) => Math.abs(covariance(i, i) - 1)))).toBeLessThan(1e-5);
  });

  test.each([
    ["through a peak", (i) => 0.002 + 0.3 / (1 + ((i - 300) / 25) ** 2), () => false],
    ["held, at the most that it may then change", (i) => 2e-5 * 1.08 ** (i / 4), () => true],
  ])("the autocorrelation is Matérn's in x = 2π ∫ f_c dt: %s", (_, cornerAt, isHeld) => {
    const corners = Array.from({ length: 600 }, (_, i) => cornerAt(i));
    const covariance = covariances(corners, isHeld);
    for (let i = 0; i < 560; i += 7) {
      for (const lag of [1, 2, 5, 12, 40]) {
        const x = 2 * Math.PI * corners.slice(i + 1, i + lag + 1).reduce((a, b) => a + b);
        expect(Math.abs(covariance(i, i + lag) - matern(x))).toBeLessThan(0.015);
      }
    }
  });
});

describe("in a campaign", () => {
  const SYMMETRIC = { deepenFades: false };
  const unitValues = (table) => {
    const sigmas = column(table, "scintillation_sigma_db");
    return column(table, "scintillation_db").map((db, i) => db / sigmas[i]);
  };

  test.each([
    [0.1, 4000],
    [10, 300],
  ])(
    "at %d Hz, before fades are deepened, it is Gaussian, with the variance and correlation that its columns state",
    async (sampleRateHz, passes) => {
      const columns = ["scintillation_db", "scintillation_sigma_db", "corner_hz"];
      const simulator = await createSimulator(
        scenarioWith({ turbulence: SYMMETRIC, campaign: { sampleRateHz }, output: { columns } }),
      );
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

  test.each([0.1, 1, 10])(
    "at %d Hz, a corner that is held is within 3 % of each sample's own",
    async (sampleRateHz) => {
      const orbit = { type: "circular", altitudeKm: 1500, inclinationDeg: 90 };
      const { model } = await makePlan(scenarioWith({ orbit, campaign: { sampleRateHz, weather: "clear" } }));
      const channel = new Channel(await compileKernels(), model, false);
      const errors = [];
      for (let pass = 0; pass < 300 / sampleRateHz; pass++) {
        const { samples } = channel.simulate(pass, []);
        channel.kernels.writePathCorners(model.turbulence.heightKm, sampleRateHz);
        const view = (name, Type = Float32Array) =>
          new Type(channel.kernels.memory.buffer, channel.kernels[name].value);
        const [own, held, moving] = [view("cornerHzAt1M"), view("quadCornerHzAt1M"), view("movingQuads", Int32Array)];
        for (let first = 0, next = 0; first < samples; first += 4) {
          if (first === moving[next]) next++;
          else errors.push(...own.subarray(first, first + 4).map((hz) => Math.abs(held[first / 4] / hz - 1)));
        }
      }
      expect(errors.length).toBeGreaterThan(1000);
      expect(largest(errors)).toBeLessThan(0.03);
    },
  );

  test("at 1000 Hz in still air, the first sample has the whole variance", async () => {
    const sections = { orbit: { type: "fixed", elevationDeg: 30 }, wind: { medianKmPerHour: 0 } };
    const simulator = await createSimulator(
      scenarioWith({ ...sections, turbulence: SYMMETRIC, campaign: { sampleRateHz: 1000, runSeconds: 0.001 } }),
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
