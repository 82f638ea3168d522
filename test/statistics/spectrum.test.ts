import { join } from "node:path";
import { expect, test } from "vitest";
import { createSimulator } from "../../src/index.js";
import { readPolars } from "../reference/recount.js";
import { aliasedSpectrum } from "../reference/scintillation.js";
import { expectNear, mean, scenarioWith, scratchFolder } from "../support/helpers.js";
import { quickRun } from "../support/runs.js";

async function spectrumOf(scenario) {
  const out = scratchFolder();
  await quickRun(scenario, { out, samples: false, report: false });
  return readPolars(join(out, "spectrum.arrow")).toRecords();
}

const steady = (campaign, deepenFades = false) =>
  scenarioWith({
    orbit: { type: "fixed", elevationDeg: 30 },
    wind: { sigmaLn: 0, towardDeg: 90 },
    turbulence: { varyIntensity: false, deepenFades },
    campaign: { weather: "clear", ...campaign },
  });

test("steady scintillation has the model's spectrum, in a campaign long enough to use a subset of passes", async () => {
  const scenario = steady({ passes: 9000, sampleRateHz: 20, runSeconds: 60 });
  const { scintillation_sigma_db: sigmaDb, corner_hz: cornerHz } = (await createSimulator(scenario)).pass(0).get(0);
  const rows = await spectrumOf(scenario);
  const shapes = rows.map((row) => aliasedSpectrum(row.frequency_hz / 20, cornerHz / 20));
  expect(rows.at(-1).frequency_hz).toBe(10);
  // The reference is two-sided, and per cycle a sample. The filter is within 0.15 dB of it, and 20,000 segments scatter by 1 %.
  rows.forEach((row, i) => {
    expectNear(row.scintillation_db2_hz, (2 * sigmaDb ** 2 * shapes[i]) / 20, 0.07, `${row.frequency_hz} Hz`);
  });
  expect(rows.every((row) => row.rain_db2_hz === 0 && row.conditional)).toBe(true);
});

test("passes shorter than a segment give scintillation's spectrum, and null for rain's", async () => {
  const scenario = steady({ passes: 4000, sampleRateHz: 0.1, runSeconds: 50 });
  const sigmaDb = (await createSimulator(scenario)).pass(0).get(0).scintillation_sigma_db;
  const rows = await spectrumOf(scenario);
  expect(rows.map((row) => row.rain_db2_hz)).toEqual(new Array(8).fill(null));
  expectNear(mean(rows.map((row) => row.scintillation_db2_hz)) * 0.05, sigmaDb ** 2, 0.04);
});

test("deepened fades raise the spectrum by their variance, and their mean leaks into no frequency", async () => {
  // In this wind the samples are independent, so the spectrum is level. A segment has 32,768 of them.
  const campaign = { passes: 20, runSeconds: 86_400 };
  const densities = async (deepenFades) =>
    (
      await spectrumOf({ ...steady(campaign, deepenFades), wind: { medianKmPerHour: 200, sigmaLn: 0, towardDeg: 90 } })
    ).map((row) => row.scintillation_db2_hz);
  const [deep, even] = [await densities(true), await densities(false)];
  // The variance of S C, by quadrature of P.1853's formulas.
  const variance = 1.0644;
  expectNear(mean(deep) / mean(even), variance, 0.002);
  // Both runs have the same noise, so the ratio scatters little. The mean would raise it by half.
  expectNear(deep[0] / even[0], variance, 0.1);
});
