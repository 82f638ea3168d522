// A command line that worked in one release works in every later one. For a new command or flag, add a line.

import { cpSync, existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { parse } from "yaml";
import { scratchFolder } from "../support/helpers.js";
import * as names from "./names.js";
import { columnsOf, FIXTURES, keysOf, leofadeEach, ROOT, readJson, SCENARIOS, words } from "./support.js";

const CASE = "every-output.yaml --set campaign.passes=5";

const LINES = {
  version: "--version",
  shortVersion: "-V",
  shortHelp: "-h",
  help: "help run",
  init: "init",
  example: "init one-cell",
  sites: "sites",
  climate: "climate tampa --rain-edition 5 --json",
  passes: "passes circular-goldhirsh.yaml --json",
  realPasses: "passes every-output.yaml --set orbit.start=2026-06-10 --json",
  run: `run ${CASE} --out replaced --force --threads 1 --no-samples --no-report --json --quiet`,
  shard: `run ${CASE} --out shard --shard 0/1 --resume --json`,
  slurm: `slurm ${CASE} --shards 1 --out job`,
  bareSlurm: `slurm ${CASE} --shards 3 --out bare --no-samples --no-report --quiet -- --time=30`,
  merge: "merge shard --out merged --campaign job/slurm/campaign.json --hard-links --force --no-report --json --quiet",
  compare: `compare ${CASE} --vary rain.cellScale=1,2 --vary rain.profile=exponential --out compared --force --samples
    --threads 1 --no-report --json --quiet`,
  resumeCompare: `compare ${CASE} --vary rain.cellScale=1,2 --vary rain.profile=exponential --out compared --resume
    --samples --no-report --quiet`,
  verify: "verify compared --quiet",
  table: "export merged --format csv --table passes --out passes.csv --force --quiet",
  trace: "export merged --format sns3 --pass 2 --link up --station east --forward-downlink --out trace.bin",
  rows: "export merged --format csv --pass 2 --link up --station east --out rows.csv",
};

/** These are slow, or need maps, a server or a cluster. The tests of test/maps, test/slurm and stored.test.ts run them. */
const RUN_ELSEWHERE = [
  "report",
  "climate --lat --lon --altitude-m",
  "maps",
  "maps download --url",
  "slurm --submit --wait --json",
];

const COMMANDS = [
  "",
  ...words("run compare merge slurm report export verify init passes climate sites maps"),
  "maps download",
];

const EXAMPLES = words(`earth-observation one-cell paper-1500km paper-200km paper-800km paper-acts real-satellite
  singapore-diversity singapore-geo tampa-leo`);

const SITES = words(`abu-dhabi abuja canberra fairbanks goldstone guam hartebeesthoek inuvik louvain-la-neuve madrid
  malargue mcmurdo punta-arenas shadnagar singapore svalbard tampa tsukuba wallops weilheim white-sands`);

const cwd = scratchFolder();
const [said, helps] = [{}, {}];
const json = (name) => JSON.parse(said[name].stdout);
const text = (...path) => readFileSync(join(cwd, ...path), "utf8");
const has = (...path) => existsSync(join(cwd, ...path));

beforeAll(async () => {
  cpSync(SCENARIOS, cwd, { recursive: true });
  // For --force to replace.
  cpSync(join(FIXTURES, "run-0.7.0"), join(cwd, "replaced"), { recursive: true });
  cpSync(join(FIXTURES, "comparison-0.7.0"), join(cwd, "compared"), { recursive: true });
  writeFileSync(join(cwd, "passes.csv"), "old");
  const helpLines = Object.fromEntries(COMMANDS.map((command) => [command, `${command} --help`]));
  const results = await Promise.all([LINES, helpLines].map((lines) => leofadeEach(cwd, lines)));
  Object.assign(said, results[0]);
  for (const command of COMMANDS) helps[command] = results[1][command].stdout;
}, 120_000);

test.each(Object.keys(LINES))("the line for %s succeeds", (name) => {
  expect(said[name].status, said[name].stderr).toBe(0);
});

/** The first column of one section of a command's help. */
function listed(command, heading) {
  const [, section = ""] = new RegExp(`^${heading}:\\n(.*?)(\\n\\n|$(?!\\n))`, "ms").exec(helps[command]) ?? [];
  return Array.from(section.matchAll(/^ {2}(\S.*?)( {2}|$)/gm), ([, term]) => term);
}

test("--help shows the pinned commands, and no others", () => {
  const below = (parent) => listed(parent, "Commands").map((term) => `${parent} ${words(term)[0]}`.trim());
  const shown = COMMANDS.flatMap(below).filter((command) => !/\bhelp$/.test(command));
  expect(["", ...shown].sort()).toEqual(COMMANDS.toSorted());
});

test.each(COMMANDS)('"leofade %s --help" shows the pinned flags, and no others', (command) => {
  const flagsIn = (line) => words(line.split(" -- ")[0].replaceAll(",", " ")).filter((word) => word.startsWith("-"));
  const commandOf = (line) => COMMANDS.findLast((name) => name && `${line} `.startsWith(`${name} `)) ?? "";
  const lines = [...Object.values(LINES), ...RUN_ELSEWHERE].filter((line) => commandOf(line) === command);
  expect(lines).not.toEqual([]);
  const pinned = new Set(["-h", "--help", ...lines.flatMap(flagsIn)]);
  expect(listed(command, "Options").flatMap(flagsIn).sort()).toEqual([...pinned].sort());
});

test("the formats, tables, examples and sites keep their names", () => {
  const choices = Array.from(helps.export.matchAll(/\(choices:(.*?)(default:|\))/gs), ([, list]) => list.match(/\w+/g));
  expect(choices).toEqual([
    words("parquet csv opensand sns3"),
    words("samples passes exceedance fade_slope fade_duration spectrum diversity comparison"),
  ]);
  expect(/one of:(.*?)\(/s.exec(helps.init)[1].match(/[\w-]+/g)).toEqual(EXAMPLES);
  const [table] = said.sites.stdout.split("\n\n");
  expect(table.match(/^\S+/gm)).toEqual(["site", ...SITES]);
});

test("the version, the help and the examples are printed", () => {
  for (const name of ["version", "shortVersion"])
    expect(said[name].stdout).toBe(`${readJson(ROOT, "package.json").version}\n`);
  expect([said.shortHelp.stdout, said.help.stdout]).toEqual([helps[""], helps.run]);
  expect(parse(said.init.stdout).station.site).toBe("tampa");
  expect(parse(said.example.stdout).rain.model).toBe("cells");
});

test.each([
  ["run", names.SUMMARY],
  ["merge", names.SUMMARY],
  ["shard", names.SHARD],
  ["compare", names.COMPARISON],
  ["climate", names.CLIMATE],
  ["passes", names.PASS],
  ["realPasses", names.REAL_PASS],
])("--json has its keys for %s", (name, keys) => {
  expect(keysOf(json(name), ["values"])).toEqual(keys);
});

test("passes and climate heed their flags", () => {
  expect(json("realPasses")[0].startTime).toMatch(/^2026-06-1[01]T/);
  // Edition 7 has 69.2.
  expect(json("climate").rainRates.find(({ percent }) => percent === 0.01).mmPerHour).toBeCloseTo(82.5, 1);
});

test("run replaces a run, quietly, with neither samples nor a report", () => {
  expect(json("run")).toEqual(readJson(cwd, "replaced", "summary.json"));
  expect(json("run").passes).toBe(5);
  expect([has("replaced", "samples", "part-000000.arrow"), has("replaced", "report.html")]).toEqual([false, false]);
  expect(said.run.stderr).toBe("");
});

test("a shard merges into that run, with its samples linked", () => {
  expect(readJson(cwd, "shard", "manifest.json").shard).toEqual({ index: 0, count: 1 });
  expect(json("merge")).toEqual(json("run"));
  expect(statSync(join(cwd, "merged", "samples", "part-000000.arrow")).nlink).toBe(2);
  expect([has("merged", "report.html"), said.merge.stderr]).toEqual([false, ""]);
});

test("slurm writes its files, with its flags in them", () => {
  expect(readdirSync(join(cwd, "job", "slurm"))).toEqual(
    expect.arrayContaining(words("shard.sh merge.sh submit.sh scenario.json elements.json campaign.json")),
  );
  expect(text("bare", "slurm", "shard.sh")).toMatch(/--array=0-2.*--time=30.*--no-samples/s);
  expect(text("bare", "slurm", "merge.sh")).toContain("--no-report");
});

test("compare writes its files, with their keys, columns and statistics", () => {
  const { variants } = json("compare");
  expect(variants.map(({ values }) => values["rain.cellScale"])).toEqual([1, 2]);
  expect(variants[0].summary).toEqual(json("run"));
  expect([...new Set(variants[1].figures.map(({ statistic }) => statistic))].sort()).toEqual(names.STATISTICS);
  expect(readdirSync(join(cwd, "compared")).sort()).toEqual(
    words("comparison.arrow comparison.json variant-000 variant-001"),
  );
  expect(has("compared", "variant-001", "samples", "part-000000.arrow")).toBe(true);
  expect(keysOf(readJson(cwd, "compared", "comparison.json"), ["values", "checksums"])).toEqual(
    names.COMPARISON_MANIFEST,
  );
  expect(columnsOf(cwd, "compared", "comparison.arrow")).toEqual(names.COMPARISON_COLUMNS);
});

test("export writes the table or the rows that were chosen", () => {
  const csv = (name) => words(text(name)).map((line) => line.split(","));
  const namesIn = (file) => names.COLUMNS[file].map((column) => column.split(":")[0]);
  const [[passColumns, ...passes], [columns, ...rows]] = [csv("passes.csv"), csv("rows.csv")];
  expect([passColumns, passes.length, said.table.stderr]).toEqual([namesIn("passes.arrow"), 5, ""]);
  expect(columns).toEqual([...namesIn("samples/part-000000.arrow"), "satellite", "link_name", "station_name"]);
  expect(new Set(rows.map((row) => [row[0], ...row.slice(-2)].join()))).toEqual(new Set(["2,up,east"]));

  const trace = readFileSync(join(cwd, "trace.bin"));
  expect(Array.from({ length: trace.length / 4 }, (_, i) => trace.readFloatLE(4 * i))).toEqual(
    rows.flatMap((row, i) => [10 * i, Math.fround(Number(row[columns.indexOf("attenuation_db")])), 0]),
  );
});
