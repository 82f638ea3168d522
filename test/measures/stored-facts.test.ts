// A run stores what its statistics need, and its counts by name.

import { rmSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { InputError } from "../../src/index.js";
import { MEASURES } from "../../src/measures/list.js";
import { reportAgain } from "../../src/output/report/report-again.js";
import { planMerge } from "../../src/run/campaign/merge.js";
import { layoutOf, makePlan } from "../../src/run/make-plan.js";
import { completed } from "../../src/run/store/checksums.js";
import { nameCounts } from "../../src/run/store/unnamed-counts.js";
import { showers, writeGrid } from "../support/grids.js";
import { copyOf, editJson, fileHashes, scenarioWith, scratchFolder } from "../support/helpers.js";
import { merged, readJson, shard, whole } from "./support.js";

const campaign = { passes: 12, sampleRateHz: 0.2 };
const scenario = scenarioWith({ campaign, output: { columns: ["pass"] } });

const made = {};
beforeAll(async () => {
  Object.assign(made, { whole: await whole(scenario), shards: [await shard(scenario, 0), await shard(scenario, 1)] });
});

function edited(folder, change) {
  const copy = copyOf(folder);
  // The manifest gets a new checksum, so that the edit reaches the checks behind that one.
  editJson(join(copy, "manifest.json"), (old) => completed(change(old), old.checksums));
  return copy;
}

async function refusalOf(work) {
  const error = await work.catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  return error.message;
}

test("every histogram that 1.0.0 stored still has its name and its shape, and no name is used twice", async () => {
  const budget = { eirpDbw: 50, gainOverTemperatureDbPerK: 5, symbolRateMbaud: 10, direction: "up", acm: {} };
  const links = [{ frequencyGhz: 20 }, { frequencyGhz: 30, budget }];
  const plan = await makePlan(scenarioWith({ links, diversity: [{ eastKm: 5 }], statistics: { marginsDb: [3, 3] } }));
  const { histograms, sums } = await layoutOf(plan);
  const shapes = (list) => list.map(({ name, bins, rows }) => `${name} ${bins} ${rows}`);
  expect(shapes(histograms)).toEqual(expect.arrayContaining(shapes(nameCounts(plan))));
  const isUnique = (names) => new Set(names).size === names.length;
  expect([...histograms, ...sums].map(({ name }) => name)).toSatisfy(isUnique);
  for (const key of ["summaryKeys", "statistics", "tables"]) {
    expect(MEASURES.flatMap((measure) => Object.keys(measure[key]))).toSatisfy(isUnique);
  }
});

test.each([
  ["rain", showers],
  ["no rain", () => 0],
])("shards on a radar grid with %s merge to the bytes of one run when the grid is gone", async (_, rateAt) => {
  const file = writeGrid(join(scratchFolder(), "grid.asc"), { columns: 120, rows: 120 }, rateAt);
  const onGrid = { ...scenario, rain: { model: "radar", files: [file] }, wind: { sigmaLn: 0 } };
  const [one, shards] = [await whole(onGrid), [await shard(onGrid, 0), await shard(onGrid, 1)]];
  rmSync(file);
  expect(fileHashes(await merged(shards))).toEqual(fileHashes(one));
  const { run, plan, whyNoPass } = await planMerge(shards);
  expect({ plan, canFade: run.facts.rain.canFade }).toEqual({ plan: undefined, canFade: rateAt === showers });
  expect(whyNoPass).toMatch(/gone or have changed/);
});

test("a merge with no report plans nothing", async () => {
  expect(await planMerge(made.shards, { withReport: false })).toMatchObject({ plan: undefined, whyNoPass: undefined });
});

test.each([
  ["a weight", (old) => ({ ...old, facts: { ...old.facts, odds: { ...old.facts.odds, wetWeight: 1 } } })],
  ["no facts", ({ facts, ...old }) => old],
  ["the passes", (old) => ({ ...old, passes: old.passes - 1 })],
])("shards whose manifests were edited are refused: %s", async (_, change) => {
  const shards = made.shards.map((folder) => edited(folder, change));
  expect(await refusalOf(merged(shards))).toMatch(/manifest\.json is damaged|does not reach its last part/);
});

test.each([null, {}, { links: [] }, { stations: [] }, { bandEdgesDeg: "all" }, { weather: "rain" }])(
  "a report refuses facts with %j",
  async (change) => {
    const isWhole = change === null || Object.keys(change).length === 0;
    const out = edited(made.whole, (old) => ({ ...old, facts: isWhole ? change : { ...old.facts, ...change } }));
    expect(await refusalOf(reportAgain(out, () => {}))).toMatch(/manifest\.json is damaged: its facts/);
  },
);

test("a version that differs only in its last number is merged and resumed", async () => {
  const other = edited(made.shards[1], (old) => ({ ...old, version: old.version.replace(/\d+$/, "99") }));
  const summary = readJson(made.whole, "summary.json");
  expect(readJson(await merged([made.shards[0], other]), "summary.json")).toEqual(summary);
  const progress = [];
  await shard(scenario, 1, { out: other, resume: true, onProgress: (now) => progress.push(now) });
  expect(progress[0].passesDone).toBe(progress[0].passes);
});
