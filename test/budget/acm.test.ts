import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { createSimulator } from "../../src/index.js";
import { DVB_S2 } from "../../src/physics/modes/dvb-s2.js";
import { usefulModes } from "../../src/physics/modes/modes.js";
import { adapt } from "../reference/budget.js";
import { gather, levelsOf } from "../reference/statistics.js";
import { linkWith, seriesOf, worstGap } from "../support/budgets.js";
import { elementsScenario, LOW, POLAR } from "../support/elements.js";
import { expectNear, mean, scenarioWith } from "../support/helpers.js";
import { referenceText } from "../support/reference-data.js";
import { quickRun } from "../support/runs.js";
import { referenceTest, SLOW } from "../support/shared.js";

const output = { columns: ["link", "weight", "esn0_db", "modcod", "throughput_mbit_s"] };
const total = (values) => values.reduce((a, b) => a + b, 0);

async function budgetsOf(links, sections = {}) {
  const { summary } = await quickRun(scenarioWith({ links, campaign: { passes: 300 }, ...sections }));
  return summary.links.map(({ budget }) => budget);
}

referenceTest("DVB-S2's figures are the standard's", () => {
  const rows = referenceText("reference/dvb-s2.csv").trim().split(/\r?\n/).slice(1);
  const wanted = rows
    .map((row) => row.split(","))
    .map(([modcod, modulation, rate, bits, db]) => ({
      modcod: Number(modcod),
      name: `${modulation} ${rate}`,
      bitsPerSymbol: Number(bits),
      esn0Db: Number(db),
    }));
  expect(DVB_S2).toEqual(wanted);
});

test("the six modes of DVB-S2 that another beats on both counts are never chosen", async () => {
  const kept = usefulModes(DVB_S2).map(({ modcod }) => modcod);
  expect(DVB_S2.map(({ modcod }) => modcod).filter((modcod) => !kept.includes(modcod))).toEqual([
    10, 15, 16, 17, 22, 23,
  ]);
  const simulator = await createSimulator(scenarioWith({ links: [linkWith({ acm: {} })], output }));
  const chosen = new Set(Array.from({ length: 40 }, (_, pass) => seriesOf(simulator.pass(pass)).modcod).flat());
  expect(chosen).toEqual(new Set([0, ...kept]));
});

test("with any table, margin, delay and length of pass, each sample is as a plain search gives it", async () => {
  const tenths = (min, max) => fc.integer({ min, max }).map((value) => value / 10);
  const table = fc.uniqueArray(
    fc.record({ modcod: fc.integer({ min: 1, max: 255 }), bitsPerSymbol: tenths(1, 60), esn0Db: tenths(-50, 250) }),
    {
      selector: ({ modcod }) => modcod,
      minLength: 1,
      maxLength: 255,
      size: "medium",
    },
  );
  const orbit = fc.constantFrom(scenarioWith().orbit, { type: "fixed", elevationDeg: 10, rangeKm: 1500 });
  const lengths = fc.record({ runSeconds: fc.integer({ min: 1, max: 70 }), seed: fc.nat() });
  const property = fc.asyncProperty(
    fc.oneof(fc.constant(DVB_S2), table),
    tenths(0, 30),
    fc.oneof(fc.nat(20), fc.nat(900)),
    orbit,
    lengths,
    async (modes, marginDb, delayS, orbit, campaign) => {
      const links = [linkWith({ acm: { table: modes, marginDb, delayS } })];
      const simulator = await createSimulator(scenarioWith({ links, orbit, campaign, output }));
      for (const pass of [0, 1]) {
        const s = seriesOf(simulator.pass(pass));
        const wanted = adapt(s.esn0_db, modes, marginDb, delayS);
        expect(s.modcod).toEqual(wanted.map(({ modcod }) => modcod));
        expect(
          worstGap(
            s.throughput_mbit_s,
            wanted.map(({ bitsPerSymbol }) => 100 * bitsPerSymbol),
          ),
        ).toBeLessThan(1e-4);
      }
    },
  );
  await fc.assert(property, { seed: 8, numRuns: 60 });
});

test("a threshold is met by an Es/N0 that equals it, and not by one a hair below", async () => {
  const firstOf = async (table) => {
    const links = [linkWith({ acm: { table, marginDb: 0 } })];
    const simulator = await createSimulator(scenarioWith({ links, campaign: { weather: "clear" }, output }));
    return seriesOf(simulator.pass(0));
  };
  const [esn0Db] = (await firstOf("dvb-s2")).esn0_db;
  const s = await firstOf([0, 1e-9].map((hair, i) => ({ bitsPerSymbol: 1 + i, esn0Db: esn0Db + hair })));
  expect([s.modcod[0], s.throughput_mbit_s[0]]).toEqual([1, 100]);
});

describe("availability", () => {
  test("with no delay, is that of the lowest mode's threshold plus the margin", async () => {
    const margins = [0, 1, 4];
    const adaptive = await budgetsOf(margins.map((marginDb) => linkWith({ acm: { marginDb, delayS: 0 } })));
    const fixed = await budgetsOf(margins.map((marginDb) => linkWith({ requiredEsn0Db: -2.35 + marginDb })));
    expect(adaptive.map((one) => one.availabilityPercent)).toEqual(fixed.map((one) => one.availabilityPercent));
    expect(fixed[0].availabilityPercent).toBeLessThan(100);
    expect(fixed[0]).toMatchObject({ gigabytesPerPass: null, gigabytesPerDay: null, delayS: null, modes: [] });
  });

  test("falls with delay, and margin buys it back at a cost in data", async () => {
    const acms = [
      [0, 0],
      [0, 1],
      [0, 30],
      [1, 30],
      [3, 30],
    ];
    const budgets = await budgetsOf(
      acms.map(([marginDb, delayS]) => linkWith({ eirpDbw: 34, acm: { marginDb, delayS } })),
    );
    const [prompt, late, later, wider, widest] = budgets.map(({ availabilityPercent }) => 100 - availabilityPercent);
    expect(late).toBeGreaterThan(prompt);
    expect(later).toBeGreaterThan(late);
    expect(wider).toBeLessThan(later);
    expect(widest).toBeLessThan(wider);
    expect(widest - prompt).toBeLessThan((later - prompt) / 2);
    expect(budgets[4].gigabytesPerDay).toBeLessThan(budgets[0].gigabytesPerDay);
  });

  test("is 100 % or 0 with an interval that the passes allow, and null with nothing to meet", async () => {
    const links = [linkWith({ eirpDbw: 120, requiredEsn0Db: -40 }), linkWith({ eirpDbw: -60, acm: {} }), linkWith()];
    const [always, never, unasked] = await budgetsOf(links, { campaign: { passes: 100, weather: "clear" } });
    expect(always).toMatchObject({ availabilityPercent: 100, availabilityHighPercent: 100 });
    // No event in 100 trials: the top of Poisson's interval is 3.69.
    expect(always.availabilityLowPercent).toBeCloseTo(100 - 3.69, 1);
    expect(never).toMatchObject({ availabilityPercent: 0, gigabytesPerDay: 0, highGigabytesPerDay: 0 });
    expect(unasked.availabilityPercent).toBeNull();
    expect(unasked.esn0[0].esn0Db).toBeGreaterThan(0);
  });
});

test("a delay is rounded up to whole samples, with a warning", async () => {
  const run = (delayS, sampleRateHz) =>
    quickRun(
      scenarioWith({ links: [linkWith({ acm: { delayS } })], campaign: { passes: 1, sampleRateHz, weather: "clear" } }),
    );
  const [rounded, exact] = [await run(0.25, 1), await run(0.07, 100)];
  expect(rounded.summary.links[0].budget.delayS).toBe(1);
  expect(rounded.warnings.join()).toMatch(/links.0.budget.acm.delayS of 0.25 s is rounded up to 1 s/);
  expect([exact.summary.links[0].budget.delayS, exact.warnings]).toEqual([0.07, []]);
});

test("the summary is what the weighted samples give", async () => {
  const scenario = scenarioWith({
    links: [linkWith({ acm: { delayS: 2 } })],
    campaign: { passes: 150, sampleRateHz: 0.5 },
    output,
  });
  const [{ summary }, simulator] = [await quickRun(scenario), await createSimulator(scenario)];
  const passes = Array.from({ length: 150 }, (_, pass) => seriesOf(simulator.pass(pass)));
  const weighted = (pick) => total(passes.map((s) => s.weight[0] * total(s.esn0_db.map((_, i) => pick(s, i)))));
  const [samples, megabits] = [weighted(() => 1), weighted((s, i) => 2 * s.throughput_mbit_s[i])];
  const { budget } = summary.links[0];
  const gigabytesPerPass = megabits / 8000 / total(passes.map((s) => s.weight[0]));
  expectNear(
    100 - budget.availabilityPercent,
    (100 * weighted((s, i) => s.throughput_mbit_s[i] === 0)) / samples,
    1e-5,
  );
  expectNear(budget.gigabytesPerPass, gigabytesPerPass, 1e-5);
  expectNear(budget.gigabytesPerDay, gigabytesPerPass * summary.passesPerDay, 1e-5);
  expectNear(budget.meanMbitPerS, megabits / (2 * samples), 1e-5);
  for (const { modcod, percent } of budget.modes) {
    expectNear(
      percent,
      (100 * weighted((s, i) => s.modcod[i] === modcod && s.throughput_mbit_s[i] > 0)) / samples,
      1e-5,
    );
  }
  const weighed = passes.map((s) => ({ ...s, weight: s.weight[0], rainDb: s.esn0_db }));
  const levelAt = levelsOf(gather(weighed, (s, i) => -s.esn0_db[i]));
  for (const { percent, esn0Db } of budget.esn0.slice(0, 3))
    expect(Math.abs(esn0Db + levelAt(percent))).toBeLessThan(0.1);
  expect(mean([budget.lowGigabytesPerDay, budget.highGigabytesPerDay])).toBeCloseTo(budget.gigabytesPerDay, 2);
});

test("a day's data has Student's interval for the mean of the passes' data", async () => {
  // With so few passes, each batch is one pass.
  const campaign = { passes: 10, weather: "clear" };
  const scenario = scenarioWith({ links: [linkWith({ acm: {} })], campaign, output });
  const [{ summary }, simulator] = [await quickRun(scenario), await createSimulator(scenario)];
  const perDay = Array.from(
    { length: 10 },
    (_, pass) => (summary.passesPerDay * total(seriesOf(simulator.pass(pass)).throughput_mbit_s)) / 8000,
  );
  const centre = mean(perDay);
  const moment = (power) => mean(perDay.map((gigabytes) => (gigabytes - centre) ** power));
  // Satterthwaite's degrees of freedom are 2n / (kurtosis - 1), and at most n - 1.
  const freedom = Math.min(Math.round(20 / (moment(4) / moment(2) ** 2 - 1)), 9);
  const t = [12.7062, 4.30265, 3.18245, 2.77645, 2.57058, 2.44691, 2.36462, 2.306, 2.26216][freedom - 1];
  const reach = t * Math.sqrt(moment(2) / 9);
  const { lowGigabytesPerDay, highGigabytesPerDay } = summary.links[0].budget;
  expectNear(lowGigabytesPerDay, centre - reach, 1e-4);
  expectNear(highGigabytesPerDay, centre + reach, 1e-4);
});

test("a fixed path that stays in the top mode carries it all day", async () => {
  const sections = {
    orbit: { type: "fixed", elevationDeg: 40 },
    campaign: { passes: 3, runSeconds: 100, weather: "clear" },
  };
  const [budget] = await budgetsOf([linkWith({ eirpDbw: 90, acm: {} })], sections);
  expectNear(budget.gigabytesPerPass, (445.3027 * 100) / 8000, 1e-5);
  expectNear(budget.gigabytesPerDay, (445.3027 * 86400) / 8000, 1e-5);
});

test("a day's data of real satellites does not depend on how much of the window is run", async () => {
  const links = [linkWith({ eirpDbw: 90, acm: {} })];
  const run = async (passes) => {
    const sections = { links, campaign: { passes, weather: "clear" } };
    return (await quickRun(elementsScenario([LOW, POLAR], { days: 2 }, sections))).summary;
  };
  const one = await run(1);
  const window = await run(2 * one.passesPerDay);
  expectNear(window.links[0].budget.gigabytesPerDay, (445.3027 * window.linkSeconds) / 2 / 8000, 1e-5);
  // Each pass is rounded to whole seconds.
  expectNear(one.links[0].budget.gigabytesPerDay, window.links[0].budget.gigabytesPerDay, 0.002);
});

test("a campaign that has hardly met rain has intervals that allow for it", SLOW, async () => {
  // Scintillation causes a little outage in every pass, and alone would give a narrow interval. Rain causes more, but rarely.
  const links = [linkWith({ eirpDbw: 32, acm: { marginDb: 2.5 } })];
  const [truth] = await budgetsOf(links, { campaign: { passes: 3000 } });
  for (let seed = 0; seed < 12; seed++) {
    const [few] = await budgetsOf(links, { campaign: { passes: 30, weather: "natural", seed } });
    expect(few.availabilityLowPercent).toBeLessThan(truth.availabilityPercent);
  }
});
