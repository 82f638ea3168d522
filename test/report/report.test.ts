import { spawnSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseHTML } from "linkedom";
import { describe, expect, test } from "vitest";
import { createSimulator, InputError, loadScenario } from "../../src/index.js";
import { compileKernels } from "../../src/input/kernel-file.js";
import { examplePass } from "../../src/output/report/example-pass.js";
import { reportAgain } from "../../src/output/report/report-again.js";
import { makePlan } from "../../src/run/make-plan.js";
import { leofade } from "../support/command.js";
import {
  COMMAND,
  column,
  fileHashes,
  largest,
  scenarioWith,
  scratchFolder,
  withNoChecksums,
} from "../support/helpers.js";
import { quickRun } from "../support/runs.js";
import { SLOW } from "../support/shared.js";

const pageIn = (folder) => parseHTML(readFileSync(join(folder, "report.html"), "utf8")).document;
const textsOf = (page, selector) => Array.from(page.querySelectorAll(selector), (node) => node.textContent);

async function reported(sections) {
  const out = scratchFolder();
  const { summary } = await quickRun(scenarioWith(sections), { out, samples: false });
  const text = readFileSync(join(out, "report.html"), "utf8");
  expect(text.replace(/base64,[^"]*/g, "")).not.toMatch(/NaN|undefined|Infinity|null/);
  return { out, summary, page: pageIn(out), bytes: Buffer.byteLength(text) };
}

const usual = await reported({ campaign: { passes: 400, seed: "12" } });

function copyOfRun() {
  const out = scratchFolder();
  cpSync(usual.out, out, { recursive: true });
  return out;
}

test("it opens with the summary's answer", () => {
  const { attenuationDb, attenuationLowDb } = usual.summary.links[0].exceedance.find(({ percent }) => percent === 0.1);
  const [answer] = textsOf(usual.page, ".answer");
  expect(answer).toContain(`margin of ${attenuationDb.toFixed(1)} dB`);
  expect(answer).toContain(`interval ${attenuationLowDb.toFixed(1)} to`);
  expect(answer).toContain("99.9 % of link time in the average year");
  expect(usual.page.body.textContent).toContain("more passes are needed");
  expect(usual.page.body.textContent).not.toContain("conditional");
});

test("the pass that it shows is the campaign's, and has a real fade", async () => {
  const [, index, depthDb] = textsOf(usual.page, "#example-pass")[0].match(/^Pass (\d+).*reaches ([\d.]+) dB/s);
  const table = (await createSimulator(scenarioWith({ campaign: { seed: "12" } }))).pass(Number(index));
  expect(largest(column(table, "rain_db")).toPrecision(3)).toBe(depthDb);
  expect(Number(depthDb)).toBeGreaterThan(6);
});

test("the pass is found among a fixed number, however long the campaign", async () => {
  const plan = await makePlan(scenarioWith({ campaign: { weather: "natural" } }));
  const [short, endless] = await Promise.all(
    [5000, 2 ** 32 - 1].map(async (passes) => examplePass(await compileKernels(), { ...plan, passes }, 0)),
  );
  expect(endless.instants).toEqual(short.instants);
  expect(endless.deepest.rainDb).toBeGreaterThan(6);
});

test("its scenario repeats the run", async () => {
  const [file, out] = [join(scratchFolder(), "again.yaml"), scratchFolder()];
  writeFileSync(file, textsOf(usual.page, "#scenario")[0]);
  await quickRun(await loadScenario(file), { out, samples: false });
  expect(fileHashes(out)).toEqual(fileHashes(usual.out));
});

test.each([
  ["one sample", { orbit: { type: "fixed", elevationDeg: 90 }, campaign: { passes: 1, runSeconds: 1 } }, /more passes/],
  ["a clear sky", { campaign: { passes: 20, weather: "clear" }, statistics: { marginsDb: [] } }, /No rain fade/],
  [
    "a station above the rain",
    { station: { site: "tampa", climate: { altitudeM: 6000 } }, campaign: { passes: 20 } },
    /above the rain height/,
  ],
  [
    "a day's run in a gale",
    {
      orbit: { type: "fixed", elevationDeg: 5 },
      station: { site: "tampa", minElevationDeg: 5 },
      wind: { medianKmPerHour: 200 },
      campaign: { passes: 2, runSeconds: 86400, weather: "rain" },
    },
    /One sample in 58 is drawn/,
  ],
])("it is whole for %s", async (_, sections, words) => {
  const { page } = await reported(sections);
  expect(page.body.textContent).toMatch(words);
  expect(page.querySelectorAll("figure > svg").length).toBeGreaterThanOrEqual(6);
});

test("it stays under 3 MB with the most links and margins, and the longest names", SLOW, async () => {
  const { bytes } = await reported({
    station: { site: "singapore", minElevationDeg: 5 },
    links: Array.from({ length: 16 }, (_, i) => ({ name: `${"&".repeat(98)}${i}`, frequencyGhz: 25 + 2 * i })),
    campaign: { passes: 150, sampleRateHz: 0.2, weather: "rain" },
    statistics: { marginsDb: Array.from({ length: 100 }, (_, i) => 1 + i / 2) },
  });
  expect(bytes).toBeLessThan(3e6);
});

test("--no-report loads none of its libraries", SLOW, () => {
  const folder = scratchFolder();
  // The command reads its code from a bundle. The hook recognises Plot's and linkedom's files by these words.
  writeFileSync(
    join(folder, "hook.cjs"),
    `const fs = require("node:fs");
    const read = fs.readFileSync;
    fs.readFileSync = (path, ...options) => {
      const content = read(path, ...options);
      if (/plot-d6a7b5|DOMParser/.test(content)) throw new Error("loaded " + path);
      return content;
    };`,
  );
  writeFileSync(join(folder, "case.json"), JSON.stringify(scenarioWith({ campaign: { passes: 2 } })));
  const run = (...flags) =>
    spawnSync(process.execPath, ["--require", "./hook.cjs", COMMAND, "run", "case.json", "--force", ...flags], {
      cwd: folder,
      encoding: "utf8",
    });
  expect(run("--no-report").status).toBe(0);
  expect(readdirSync(join(folder, "runs", "case"))).not.toContain("report.html");
  // The same hook shows that a report which fails leaves a complete run.
  expect(run()).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/is complete, but its report failed: loaded/),
  });
  expect(JSON.parse(readFileSync(join(folder, "runs", "case", "manifest.json"), "utf8")).complete).toBe(true);
});

describe("leofade report", () => {
  test("writes the same page again, from a run without samples", async () => {
    const out = copyOfRun();
    rmSync(join(out, "report.html"));
    expect(await leofade(".", "report", out)).toMatchObject({ status: 0, stdout: "" });
    expect(fileHashes(out)).toEqual(fileHashes(usual.out));
  });

  const edit = (name, change) => (out) =>
    writeFileSync(join(out, name), JSON.stringify(change(JSON.parse(readFileSync(join(out, name), "utf8")))));

  test.each([
    [/manifest.json: there is no such file/, (out) => rmSync(join(out, "manifest.json"))],
    [/incomplete/, edit("manifest.json", (manifest) => ({ ...manifest, complete: false }))],
    [/manifest.json is damaged/, edit("manifest.json", (manifest) => ({ ...manifest, scenario: 3 }))],
    [/summary.json is damaged: its content/, edit("summary.json", () => null)],
    [/summary.json is damaged: its links.0.name/, edit("summary.json", (summary) => ({ ...summary, links: [{}] }))],
    [/spectrum.arrow: there is no such file/, (out) => rmSync(join(out, "spectrum.arrow"))],
    [/fade_slope.arrow is damaged/, (out) => truncateSync(join(out, "fade_slope.arrow"), 999)],
    [/fade_slope.arrow is damaged/, (out) => writeFileSync(join(out, "fade_slope.arrow"), "ARROW1 and then ARROW1")],
    [
      /exceedance.arrow .* no uint8 column link/,
      (out) => cpSync(join(out, "passes.arrow"), join(out, "exceedance.arrow")),
    ],
  ])("refuses a run without checksums with %s, and keeps the old page", async (message, damage) => {
    const out = withNoChecksums(copyOfRun());
    damage(out);
    const before = fileHashes(out);
    const error = await reportAgain(out, () => {}).catch((refusal) => refusal);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
    expect(fileHashes(out)).toEqual(before);
  });
});
