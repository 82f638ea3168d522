// Figures that may mislead carry their warning wherever they are shown.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parseHTML } from "linkedom";
import { describe, expect, test } from "vitest";
import { exampleNames } from "../../src/cli/init.js";
import { formatSummary } from "../../src/cli/summary-text.js";
import { dishWarnings } from "../../src/engine/plan/dish.js";
import { passListOf } from "../../src/engine/plan/pass-list.js";
import { compileKernels } from "../../src/input/kernel-file.js";
import { withScenarioFile } from "../../src/input/scenario/load.js";
import { formatFigure } from "../../src/output/text/labels.js";
import { planMerge } from "../../src/run/campaign/merge.js";
import { makePlan } from "../../src/run/make-plan.js";
import { linkWith } from "../support/budgets.js";
import { leofade } from "../support/command.js";
import { elementsScenario, LOW, POLAR } from "../support/elements.js";
import {
  editJson,
  expectNear,
  scenarioFile,
  scenarioWith,
  scratchFolder,
  withNoChecksums,
} from "../support/helpers.js";
import { quickCompare, quickRun } from "../support/runs.js";
import { SLOW } from "../support/shared.js";

const pageText = (folder) => parseHTML(readFileSync(join(folder, "report.html"), "utf8")).document.body.textContent;
const warningsOf = async (sections) => (await makePlan(scenarioWith(sections))).warnings;
const only = (pattern) => [expect.stringMatching(pattern)];

/** This link stays in DVB-S2's top mode, so its data is its rate times the time. */
const links = [linkWith({ eirpDbw: 90, acm: { delayS: 0 } })];
const TOP_GIGABYTES_PER_S = 445.3027 / 8000;

/** Makes a run look as version 1.0.1 stored it. */
function age(folder, changeBudget = (budget) => budget) {
  editJson(join(withNoChecksums(folder), "manifest.json"), ({ facts, measures, ...manifest }) => {
    const { longestPassS, meanSampledPassS, meanInView, ...orbit } = facts.orbit;
    const bare = facts.links.map(({ clearSkyDb, p618Db, ...link }) => link);
    return { ...manifest, warnings: [], measures: measures.slice(0, -1), facts: { ...facts, orbit, links: bare } };
  });
  editJson(join(folder, "summary.json"), (summary) => ({
    ...summary,
    links: summary.links.map(({ margin, budget, ...link }) => ({ ...link, budget: changeBudget(budget) })),
  }));
}

describe("overlapping passes", () => {
  const campaign = { passes: 30, sampleRateHz: 0.5, weather: "clear" };
  const triplets = [1, 2, 3].map((number) => ({ ...LOW, NORAD_CAT_ID: number }));

  test("three satellites that fly together give one antenna the data of one", SLOW, async () => {
    const [out, scenario] = [scratchFolder(), elementsScenario(triplets, {}, { links, campaign })];
    const { stdout, stderr } = await leofade(".", "run", scenarioFile(scenario), "--out", out, "--no-samples");
    const { orbit } = (await makePlan(elementsScenario([LOW]))).facts;
    const wanted = TOP_GIGABYTES_PER_S * orbit.passesPerDay * orbit.meanPassS;
    const { budget } = JSON.parse(readFileSync(join(out, "summary.json"), "utf8")).links[0];
    expectNear(budget.oneAntennaGigabytesPerDay, wanted, 1e-4);
    expectNear(budget.gigabytesPerDay, 3 * wanted, 1e-4);
    expect(stderr).toMatch(/^warning: Passes overlap: on average 3 satellites are in view.*would serve.*does better/);
    expect(stdout).toMatch(
      new RegExp(`a day, one antenna.*\n.*\n.* ${formatFigure(wanted)} +${formatFigure(wanted)} to`),
    );
    expect(stdout).toContain("Link time is every satellite's time above the mask, added up.");

    const page = pageText(out);
    expect(page).toContain(`one antenna carries ${formatFigure(wanted)} GB a day`);
    age(out);
    await leofade(".", "report", out);
    expect(pageText(out)).toContain(`one antenna carries ${formatFigure(wanted)} GB a day`);
    expect(pageText(out)).toContain("Passes overlap: on average 3 satellites");
  });

  test("the number in view is what a count at every second gives", async () => {
    const sets = Array.from({ length: 12 }, (_, i) => ({ ...LOW, NORAD_CAT_ID: i + 1, MEAN_ANOMALY: 1.5 * i * i }));
    const { scenario, model, facts } = await makePlan(elementsScenario(sets, {}, { campaign: { runSeconds: 100 } }));
    const list = passListOf(scenario, model.orbit, await compileKernels());
    const counts = new Map();
    for (let i = 0; i < list.count; i++) {
      const { startTime, durationS } = list.pass(i);
      const startS = Date.parse(startTime) / 1000;
      for (let s = Math.ceil(startS); s < startS + durationS; s++) counts.set(s, (counts.get(s) ?? 0) + 1);
    }
    expect(facts.orbit.meanInView).toBeGreaterThan(1.5);
    expectNear(facts.orbit.meanInView, [...counts.values()].reduce((a, b) => a + b) / counts.size, 2e-3);
  });

  test("two satellites that seldom meet get no warning, and nor does one that is cut into runs", async () => {
    const two = await makePlan(elementsScenario([LOW, POLAR], { days: 7 }));
    expect(two.facts.orbit.meanInView).toBeGreaterThan(1);
    expect(two.warnings).toEqual([]);
    const cut = await makePlan(elementsScenario([LOW], {}, { campaign: { runSeconds: 60 } }));
    expect([cut.facts.orbit.meanInView, cut.warnings]).toEqual([1, []]);
  });

  test("two satellites that seldom meet still give one antenna's data, in the summary and the table alike", async () => {
    const scenario = elementsScenario([LOW, POLAR], { days: 7 }, { links, campaign });
    const [{ summary }, plan] = [await quickRun(scenario), await makePlan(scenario)];
    const { gigabytesPerDay, oneAntennaGigabytesPerDay } = summary.links[0].budget;
    expect(oneAntennaGigabytesPerDay).toBeLessThan(gigabytesPerDay);
    expectNear(oneAntennaGigabytesPerDay * plan.facts.orbit.meanInView, gigabytesPerDay, 1e-5);
    const text = formatSummary(summary, plan);
    expect(text).toMatch(new RegExp(`a day, one antenna.*\n.*\n.* ${formatFigure(oneAntennaGigabytesPerDay)} `));
    expect(text).not.toContain("in view at once");
  });

  test("a comparison holds one antenna against one antenna", SLOW, async () => {
    const [out, file] = [scratchFolder(), scenarioFile(elementsScenario(triplets, {}, { links, campaign }))];
    const { stdout, stderr } = await leofade(
      ".",
      "compare",
      file,
      "--out",
      out,
      "--vary",
      "orbit.satellites=[1,2,3],1",
    );
    expect(stderr).toMatch(/^warning: Variant 0: Passes overlap/);
    const [three, one] = stdout
      .match(/data, one antenna \(GB\/day\) .* ([\d.]+)\n +1: satellites 1 +([\d.]+)/)
      .slice(1);
    expectNear(Number(one), Number(three), 0.02);
    for (const text of [stdout, pageText(out)]) expect(text).toMatch(/data, all satellites[\s\S]*an antenna for each/);
  });
});

describe("short passes", () => {
  const station = { site: "tampa", minElevationDeg: 89 };
  const at = (sampleRateHz, passes) =>
    scenarioWith({ station, links, campaign: { passes, sampleRateHz, weather: "clear" } });

  test("carry the data that a fine sample rate gives, at the main station and the best", async () => {
    const { summary, warnings } = await quickRun({ ...at(0.1, 50), diversity: [{ eastKm: 5 }] });
    const fine = (await quickRun(at(50, 2000))).summary;
    // The mean length of 2000 passes has a σ of 0.6 %.
    const wanted = (TOP_GIGABYTES_PER_S * fine.linkSeconds) / fine.passes;
    for (const budget of [summary.links[0].budget, summary.links[0].diversityBudget]) {
      expectNear(budget.gigabytesPerPass, wanted, 0.02);
      for (const key of ["gigabytesPerDay", "lowGigabytesPerDay", "highGigabytesPerDay"]) {
        expectNear(budget[key], wanted * summary.passesPerDay, 0.02, key);
      }
    }
    expect(warnings).toEqual(only(/too short for a sample every 10 s.* times the true link time/));
  });

  test.each([1, 14, 15])("a fixed path's runs of %s s carry just that long's data at 0.1 Hz", async (runSeconds) => {
    const campaign = { passes: 3, runSeconds, sampleRateHz: 0.1, weather: "clear" };
    const { summary, warnings } = await quickRun(
      scenarioWith({ orbit: { type: "fixed", elevationDeg: 40 }, links, campaign }),
    );
    expectNear(summary.links[0].budget.gigabytesPerPass, TOP_GIGABYTES_PER_S * runSeconds, 1e-5);
    expectNear(summary.links[0].budget.gigabytesPerDay, TOP_GIGABYTES_PER_S * 86400, 1e-5);
    expect(warnings).toEqual(only(/runSeconds of \d+ s is rounded to [12]0 s/));
  });

  test("a real satellite's day does not depend on the runs that it is cut into", async () => {
    const dayOf = async (runSeconds, sampleRateHz) => {
      const campaign = { passes: 400, runSeconds, sampleRateHz, weather: "clear" };
      return (await quickRun(elementsScenario([LOW], {}, { links, campaign }))).summary.links[0].budget.gigabytesPerDay;
    };
    expectNear(await dayOf(15, 0.1), await dayOf(1200, 1), 2e-3);
  });

  test("an earlier version's inflated figures are reported as such", async () => {
    const out = scratchFolder();
    await quickRun(at(0.1, 10), { out, samples: false });
    expect(pageText(out)).not.toContain("An earlier version");
    age(out);
    await leofade(".", "report", out);
    expect(pageText(out)).toMatch(/An earlier version.*gigabytes a pass and a day are 3\.\d\d times the true ones/);
  });
});

describe("the dish", () => {
  // 0.6 (π 6.4 m / 11.53 mm)² is 62.6 dB, which over 250 K is 38.6 dB/K.
  const withDish = (antenna, budget = {}) => ({
    station: { site: "madrid", antenna },
    links: [linkWith({ gainOverTemperatureDbPerK: 38.6, ...budget }, { frequencyGhz: 26 })],
  });

  test.each([
    [1, "22.5"],
    [1.2, "24.1"],
    [3.2, "32.6"],
    [13, "44.8"],
  ])("of %s m is far from the G/T", async (diameterM, db) => {
    const warnings = await warningsOf(withDish({ diameterM, efficiency: 0.6 }));
    expect(warnings).toEqual(only(`is 38.6, but a dish of ${diameterM} m .* G/T of ${db} dB/K`));
  });

  test.each([
    ["that agrees", withDish({ diameterM: 6.4 })],
    ["with some losses", withDish({ diameterM: 9 })],
    ["that was never given", withDish(undefined)],
    ["of an uplink, whose G/T is the satellite's", withDish({ diameterM: 1 }, { direction: "up" })],
  ])("%s gets no warning", async (_, sections) => expect(await warningsOf(sections)).toEqual([]));

  test.each(exampleNames())("of the example %s gets none", async (name) => {
    const warningsIn = (scenario, _, { isDishWritten }) => dishWarnings(scenario, isDishWritten);
    expect(await withScenarioFile(`examples/${name}.yaml`, [], warningsIn)).toEqual([]);
  });

  test.each([
    [
      "down",
      [
        /^Variant 1: .* a dish of 1 m/,
        /^Variant 2: .* a dish of 1.2 m/,
        /^Variant 3: The dish is not variant 0's, but .*gainOverTemp/,
      ],
    ],
    ["up", [/^Variants 1.*2.*3: The dish is not variant 0's, but .*eirpDbw is the same/]],
  ])("that is varied under one %slink budget is warned of", async (direction, wanted) => {
    const scenario = scenarioWith({ ...withDish(undefined, { direction }), campaign: { passes: 1 } });
    const { warnings } = await quickCompare(scenario, { vary: { "station.antenna.diameterM": [6.4, 1, 1.2, 6] } });
    expect(warnings).toEqual(wanted.flatMap(only));
  });
});

describe("one weather", () => {
  const geostationary = { type: "geostationary", longitudeDeg: -100 };

  test.each([
    [geostationary, 86400, only(/^A run lasts 24 hours, and holds one weather.*Lower campaign.runSeconds/)],
    [geostationary, 3600, []],
    [
      { type: "circular", altitudeKm: 20200, inclinationDeg: 55 },
      1200,
      only(/^A pass lasts up to [\d.]+ hours.*wrong\.$/),
    ],
    [{ type: "circular", altitudeKm: 800 }, 86400, []],
  ])("%j with runs of %s s", async (orbit, runSeconds, wanted) => {
    expect(await warningsOf({ orbit, campaign: { runSeconds } })).toEqual(wanted);
  });

  test("is warned of when shards that were stored without the warning are merged", async () => {
    const shards = ["0", "1"].map((index) => join("test", "fixtures", "shards-1.0.1", index));
    const { warnings, run } = await planMerge(shards, { withReport: false });
    expect(warnings.at(-1)).toMatch(/^A run lasts 8.33 hours/);
    expect(run.facts.links[0].clearSkyDb).toBeGreaterThan(0);
  });
});

test.each([
  [{ type: "circular", altitudeKm: 800 }, "the time with the satellite above the mask"],
  [{ type: "fixed", elevationDeg: 30 }, "all the time, as the satellite never sets"],
])("link time is defined at the top and at the end, for %j", async (orbit, meaning) => {
  const scenario = scenarioWith({ orbit, campaign: { passes: 2 } });
  const text = formatSummary((await quickRun(scenario)).summary, await makePlan(scenario));
  expect(text).toContain(`Link time is ${meaning}.`);
  expect(text).toContain(`a share of link time (${meaning})`);
});

test("diversity gain is said to be too high in the table, the report and a comparison", SLOW, async () => {
  const [cwd, file] = [
    scratchFolder(),
    scenarioFile(scenarioWith({ diversity: [{ eastKm: 5 }], campaign: { passes: 20 } })),
  ];
  const run = await leofade(cwd, "run", file, "--out", "run", "--no-samples");
  const compared = await leofade(cwd, "compare", file, "--out", "both", "--vary", "diversity=null,[{eastKm: 5}]");
  for (const text of [run.stdout, compared.stdout, pageText(join(cwd, "run")), pageText(join(cwd, "both"))]) {
    expect(text).toContain("Diversity gain is likely too high");
    expect(text).toContain("Link time is the time with the satellite above the mask.");
  }
});
