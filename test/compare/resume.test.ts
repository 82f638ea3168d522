import { readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { leofade } from "../support/command.js";
import { copyOf, editJson, fileHashes, flipByte, scenarioWith, scratchFolder } from "../support/helpers.js";
import { quickCompare } from "../support/runs.js";
import { SLOW } from "../support/shared.js";

const scenario = scenarioWith({ campaign: { passes: 100, sampleRateHz: 0.1 }, output: { columns: ["pass"] } });
const vary = { "rain.cellScale": [1, 0.5, 2] };

const compare = (options, given = scenario) =>
  quickCompare(given, { vary, samples: true, report: false, ...options }, { partRows: 600 });

async function stoppedAt(passes, options = {}) {
  const [{ out = scratchFolder() }, controller] = [options, new AbortController()];
  const onProgress = ({ passesDone }) => passesDone >= passes && controller.abort(new Error("stop"));
  await expect(compare({ ...options, out, signal: controller.signal, onProgress })).rejects.toThrow("stop");
  return out;
}

const withoutSpeeds = ({ variants }) => variants.map(({ linkSecondsPerSecond, ...rest }) => rest);

const unbroken = scratchFolder();
let [wanted, half] = [[], ""];
beforeAll(async () => {
  wanted = withoutSpeeds(await compare({ out: unbroken }));
  half = await stoppedAt(150);
});

/** Resumes, and checks the results and the files. Returns the passes that each variant already had. */
async function expectResumes(out, options = {}) {
  const done = [];
  const onProgress = ({ passesDone }) => done.push(passesDone);
  expect(withoutSpeeds(await compare({ out, resume: true, onProgress, ...options }))).toEqual(wanted);
  expect(fileHashes(out)).toEqual(fileHashes(unbroken));
  // A variant's first report is of the passes that it had, and its last of all its passes.
  return [0, 1, 2].map((variant) => {
    const first = variant === 0 ? 0 : done.indexOf(100 * variant) + 1;
    return done[first] - 100 * variant;
  });
}

test("a resumed comparison does only the missing work, and has the bytes of an unbroken one", async () => {
  const out = copyOf(half);
  const firstPart = join(out, "variant-001/samples/part-000000.arrow");
  const before = statSync(firstPart).ctimeMs;
  const [first, second, third] = await expectResumes(out);
  expect([first, third]).toEqual([100, 0]);
  expect(second).toBeGreaterThanOrEqual(50);
  expect(statSync(firstPart).ctimeMs).toBe(before);
});

test("stopped again and again, on threads", SLOW, async () => {
  const out = await stoppedAt(0, { resume: true });
  for (const passes of [30, 100, 190, 250]) await stoppedAt(passes, { out, resume: true, threads: 2 });
  await expectResumes(out, { threads: 2 });
});

test("a variant whose saved figures are damaged is counted again", async () => {
  const out = copyOf(half);
  flipByte(join(out, "variant-000/figures.checkpoint"));
  expect((await expectResumes(out))[0]).toBe(0);
});

test.each([
  ["a part", (out) => flipByte(join(out, "variant-002/samples/part-000001.arrow")), 100],
  ["a variant", (out) => rmSync(join(out, "variant-001"), { recursive: true }), 100],
  ["its table", (out) => flipByte(join(out, "comparison.arrow")), 0],
  ["its manifest", (out) => editJson(join(out, "comparison.json"), (old) => ({ ...old, title: "mine" })), 0],
])("a complete comparison has %s mended", SLOW, async (_, harm, had) => {
  const out = copyOf(unbroken);
  harm(out);
  expect((await expectResumes(out))[0]).toBe(had);
});

test.each([
  [/3 variants of rain.cellScale, which are not those of --vary/, { vary: { "rain.cellScale": [1, 2, 0.5] } }],
  [/variant-000 was run with --samples/, { samples: false }],
  [/its campaign.seed is 1, not 2/, {}, { ...scenario, campaign: { ...scenario.campaign, seed: 2 } }],
  [/stopped, or is still going. Use --resume/, { resume: false }],
])("it is refused, and changes nothing, with %s", async (message, options, other) => {
  const before = fileHashes(half);
  await expect(compare({ out: half, resume: true, ...options }, other)).rejects.toThrow(message);
  expect(fileHashes(half)).toEqual(before);
});

test("a complete comparison whose variants were deleted is not resumed as another scenario's", async () => {
  const out = copyOf(unbroken);
  for (const i of "012") rmSync(join(out, `variant-00${i}`), { recursive: true });
  const other = { ...scenario, station: { site: "singapore" } };
  await expect(compare({ out, resume: true }, other)).rejects.toThrow(/of another scenario/);
});

test("a folder of other files is not resumed", async () => {
  const out = scratchFolder();
  writeFileSync(join(out, "notes.txt"), "mine");
  await expect(compare({ out, resume: true })).rejects.toThrow(/not empty/);
});

test("export writes a comparison's table, with the user's text as text, and never over its files", async () => {
  const out = scratchFolder();
  await quickCompare(scenario, { out, vary: { "links.0.name": ["up", "=1+1"] }, report: false });
  expect((await leofade(out, "export", ".", "--format", "csv", "--out", "all.csv")).status).toBe(0);
  const [heading, ...rows] = readFileSync(join(out, "all.csv"), "utf8").trim().split("\n");
  expect(heading).toMatch(/^variant,name,links\.0\.name,link,statistic,.*,conditional$/);
  expect(rows.at(-1)).toMatch(/^1,[^,]*,"'=1\+1",0,/);
  for (const own of ["comparison.arrow", "comparison.json", "variant-001/summary.json"]) {
    const { stderr } = await leofade(out, "export", ".", "--format", "csv", "--force", "--out", own);
    expect(stderr).toMatch(/belongs to the run/);
    const ofVariant = ["export", "variant-000", "--table", "passes", "--format", "csv", "--force", "--out", own];
    expect((await leofade(out, ...ofVariant)).stderr).toMatch(/belongs to the run/);
  }
});
