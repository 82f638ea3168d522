// The margin for the scenario's availability, and the two figures that stand beside it.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { formatSummary } from "../../src/cli/summary-text.js";
import { Channel } from "../../src/engine/channel.js";
import { elevationShares } from "../../src/engine/elevation-shares.js";
import { planYardsticks } from "../../src/engine/plan/yardsticks.js";
import { createSimulator } from "../../src/index.js";
import { compileKernels } from "../../src/input/kernel-file.js";
import { siteClimate } from "../../src/input/sites.js";
import { predictTotal } from "../../src/physics/climate/p618-prediction.js";
import { cloudDbPerKgPerM2 } from "../../src/physics/itu/p840.js";
import { makePlan } from "../../src/run/make-plan.js";
import { column, expectNear, scenarioWith, scratchFolder } from "../support/helpers.js";
import { quickRun } from "../support/runs.js";

const campaign = { passes: 300, sampleRateHz: 0.1 };

async function run(availabilityPercent, sections = {}, options = {}) {
  const scenario = scenarioWith({ campaign, statistics: { availabilityPercent }, ...sections });
  const { summary } = await quickRun(scenario, options);
  const text = formatSummary(summary, await makePlan(scenario));
  return { scenario, link: summary.links[0], text, last: text.trimEnd().split("\n").at(-1) };
}

test("an availability of the tables has the tables' level, at the main station and the best", async () => {
  const { link } = await run(99.7, { diversity: [{ eastKm: 10 }] });
  const [{ rainDb, pathLossDb, percent, ...level }, best] = [link.exceedance[3], link.diversity[3]];
  expect(percent).toBe(0.3);
  expect(link.margin).toMatchObject({
    ...level,
    availabilityPercent: 99.7,
    diversityAttenuationDb: best.attenuationDb,
  });
});

test("any other has the level of the weighted samples, in the terminal and the report", async () => {
  const out = scratchFolder();
  const { scenario, link, last } = await run(99.37, {}, { out, samples: false });
  const simulator = await createSimulator(scenario);
  const { attenuationDb, attenuationLowDb, attenuationHighDb, clearSkyDb, p618Db } = link.margin;
  let [above, all] = [0, 0];
  for (let pass = 0; pass < campaign.passes; pass++) {
    const table = simulator.pass(pass);
    const [[weight], dbs] = [column(table, "weight"), column(table, "attenuation_db")];
    above += weight * dbs.filter((db) => db > attenuationDb).length;
    all += weight * dbs.length;
  }
  expectNear((100 * above) / all, 0.63, 0.01);
  const [db, low, high, clear, p618] = [
    attenuationDb,
    attenuationLowDb,
    attenuationHighDb,
    attenuationDb - clearSkyDb,
    p618Db,
  ].map((value) => value.toPrecision(3));
  expect(last).toBe(
    `27.5 GHz needs ${db} dB (${low} to ${high}) for 99.37 %, or ${clear} dB over clear sky. P.618: ${p618} dB over free space.`,
  );
  const page = readFileSync(join(out, "report.html"), "utf8");
  for (const words of [
    `<b>${db} dB</b> over free`,
    `<b>${clear} dB</b> over clear sky`,
    `predicts <b>${p618} dB`,
    "99.37 %",
  ]) {
    expect(page).toContain(words);
  }
});

test("an availability that too few passes reach is said to be so, before any lower one is given", async () => {
  const { link, text } = await run(99.999);
  expect(link.margin.attenuationDb).toBeNull();
  expect(text).toMatch(
    /\n27.5 GHz: too few passes reached 99.999 %; more passes are needed\..*\n27.5 GHz needs .* for 99.99? %, .*\n$/,
  );
});

test.each([
  [99, { campaign: { passes: 20, weather: "rain" } }, /P.618 predicts for the average year alone/],
  [90, { campaign: { passes: 20 } }, /only for availabilities of 95 % or more/],
])("P.618 is left out where it does not apply: %s %, %j", async (percent, sections, why) => {
  const { link, text, last } = await run(percent, sections);
  expect(link.margin.p618Db).toBeNull();
  expect(text).toMatch(why);
  expect(last).not.toContain("P.618");
});

test("clear sky is the median of the gas loss along a fixed path", async () => {
  const sections = { orbit: { type: "fixed", elevationDeg: 20 }, campaign: { runSeconds: 1, weather: "natural" } };
  const simulator = await createSimulator(scenarioWith(sections));
  const gasDbs = Array.from({ length: 1001 }, (_, pass) => column(simulator.pass(pass), "gas_db")[0]);
  const { clearSkyDb } = (await makePlan(scenarioWith(sections))).facts.links[0];
  // The share of 1001 draws that lies above the true median has a σ of 0.016.
  expect(Math.abs(gasDbs.filter((db) => db > clearSkyDb).length / 1001 - 0.5)).toBeLessThan(0.05);
});

test("a few passes give the yardsticks of many", async () => {
  const { scenario, model, facts } = await makePlan(scenarioWith());
  const [wanted] = planYardsticks(scenario, elevationShares(new Channel(await compileKernels(), model, false), 4000));
  for (const key of ["clearSkyDb", "p618Db"]) expectNear(facts.links[0][key], wanted[key], 0.02, key);
});

// ITU-R's validation workbook, section 2.5: London at 20 GHz, with its gas and cloud losses, R0.01, rain height and N_wet.
test.each([
  [1, 2.22966],
  [0.1, 5.55394],
  [0.01, 13.9589],
])("P.618's total at %s % is ITU-R's %s dB", (percent, wantedDb) => {
  const elevationDeg = 31.076991;
  const sine = Math.sin((elevationDeg * Math.PI) / 180);
  const climate = {
    ...siteClimate("tampa"),
    latitudeDeg: 51.5,
    altitudeM: 31.383,
    rainHeightKm: 2.452733,
    rainRates: [{ percent: 0.01, mmPerHour: 26.48052 }],
  };
  const air = {
    lnPercents: [0],
    zenithGasDb: [0.874406 * sine],
    cloudKgPerM2: [(0.253567 * sine) / cloudDbPerKgPerM2(20)],
    wetRefractivity: 50.38926,
  };
  const station = { climate, antenna: { diameterM: 1, efficiency: 0.65 } };
  const dbAt = predictTotal(station, { frequencyGhz: 20, tiltDeg: 0 }, air, [{ elevationDeg, share: 1 }]);
  expectNear(dbAt(percent), wantedDb, 1e-3);
});
