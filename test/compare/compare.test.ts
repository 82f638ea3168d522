import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { tableFromIPC } from "apache-arrow";
import { beforeAll, describe, expect, test } from "vitest";
import { compareScenarios, InputError, loadScenario, openRun } from "../../src/index.js";
import { expandVariants, parseAxis } from "../../src/run/compare/variants.js";
import { leofade } from "../support/command.js";
import { showers, writeGrid } from "../support/grids.js";
import {
  column,
  expectNear,
  fileHashes,
  runFilesAnd,
  scenarioFile,
  scenarioWith,
  scratchFolder,
} from "../support/helpers.js";
import { quickCompare, quickRun } from "../support/runs.js";
import { SLOW } from "../support/shared.js";

const small = scenarioWith({ campaign: { passes: 200, sampleRateHz: 0.2 } });
/** For tests that need few figures. The time to find intervals grows with the passes, up to 64 of them. */
const tiny = { ...small, campaign: { ...small.campaign, passes: 30 } };
const tableOf = (folder) => tableFromIPC(readFileSync(join(folder, "comparison.arrow")));
const figureOf = ({ figures }, statistic, percent) =>
  figures.find((figure) => figure.statistic === statistic && figure.percent === percent);

async function compared(vary, options = {}, scenario = tiny, tuning = {}) {
  const out = scratchFolder();
  return { out, ...(await quickCompare(scenario, { vary, out, report: false, ...options }, tuning)) };
}

describe("the variants", () => {
  test("are every combination, with the last key fastest", () => {
    const variants = expandVariants(["rain.cellScale=1, 2", "station.site=tampa,white sands,oslo"].map(parseAxis));
    expect(variants.map(({ values }) => Object.values(values).join())).toEqual(
      ["1", "2"].flatMap((scale) => ["tampa", "white sands", "oslo"].map((site) => `${scale},${site}`)),
    );
  });

  test.each([
    ["a.b=[3, 6],[10]", [[3, 6], [10]]],
    ["a={b: 1, c: 2},null", [{ b: 1, c: 2 }, null]],
    ['a="x,y",z=1', ["x,y", "z=1"]],
    ["a=-1e2,0.5,", [-100, 0.5]],
  ])("of %s keep their own commas", (text, values) => {
    expect(parseAxis(text).values).toEqual(values);
  });

  test("number 256 at most", () => {
    const axis = (key, count) => ({ source: key, key, values: Array.from({ length: count }, (_, i) => i) });
    expect(expandVariants([axis("a", 16), axis("b", 16)])).toHaveLength(256);
    expect(() => expandVariants([axis("a", 257)])).toThrow(/257 variants, and the limit is 256/);
    expect(() => expandVariants([axis("a", 1e4), axis("b", 1e4), axis("c", 1e4)])).toThrow(InputError);
  });

  test("take a key within a varied group, whichever comes first", async () => {
    const rain = [{ model: "excell" }, { model: "goldhirsh" }];
    const { out } = await compared({ "rain.cellScale": [2], rain });
    expect((await openRun(join(out, "variant-001"))).manifest.scenario.rain).toEqual({ ...rain[1], cellScale: 2 });
  });

  test("of a loaded scenario may be of another model, and leave it as it was", async () => {
    const scenario = await loadScenario("examples/tampa-leo.yaml");
    Object.assign(scenario.campaign, tiny.campaign);
    const before = structuredClone(scenario);
    const { variants } = await quickCompare(scenario, { vary: { "rain.model": ["excell", "goldhirsh"] } });
    expect(variants.map(({ name, folder }) => [name, folder])).toEqual([
      ["rain.model=excell", null],
      ["rain.model=goldhirsh", null],
    ]);
    expect(scenario).toEqual(before);
  });

  test("are the runs that their scenarios give alone, byte for byte", SLOW, async () => {
    const vary = { "campaign.sampleRateHz": [0.2, 0.5], links: [small.links, [...small.links, { frequencyGhz: 12 }]] };
    const { out, variants } = await compared(vary, { samples: true });
    for (const { folder, values } of variants) {
      const alone = scratchFolder();
      const campaign = { ...tiny.campaign, sampleRateHz: values["campaign.sampleRateHz"] };
      await quickRun({ ...small, links: values.links, campaign }, { out: alone, report: false });
      expect(fileHashes(join(out, folder))).toEqual(fileHashes(alone));
    }
    // The first variant has no second link to differ from.
    const second = variants[1].figures.filter(({ link, value }) => link === 1 && value !== null);
    expect(second.length).toBeGreaterThan(10);
    expect(second.every(({ difference }) => difference === null)).toBe(true);
  });

  test("that differ only in rain have the same geometry and winds", SLOW, async () => {
    const grid = writeGrid(join(scratchFolder(), "storm.asc"), { columns: 200, rows: 200 }, showers);
    const rain = [
      { model: "excell" },
      { model: "excell", cellScale: 0.5 },
      { model: "excell", profile: "gaussianCore" },
      { model: "goldhirsh" },
      { model: "radar", files: [grid] },
    ];
    const { out, variants } = await compared({ rain }, { samples: true }, { ...small, campaign: { passes: 10 } });
    const read = async ({ folder }) => {
      const run = await openRun(join(out, folder));
      const [passes, samples] = [await run.passes(), []];
      for await (const batch of run.samples()) samples.push(batch);
      const sampled = (name) => samples.flatMap((batch) => column(batch, name));
      const shared = [
        ...["wind_km_h", "wind_toward_deg", "duration_s"].map((name) => column(passes, name)),
        ...["elevation_deg", "azimuth_deg", "range_km"].map(sampled),
      ];
      return { shared, rain: sampled("rain_db") };
    };
    const [first, ...others] = await Promise.all(variants.map(read));
    for (const other of others) {
      expect(other.shared).toEqual(first.shared);
      expect(other.rain).not.toEqual(first.rain);
    }
    expect(variants.every(({ paired }) => paired)).toBe(true);
  });
});

describe("a difference", () => {
  test("of a variant from itself is exactly zero, and so is its interval", async () => {
    const { variants } = await quickCompare(small, { vary: { "rain.cellScale": [1, 2, 1, null] } });
    for (const { figures } of [variants[0], variants[2], variants[3]]) {
      const given = figures.filter(({ value }) => value !== null);
      expect(given.length).toBeGreaterThan(20);
      const ends = given.flatMap((figure) => [figure.difference, figure.differenceLow, figure.differenceHigh]);
      expect(new Set(ends)).toEqual(new Set([0]));
    }
  });

  test("in clear air is the change of free-space loss, with next to no scatter", async () => {
    const orbit = { type: "fixed", elevationDeg: 40 };
    const scenario = scenarioWith({ orbit, campaign: { passes: 100, weather: "clear", runSeconds: 100 } });
    const { variants } = await quickCompare(scenario, { vary: { "orbit.rangeKm": [1000, 2000] } });
    expectNear(figureOf(variants[1], "path_loss_db", 10).difference, 20 * Math.log10(2), 1e-3);
    expect(figureOf(variants[1], "attenuation_db", 10).difference).toBe(0);
  });

  test("is that of the summaries, and pairing narrows its interval", SLOW, async () => {
    const scenario = scenarioWith({ campaign: { passes: 1000, sampleRateHz: 0.1 } });
    const vary = { "campaign.seed": [1, 2], "links.0.frequencyGhz": [27.5, 26] };
    const { variants } = await quickCompare(scenario, { vary });
    expect(variants.map(({ paired }) => paired)).toEqual([true, true, false, false]);
    const levels = variants.map(({ summary }) => summary.links[0].exceedance.find(({ percent }) => percent === 1));
    const figures = variants.map((variant) => figureOf(variant, "attenuation_db", 1));
    for (const [i, { value, low, high, difference }] of figures.entries()) {
      expect([value, low, high]).toEqual([
        levels[i].attenuationDb,
        levels[i].attenuationLowDb,
        levels[i].attenuationHighDb,
      ]);
      expect(difference).toBeCloseTo(value - levels[0].attenuationDb, 5);
    }
    const widths = figures.map(({ differenceLow, differenceHigh }) => differenceHigh - differenceLow);
    expect(widths[1]).toBeLessThan(widths[3] / 5);
    expect(figures[1].differenceHigh).toBeLessThan(0);
  });

  test.each([
    ["orbit.altitudeKm", 800, 500, false],
    ["station.minElevationDeg", 10, 20, false],
    ["station.site", "tampa", "singapore", false],
    ["campaign.passes", 200, 100, false],
    ["wind.medianKmPerHour", 30, 60, true],
    ["station.antenna.diameterM", 1, 2, true],
  ])("in %s from %s to %s has paired: %s", async (key, first, second, paired) => {
    const { variants } = await quickCompare(small, { vary: { [key]: [first, second] } });
    expect(variants[1].paired).toBe(paired);
    const { difference, differenceLow, differenceHigh } = figureOf(variants[1], "attenuation_db", 10);
    expect(differenceLow < difference && difference < differenceHigh).toBe(true);
  });

  test("between the year and rain alone is warned of", async () => {
    const { warnings } = await quickCompare(tiny, { vary: { "campaign.weather": ["weighted", "rain"] } });
    expect(warnings).toEqual([expect.stringMatching(/^Variant 1: .*not of like with like/)]);
  });
});

describe("the files", () => {
  const vary = { "rain.model": ["excell", "goldhirsh"], "rain.cellScale": [1, 2] };

  // Parts of one pass are enough to start three threads.
  const tuning = { partRows: 1 };
  let one = {};
  beforeAll(async () => {
    one = await compared(vary, { threads: 1 }, tiny, tuning);
  });

  test("are the same on any number of threads, and hold no samples unless asked", SLOW, async () => {
    const three = await compared(vary, { threads: 3 }, tiny, tuning);
    expect(fileHashes(three.out)).toEqual(fileHashes(one.out));
    expect(Object.keys(fileHashes(one.out))).toEqual([
      "comparison.arrow",
      "comparison.json",
      ...one.variants.flatMap(({ folder }) => runFilesAnd().map((name) => `${folder}/${name}`)),
    ]);
  });

  test("have a row for each figure, with a column for each key and no speed", () => {
    const { out, variants } = one;
    const table = tableOf(out);
    expect(table.schema.names.join()).toBe(
      "variant,name,rain.model,rain.cellScale,link,statistic,unit,percent,margin_db," +
        "value,low,high,difference,difference_low,difference_high,paired,conditional",
    );
    const rows = table.toArray().filter(({ variant }) => variant === 3);
    expect(rows[0].toJSON()).toMatchObject({ "rain.model": "goldhirsh", "rain.cellScale": 2, paired: true });
    expect(rows.map((row) => [row.statistic, row.percent, row.margin_db, row.value, row.difference_high])).toEqual(
      variants[3].figures.map((row) => [row.statistic, row.percent, row.marginDb, row.value, row.differenceHigh]),
    );
    expect(variants.every(({ linkSecondsPerSecond }) => linkSecondsPerSecond > 0)).toBe(true);
  });
});

test("progress runs once through all the variants", async () => {
  const reports = [];
  await compareScenarios(small, { vary: { "campaign.passes": [10, 30] }, onProgress: (one) => reports.push(one) });
  const done = reports.map(({ passesDone }) => passesDone);
  expect(done).toEqual(done.toSorted((a, b) => a - b));
  expect(reports.at(-1)).toMatchObject({ passesDone: 40, passes: 40 });
});

test.each([
  [{ "rain.cellScale": [1, 2, -1] }, /cellScale.*The variant is rain.cellScale=-1/],
  [{ "rain.cellscale": [1] }, /cellScale/],
  [{ "orbit.inclinationDeg": [90, 0], "orbit.altitudeKm": [200] }, /mask.*inclinationDeg=0/],
  [{ rain: [{ model: "excell" }, { model: "radar", files: ["absent.asc"] }] }, /absent\.asc/],
  [{ "campaign.passes": [10], "campaign.linkSeconds": [1e4] }, /already varied/],
  [{ "rain.cellScale": [] }, /one value or more/],
  [{ "rain.cellScale": 2 }, /list of values/],
  [{}, /list of values/],
  [undefined, /list of values/],
])("%j is refused before anything is written", async (vary, message) => {
  const out = join(scratchFolder(), "new");
  const error = await quickCompare(small, { vary, out }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
  expect(existsSync(out)).toBe(false);
});

describe("the fade margin", () => {
  const marginOf = ({ figures }, name = "fade_margin_db") => figures.find(({ statistic }) => statistic === name);
  const printed = async (scenario, ...args) =>
    (await leofade(scratchFolder(), "compare", scenarioFile(scenario), "--no-report", ...args)).stdout;

  test("is at each variant's own availability, and differs from the first's at that one's", async () => {
    const vary = { "statistics.availabilityPercent": [99, 99.5] };
    const { variants } = await quickCompare({ ...small, diversity: [{ eastKm: 1 }] }, { vary });
    const [first, second] = variants.map((variant) => marginOf(variant));
    expect(first).toEqual({ ...figureOf(variants[0], "attenuation_db", 1), statistic: "fade_margin_db" });
    const { attenuationDb, diversityAttenuationDb } = variants[1].summary.links[0].margin;
    expect(second).toMatchObject({ percent: 0.5, value: attenuationDb });
    expect(marginOf(variants[1], "diversity_fade_margin_db").value).toBe(diversityAttenuationDb);
    expectNear(second.difference, second.value - first.value, 1e-5);
    expect(second.differenceLow).toBeGreaterThan(0);
    expect(second.differenceHigh).toBeGreaterThan(second.difference);
  });

  test("is printed where an availability is not the default", SLOW, async () => {
    expect(await printed(small, "--vary", "statistics.availabilityPercent=99,99.5")).toMatch(
      /margin for own availability \(dB\) +0: availabilityPercent 99 +[\d.]+\n +1: availabilityPercent 99.5 +[\d.]+ +\+/,
    );
    const stations = ["--vary", "diversity=[{eastKm: 1}],null"];
    expect(await printed(small, ...stations, "--set", "statistics.availabilityPercent=99.5")).toMatch(
      /margin for 99.5 % \(dB\) +all .*\nmargin for 99.5 %, best station \(dB\) +0: .*\n +1: .* \+/,
    );
    expect(await printed(tiny, ...stations)).not.toContain("margin for");
  });
});
