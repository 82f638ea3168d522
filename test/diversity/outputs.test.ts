// Checks link budgets and site diversity in every command and file that reads or writes a run.

import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseHTML } from "linkedom";
import type pl from "nodejs-polars";
import { beforeAll, describe, expect, test } from "vitest";
import { PassViewer } from "../../src/engine/pass-viewer.js";
import { createSimulator, openRun } from "../../src/index.js";
import { compileKernels } from "../../src/input/kernel-file.js";
import { reportAgain } from "../../src/output/report/report-again.js";
import { makePlan } from "../../src/run/make-plan.js";
import { exported, query, rowsWhere, storedFrame } from "../export/support.js";
import { linkWith, seriesOf } from "../support/budgets.js";
import { leofade } from "../support/command.js";
import { copyOf, fileHashes, scenarioFile, scenarioWith, scratchFolder } from "../support/helpers.js";
import { quickCompare, quickRun } from "../support/runs.js";
import { SLOW } from "../support/shared.js";

const table = [
  { name: "<script>slow</script>", bitsPerSymbol: 0.5, esn0Db: -2 },
  { bitsPerSymbol: 3, esn0Db: 11 },
];
const SCENARIO = scenarioWith({
  links: [
    { frequencyGhz: 20 },
    linkWith({ acm: { table } }, { name: "data" }),
    linkWith({ requiredEsn0Db: 4, direction: "up" }, { name: "fixed" }),
  ],
  diversity: [{ name: "=1+1<script>", eastKm: 6 }, { northKm: 12 }],
  campaign: { passes: 60, sampleRateHz: 0.25 },
});

const pageIn = (folder) => parseHTML(readFileSync(join(folder, "report.html"), "utf8")).document;
const titlesOf = (page) => Array.from(page.querySelectorAll("figure:has(svg) h3"), (node) => node.textContent);

let out: string;
let printed: string;
let samples: pl.DataFrame;

beforeAll(async () => {
  out = scratchFolder();
  printed = (await leofade(out, "run", scenarioFile(SCENARIO), "--out", out, "--threads", "2")).stdout;
  samples = await storedFrame(out);
});

test("the samples are in order of pass, station, link and time, and Polars sees the nulls", () => {
  const keys = samples.select("pass", "station", "link", "time_s");
  expect(keys.sort(["pass", "station", "link", "time_s"]).frameEqual(keys)).toBe(true);
  expect(samples.getColumn("station").max()).toBe(2);
  const nulls = (link, name) => rowsWhere(samples, { link }).getColumn(name).nullCount() / (samples.height / 3);
  expect([0, 1, 2].map((link) => nulls(link, "esn0_db"))).toEqual([1, 0, 0]);
  expect([0, 1, 2].map((link) => nulls(link, "throughput_mbit_s"))).toEqual([1, 0, 1]);
});

test("the printed table and the report give the summary's figures", async () => {
  const { budget, diversityBudget, diversity } = (await openRun(out)).summary.links[1];
  const page = pageIn(out);
  for (const text of [printed, page.body.textContent]) {
    expect(text).toContain(budget.gigabytesPerDay.toPrecision(3));
    expect(text).toContain(diversityBudget.gigabytesPerPass.toPrecision(3));
    expect(text).toContain(diversity[2].gainDb.toFixed(2));
    expect(text).toContain("=1+1<script> at 6 km, station 2 at 12 km");
    expect(text).not.toMatch(/NaN|undefined|Infinity|null/);
  }
  const count = (title) => titlesOf(page).filter((one) => one === title).length;
  expect(["Diversity gain", "Es/N0 over a pass", "Throughput over a pass", "Rain at each station"].map(count)).toEqual([
    3, 2, 1, 1,
  ]);
  expect(page.querySelector("script")).toBeNull();
});

test("the report's pass is the main station's", async () => {
  const viewer = new PassViewer(await compileKernels(), (await makePlan(SCENARIO)).model, 1);
  const rows = (await createSimulator(SCENARIO)).pass(3);
  const [main, last] = [seriesOf(rows, 1, 0), seriesOf(rows, 1, 2)];
  const view = viewer.simulate(3);
  const instants = view.budgetInstants([...main.time_s.keys()]);
  expect(instants.map((now) => now.esn0Db)).toEqual(main.esn0_db);
  expect(instants.map((now) => now.throughputMbitPerS)).toEqual(main.throughput_mbit_s);
  expect(main.time_s.map((_, i) => view.instant(i).stationsRainDb[2])).toEqual(last.rain_db);
});

test("the summary is the same without samples", async () => {
  expect((await quickRun(SCENARIO)).summary).toEqual((await openRun(out)).summary);
});

describe("the folder is the same", () => {
  test("on one thread, and with its report made again", SLOW, async () => {
    const again = scratchFolder();
    await quickRun(SCENARIO, { out: again, threads: 1, report: false });
    await reportAgain(again, () => {});
    expect(fileHashes(again)).toEqual(fileHashes(out));
  });

  test("from shards", SLOW, async () => {
    const [cwd, file] = [scratchFolder(), scenarioFile(SCENARIO)];
    for (const shard of ["0", "1"]) await leofade(cwd, "run", file, "--shard", `${shard}/2`, "--out", shard);
    expect((await leofade(cwd, "merge", "0", "1", "--out", "all")).stdout).toBe(printed);
    expect(fileHashes(join(cwd, "all"))).toEqual(fileHashes(out));
  });

  test("resumed after its table of diversity is lost", async () => {
    const copy = copyOf(out);
    rmSync(join(copy, "diversity.arrow"));
    await quickRun(SCENARIO, { out: copy, resume: true });
    expect(fileHashes(copy)).toEqual(fileHashes(out));
  });
});

test("force removes a run's diversity.arrow, and never the user's", async () => {
  const copy = copyOf(out);
  const [path, options] = [join(copy, "diversity.arrow"), { out: copy, force: true, report: false }];
  const plain = scenarioWith({ campaign: { passes: 2 } });
  await quickRun(plain, options);
  expect(fileHashes(copy)).not.toHaveProperty(["diversity.arrow"]);
  writeFileSync(path, "mine");
  await quickRun(plain, options);
  await expect(quickRun(SCENARIO, options)).rejects.toThrow(/holds diversity.arrow/);
  expect(readFileSync(path, "utf8")).toBe("mine");
});

describe("export", () => {
  test.each(["parquet", "csv"])("to %s keeps the stations and the nulls", async (format) => {
    const path = await exported(out, format, { station: "=1+1<script>", pass: 5 });
    const found = await query(`select station::int s, link::int l, esn0_db::float e from '${path}'`);
    const wanted = rowsWhere(samples, { station: 1, pass: 5 }).select("station", "link", "esn0_db").rows();
    expect(found.map(Object.values)).toEqual(wanted);
    if (format === "csv") expect(readFileSync(path, "utf8")).toMatch(/link_name,station_name\n.*"'=1\+1<script>"\n/);
  });

  test.each([
    [undefined, 0],
    ["2", 2],
    ["station 2", 2],
  ])("to a trace with --station %s is of station %s", async (station, number) => {
    const { buffer, byteOffset, length } = readFileSync(await exported(out, "sns3", { station, link: "data" }));
    const lossesDb = [...new Float32Array(buffer.slice(byteOffset, byteOffset + length))].filter((_, i) => i % 2);
    expect(lossesDb).toEqual(rowsWhere(samples, { station: number, link: 1 }).getColumn("attenuation_db").toArray());
  });

  test("of the table of diversity has the summary's gains", async () => {
    const path = await exported(out, "csv", { table: "diversity", link: "data" });
    const { gainDb } = (await openRun(out)).summary.links[1].diversity[2];
    expect(await query(`select gain_db from '${path}' where percent = 1`)).toEqual([{ gain_db: gainDb }]);
  });

  test("refuses a station or a table that the run lacks", async () => {
    await expect(exported(out, "csv", { station: "3" })).rejects.toThrow(/no station named "3".*"main"/);
    await expect(exported(out, "csv", { table: "passes", station: "1" })).rejects.toThrow(/Leave out --station/);
    await expect(exported("test/fixtures/run-0.6.0", "csv", { table: "diversity" })).rejects.toThrow(
      /only one station/,
    );
  });
});

describe("compare", () => {
  const scenario = scenarioWith({ links: [linkWith({ acm: {} })], campaign: { passes: 300 } });
  const figureOf = ({ figures }, statistic, percent = null) =>
    figures.find((one) => one.statistic === statistic && one.percent === percent);

  test("varies a budget: 2 dB more power is 2 dB more Es/N0, in every draw", async () => {
    const { variants } = await quickCompare(scenario, { vary: { "links.0.budget.eirpDbw": [30, 32] } });
    const [first, second] = variants.map(({ summary }) => summary.links[0].budget);
    const esn0 = figureOf(variants[1], "esn0_db", 1);
    for (const db of [esn0.difference, esn0.differenceLow, esn0.differenceHigh]) expect(db).toBeCloseTo(2, 2);
    const data = figureOf(variants[1], "gigabytes_per_day");
    expect(data.difference).toBeCloseTo(second.gigabytesPerDay - first.gigabytesPerDay, 4);
    expect(data.differenceHigh - data.differenceLow).toBeLessThan((data.high - data.low) / 3);
    expect(figureOf(variants[1], "availability_percent").value).toBe(second.availabilityPercent);
  });

  test("gives the same difference either way round", SLOW, async () => {
    const lists = [null, [{ eastKm: 10 }]];
    const [there, back] = await Promise.all(
      [lists, lists.toReversed()].map(
        async (diversity) => (await quickCompare(scenario, { vary: { diversity } })).variants[1],
      ),
    );
    for (const name of ["diversity_availability_percent", "diversity_gigabytes_per_day"]) {
      expect(figureOf(there, name).difference).toBeGreaterThan(0);
      expect(figureOf(back, name).difference).toBe(-figureOf(there, name).difference);
      expect(figureOf(back, name).differenceHigh).toBeCloseTo(-figureOf(there, name).differenceLow, 3);
    }
  });

  test("holds a best station against a main one that stands alone", SLOW, async () => {
    const cwd = scratchFolder();
    const args = ["compare", scenarioFile(scenario), "--vary", "diversity=null,[{eastKm: 10}]"];
    const { variants } = JSON.parse((await leofade(cwd, ...args, "--json", "--out", "a")).stdout);
    const { gainDb } = variants[1].summary.links[0].diversity[2];
    const [joint, gain] = ["diversity_attenuation_db", "diversity_gain_db"].map((name) =>
      figureOf(variants[1], name, 1),
    );
    expect([joint.difference, gain.value, gain.difference]).toEqual([-gainDb, gainDb, null]);
    expect(gain.low).toBeCloseTo(-joint.differenceHigh, 4);
    expect(figureOf(variants[1], "diversity_availability_percent").differenceLow).toBeGreaterThan(0);
    expect(titlesOf(pageIn(join(cwd, "a"))).slice(0, 5)).toEqual([
      "Diversity gain",
      "Attenuation at the best station",
      "Unavailability",
      "Data",
      "Es/N0",
    ]);
    expect((await leofade(cwd, ...args, "--out", "b", "--no-report")).stdout).toMatch(
      /best station's availability.*0: diversity null[\s\S]*attenuation at 1 % \(dB\) +all /,
    );
  });
});
