// Whatever users stored with one release must open in every later one. A new folder in test/fixtures needs no edit here:
// name it run-VERSION, comparison-VERSION or shards-VERSION.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parseHTML } from "linkedom";
import pl from "nodejs-polars";
import { beforeAll, describe, expect, test } from "vitest";
import { openRun } from "../../src/index.js";
import { copyOf, fileHashes } from "../support/helpers.js";
import { SLOW } from "../support/shared.js";
import { FIXTURES, leofadeEach, readJson } from "./support.js";

const NAMES = readdirSync(FIXTURES).filter((name) => !name.startsWith("."));
const named = (kind) => NAMES.filter((name) => name.startsWith(`${kind}-`));

/** Each fixture's row count, first attenuation and largest rain attenuation, as Polars read them. */
const SAMPLES = {
  "run-0.1.0": [715, 73.15396881103516, 75.65087127685547],
  "run-0.2.0": [401, 10.824140548706055, 34.39155578613281],
  "run-0.3.0": [1978, 23.86248016357422, 30.942237854003906],
  "run-0.4.0": [2097, 114.3023910522461, 115.9240493774414],
  "run-0.5.0": [2097, 128.9413299560547, 207.4525146484375],
  "run-0.6.0": [2097, 100.84599304199219, 103.36528015136719],
  "run-0.7.0": [440, 1.910370111465454, 12.505248069763184],
};

const DONE = { status: 0 };

const partsIn = (folder) =>
  readdirSync(join(folder, "samples"))
    .sort()
    .map((name) => join(folder, "samples", name));
const frameOf = (paths) => pl.concat(paths.map((path) => pl.readIPC(readFileSync(path))));
const pageIn = (folder) => parseHTML(readFileSync(join(folder, "report.html"), "utf8")).document;

async function batchesOf(run) {
  const batches = [];
  for await (const batch of run.samples()) batches.push(batch);
  return batches;
}

const valuesOf = (tables, name) => tables.flatMap((table) => [...table.getChild(name)]);

/** Compares Arrow's tables or record batches with Polars's reading of the same files. */
function expectValues(tables, frame) {
  for (const name of frame.columns) {
    const plain = (value) => (value instanceof Date ? value.getTime() : value);
    expect(valuesOf(tables, name), name).toEqual([...frame.getColumn(name)].map(plain));
  }
}

/** `folder` is a copy of the fixture `stored`. */
async function expectOpens(folder, stored) {
  const run = await openRun(folder);
  const manifest = readJson(stored, "manifest.json");
  // Up to version 1.0, fades were never deepened, and there was no key to say so.
  manifest.scenario.turbulence.deepenFades ??= false;
  expect(run.manifest).toEqual(manifest);
  expect(run.summary).toEqual(readJson(stored, "summary.json"));
  const passes = await run.passes();
  expect(passes.numRows).toBe(run.summary.passes);
  expectValues([passes], frameOf([join(stored, "passes.arrow")]));
  return run;
}

/** Resolves to the record batches. */
async function expectEverySample(run, parts) {
  const [batches, stored] = [await batchesOf(run), frameOf(parts)];
  const { links, diversity = [], campaign } = run.manifest.scenario;
  const series = links.length * (1 + diversity.length);
  expect(stored.height).toBe(Math.round(run.summary.linkSeconds * campaign.sampleRateHz) * series);
  expectValues(batches, stored);
  return batches;
}

/** A CSV file has no types, and may have columns of names after the table's. */
function expectExport(path, wanted) {
  const dtypes = Object.fromEntries(wanted.columns.map((name, i) => [name, wanted.dtypes[i]]));
  const found = path.endsWith(".csv") ? pl.readCSV(path, { dtypes }).select(...wanted.columns) : pl.readParquet(path);
  expect(found.columns, path).toEqual(wanted.columns);
  expect(found.dtypes.map(String), path).toEqual(wanted.dtypes.map(String));
  expect(found.height, path).toBe(wanted.height);
  expect(found.frameEqual(wanted, true), path).toBe(true);
}

function exportsOf(name) {
  const stored = join(FIXTURES, name);
  const tables = readdirSync(stored).flatMap((file) => /^(.*)\.arrow$/.exec(file)?.[1] ?? []);
  const lastPass = readJson(stored, "manifest.json").passes - 1;
  // Both formats read a table with the same code, so each table is exported in one, alternating between fixtures.
  const fileOf = (table) => `${table}.${(tables.indexOf(table) + NAMES.indexOf(name)) % 2 ? "csv" : "parquet"}`;
  const exports = {
    "samples.parquet": "",
    "samples.csv": "",
    "last.parquet": `--pass ${lastPass}`,
    "last.csv": `--pass ${lastPass}`,
    "trace.opensand": "",
    "trace.sns3": "",
    ...Object.fromEntries(tables.map((table) => [fileOf(table), `--table ${table}`])),
  };
  return { stored, tables, lastPass, fileOf, exports };
}

const shardsOf = (name) =>
  readdirSync(join(FIXTURES, name)).filter((folder) => existsSync(join(FIXTURES, name, folder, "manifest.json")));

/** The command lines for one fixture, each under a name. They run beside the copies of all the fixtures. */
function linesFor(name) {
  const verify = ["verify", `verify ${name}`];
  if (name.startsWith("shards-")) {
    const folders = shardsOf(name).map((folder) => `${name}/${folder}`);
    const merge = ["merge", `merge ${folders.join(" ")} --out ${name}/merged --no-report`];
    return [["verify shard", `verify ${folders[0]}`], merge, ["verify", `verify ${name}/merged`]];
  }
  const exports = Object.entries(name.startsWith("run-") ? exportsOf(name).exports : {}).map(([file, flags]) => [
    file,
    `export ${name} --format ${file.split(".")[1]} --out exports/${name}/${file} ${flags}`,
  ]);
  if (name.startsWith("comparison-"))
    exports.push(["table", `export ${name} --format parquet --out exports/${name}.parquet`]);
  return [verify, ...exports, ["report", `report ${name}`]];
}

const cwd = copyOf(FIXTURES);
const results = {};
const said = (name, line) => results[`${name} ${line}`];

/** Runs the commands of some fixtures, all in one process. */
async function runCommandsOf(names) {
  const lines = names.flatMap((name) => linesFor(name).map(([key, line]) => [`${name} ${key}`, line]));
  Object.assign(results, await leofadeEach(cwd, Object.fromEntries(lines)));
}

test("every fixture is of a kind that is tested, and none has gone", () => {
  expect(["comparison", "run", "shards"].flatMap(named).sort()).toEqual(NAMES.toSorted());
  const others = [
    "comparison-0.5.0",
    "comparison-0.7.0",
    "comparison-1.0.0",
    "comparison-1.1.0",
    "run-1.0.0",
    "run-1.0.1",
    "run-1.1.0",
    "shards-0.6.0",
    "shards-0.7.0",
    "shards-1.0.0",
    "shards-1.0.1",
    "shards-1.1.0",
  ];
  expect(NAMES).toEqual(expect.arrayContaining([...Object.keys(SAMPLES), ...others]));
});

function checkRun(name) {
  const { stored, tables, lastPass, fileOf } = exportsOf(name);
  const copy = join(cwd, name);

  function exported(file) {
    expect(said(name, file)).toMatchObject(DONE);
    return join(cwd, "exports", name, file);
  }

  test("opens whole", async () => {
    expect(said(name, "verify")).toMatchObject(DONE);
    const batches = await expectEverySample(await expectOpens(copy, stored), partsIn(stored));
    if (!SAMPLES[name]) return;
    const [attenuation, rain] = ["attenuation_db", "rain_db"].map((column) => valuesOf(batches, column));
    expect([rain.length, attenuation[0], Math.max(...rain)]).toEqual(SAMPLES[name]);
  });

  test("is reported, and none of its files changes", () => {
    // Version 0.1 kept no curves. Later versions' reports are drawn from the stored curves.
    const stderr = name === "run-0.1.0" ? /^.*simulated again.*\nWrote .*\n$/ : /^Wrote .*\n$/;
    expect(said(name, "report")).toMatchObject({ ...DONE, stderr: expect.stringMatching(stderr) });
    expect(fileHashes(copy)).toEqual({ ...fileHashes(stored), "report.html": expect.any(String) });
    const { attenuationDb } = readJson(stored, "summary.json").links[0].exceedance[0];
    const cells = Array.from(pageIn(copy).querySelectorAll("td"), (cell) => cell.textContent);
    expect(cells).toContain(attenuationDb.toFixed(2));
  });

  test.each(["parquet", "csv"])("exports its samples, and one pass of them, as %s", (format) => {
    const samples = frameOf(partsIn(stored));
    expectExport(exported(`samples.${format}`), samples);
    expectExport(exported(`last.${format}`), samples.filter(pl.col("pass").eq(lastPass)));
  });

  test.each(tables)("exports its table of %s", (table) => {
    expectExport(exported(fileOf(table)), frameOf([join(stored, `${table}.arrow`)]));
  });

  test("exports traces of its first link, at the main station", () => {
    const samples = frameOf(partsIn(stored));
    const wanted = ["link", "station"]
      .filter((key) => samples.columns.includes(key))
      .reduce((rows, key) => rows.filter(pl.col(key).eq(0)), samples)
      .getColumn("attenuation_db")
      .toArray();

    const bytes = readFileSync(exported("trace.sns3"));
    expect(Array.from({ length: bytes.length / 8 }, (_, row) => bytes.readFloatLE(8 * row + 4))).toEqual(wanted);

    const lines = readFileSync(exported("trace.opensand"), "utf8").split("\n");
    expect(lines.pop()).toBe("");
    const ticks = lines.slice(lines.findIndex((line) => !line.startsWith("#")));
    expect(ticks.filter((line, tick) => /^(\d+) -?\d+\.\d+$/.exec(line)?.[1] !== String(tick))).toEqual([]);
    const stepS = Math.round(1 / readJson(stored, "manifest.json").scenario.campaign.sampleRateHz);
    const sampled = ticks.filter((_, tick) => tick % stepS === 0);
    expect(sampled.map((line) => Math.fround(Number(line.split(" ")[1])))).toEqual(wanted);
  });
}

async function checkComparison(name) {
  const stored = join(FIXTURES, name);
  const copy = join(cwd, name);
  for (const line of ["verify", "table", "report"]) expect(said(name, line)).toMatchObject(DONE);
  expectExport(join(cwd, "exports", `${name}.parquet`), frameOf([join(stored, "comparison.arrow")]));
  expect(fileHashes(copy)).toEqual({ ...fileHashes(stored), "report.html": expect.any(String) });
  const { variants } = readJson(stored, "comparison.json");
  expect(variants.length).toBeGreaterThan(1);
  const text = pageIn(copy).body.textContent;
  for (const { folder } of variants) {
    const { summary } = await expectOpens(join(copy, folder), join(stored, folder));
    expect(text).toContain(summary.links[0].outage[0].percent.toPrecision(3));
  }
}

async function checkShards(name) {
  const stored = join(FIXTURES, name);
  const copy = join(cwd, name);
  for (const line of ["verify shard", "merge", "verify"]) expect(said(name, line)).toMatchObject(DONE);
  const [run, wanted] = [await openRun(join(copy, "merged")), readJson(stored, "summary-of-one-run.json")];
  expect(run.summary).toMatchObject(wanted);
  expect((await run.passes()).numRows).toBe(wanted.passes);
  await expectEverySample(
    run,
    shardsOf(name).flatMap((folder) => partsIn(join(stored, folder))),
  );
}

// Each run is exported a dozen times, so only the first release is among the quick tests.
describe.each([
  ["1.0.0", NAMES.filter((name) => name.endsWith("-1.0.0")), {}],
  ["other than 1.0.0", NAMES.filter((name) => !name.endsWith("-1.0.0")), SLOW],
])("versions", (label, names, options) => {
  describe(label, options, () => {
    const ofKind = (kind) => named(kind).filter((name) => names.includes(name));
    beforeAll(() => runCommandsOf(names));
    describe.each(ofKind("run"))("%s", checkRun);
    test.each(ofKind("comparison"))("%s is reported, and its variants open", checkComparison);
    test.each(ofKind("shards"))("%s merge into the run that they are of", checkShards);
  });
});
