// The two departures from a Gaussian of P.618's σ: fades are deepened, and σ saturates.

import { describe, expect, test } from "vitest";
import { Channel } from "../../src/engine/channel.js";
import { createSimulator, loadScenario } from "../../src/index.js";
import { compileKernels } from "../../src/input/kernel-file.js";
import { makePlan } from "../../src/run/make-plan.js";
import { deepening } from "../reference/deepening.js";
import { column, expectNear, largest, scenarioWith } from "../support/helpers.js";
import { quickRun } from "../support/runs.js";

const passOf = async (sections, index = 0) => (await createSimulator(scenarioWith(sections))).pass(index);

describe("deepened fades", () => {
  // a_fade / a_enh by a calculator, at the losses that a Gaussian exceeds for 10, 1, 0.1, 0.01 and 0.001 % of the time.
  test.each([
    [-3, 1],
    [0.05, 1],
    [0.5, 1],
    [1.28155, 1.301 / 1.2708],
    [2.32635, 3 / 2.672],
    [3.09023, 4.843 / 3.9062],
    [3.71902, 7.196 / 5.3316],
    [4.26489, 10.425 / 7.3064],
    [7, 10.425 / 7.3064],
  ])("the reference multiplies a unit loss of %d by %d", (unitLoss, factor) => {
    expectNear(deepening(unitLoss), factor, 1e-5);
  });

  // At 0.1 Hz the filter takes single steps, and at 20 Hz it takes four at once.
  test.each([0.1, 1, 20])(
    "at %d Hz, each is the symmetric sample times C, and σ is as it was",
    async (sampleRateHz) => {
      const links = [{ frequencyGhz: 20 }, { frequencyGhz: 40 }];
      const sections = { links, diversity: [{ eastKm: 5 }], campaign: { sampleRateHz, weather: "rain" } };
      const [deep, even] = [await passOf(sections), await passOf({ ...sections, turbulence: { deepenFades: false } })];
      const [sigmas, evenDbs] = [column(even, "scintillation_sigma_db"), column(even, "scintillation_db")];
      expect(deep.getChild("scintillation_sigma_db").toArray()).toEqual(Float32Array.from(sigmas));
      expect(largest(evenDbs.map((db, i) => db / sigmas[i]))).toBeGreaterThan(2);
      column(deep, "scintillation_db").forEach((db, i) => {
        const unitLoss = evenDbs[i] / sigmas[i];
        expectNear(db, evenDbs[i] * deepening(unitLoss), unitLoss < 0.83 ? 0 : 7e-4);
      });
    },
  );

  // From a program written apart from this one. P.618 gives 1.83, 2.96 and 4.40 dB.
  test.each([
    [true, [1.79, 2.87, 4.06]],
    [false, [1.63, 2.43, 3.22]],
  ])("with deepenFades: %s, Tampa's at 10° and 20 GHz are %j dB", async (deepenFades, wantedDbs) => {
    const sections = {
      orbit: { type: "fixed", elevationDeg: 10 },
      links: [{ frequencyGhz: 20 }],
      turbulence: { deepenFades },
      atmosphere: { vapourKgPerM2: 0, cloudKgPerM2: 0 },
      campaign: { weather: "clear", passes: 10_000, sampleRateHz: 0.1, runSeconds: 2000 },
    };
    const { gas_db: gasDb } = (await passOf(sections)).get(0);
    const { exceedance } = (await quickRun(scenarioWith(sections))).summary.links[0];
    // The rarest level scatters by about 1 %.
    [1, 0.1, 0.01].forEach((percent, i) => {
      expectNear(exceedance.find((row) => row.percent === percent).attenuationDb - gasDb, wantedDbs[i], 0.03);
    });
  });

  test("a model without the key, as stored before it existed, is symmetric", async () => {
    const [{ model }, module] = [await makePlan(scenarioWith()), await compileKernels()];
    const samplesWith = (deepenFades) => {
      const channel = new Channel(module, { ...model, turbulence: { ...model.turbulence, deepenFades } }, false);
      const { samples } = channel.simulate(0, []);
      return new Float32Array(channel.kernels.memory.buffer, channel.kernels.scintillationDb.value, samples);
    };
    expect(samplesWith(undefined)).toEqual(samplesWith(false));
    expect(samplesWith(undefined)).not.toEqual(samplesWith(true));
  });

  test.each(["acts", "200km", "800km", "1500km"])("the paper's case %s has none", async (name) => {
    expect((await loadScenario(`examples/paper-${name}.yaml`)).turbulence.deepenFades).toBe(false);
  });
});

describe("σ is held at 4.34 dB", () => {
  const low = { station: { site: "singapore", minElevationDeg: 5 }, links: [{ frequencyGhz: 50 }] };
  const downpour = { model: "cells", cells: [{ eastKm: 0, northKm: 0, peakMmPerHour: 100, rho0Km: 1e8 }] };

  test.each([
    ["in heavy rain", { rain: downpour }],
    ["in a clear sky", { orbit: { type: "fixed", elevationDeg: 5 }, campaign: { weather: "clear" } }],
    ["with a structure constant", { turbulence: { structureConstant: 1e-11, growInRain: false } }],
    ["with symmetric fades", { rain: downpour, turbulence: { deepenFades: false } }],
  ])("%s", async (_, sections) => {
    const simulator = await createSimulator(scenarioWith({ ...low, ...sections }));
    const passes = Array.from({ length: 60 }, (_, pass) => simulator.pass(pass));
    const all = (name) => passes.flatMap((table) => column(table, name));
    expect(largest(all("scintillation_sigma_db"))).toBe(Math.fround(4.34));
    expect(largest(all("scintillation_db").map((db) => -db))).toBeLessThan(5 * 4.34);
  });
});
