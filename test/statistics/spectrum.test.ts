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

const steady = (campaign) =>
  scenarioWith({
    orbit: { type: "fixed", elevationDeg: 30 },
    wind: { sigmaLn: 0, towardDeg: 90 },
    turbulence: { varyIntensity: false },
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
