// A user's program, which must compile and run with every later release. Add to it, and change nothing that is here.
// library.test.ts runs it in a folder that holds the files of scenarios/.

import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import {
  type CompareOptions,
  type Comparison,
  compareScenarios,
  createSimulator,
  InputError,
  loadScenario,
  type Manifest,
  openRun,
  type Progress,
  type Run,
  type RunOptions,
  type RunResult,
  runCampaign,
  type Scenario,
  type ScenarioInput,
  type Simulator,
  type Summary,
} from "leofade";

// Each checks a type twice: as it is declared, and as it turns out.
const numbers = (...values: number[]): void => assert.ok(values.every(Number.isFinite), String(values));
const figures = (...values: (number | null)[]): void => numbers(...values.filter((value) => value !== null));
const texts = (...values: string[]): void => assert.ok(values.every((value) => typeof value === "string"));
const flags = (...values: boolean[]): void => assert.ok(values.every((value) => typeof value === "boolean"));

function first<Row>(rows: readonly Row[] | undefined): Row {
  assert.ok(rows?.[0] !== undefined);
  return rows[0];
}

function readSummary(summary: Summary): void {
  numbers(summary.passes, summary.linkSeconds, summary.slopeIntervalS);
  figures(summary.passesPerDay);
  flags(summary.conditional);
  texts(summary.weather satisfies "weighted" | "natural" | "rain" | "clear");

  const link = first(summary.links);
  const band = first(link.elevationBands);
  texts(link.name);
  numbers(link.frequencyGhz, band.minElevationDeg, band.maxElevationDeg, band.timePercent);
  for (const { exceedance, outage } of [link, band]) {
    const [level, margin] = [first(exceedance), first(outage)];
    numbers(level.percent, margin.marginDb);
    figures(level.rainDb, level.attenuationDb, level.attenuationLowDb, level.attenuationHighDb, level.pathLossDb);
    figures(margin.percent, margin.lowPercent, margin.highPercent);
  }

  const [slope, fades, best] = [first(link.fadeSlope), first(link.fadeDuration), first(link.diversity)];
  numbers(slope.percent, fades.marginDb, best.percent);
  figures(slope.risingDbPerS, slope.fallingDbPerS);
  figures(fades.fadesPerHour, fades.meanS, fades.cutShortPerHour, fades.cutShortMeanS);
  figures(best.rainDb, best.attenuationDb, best.attenuationLowDb, best.attenuationHighDb, best.gainDb);

  for (const budget of [link.budget, link.diversityBudget]) {
    assert.ok(budget);
    figures(budget.availabilityPercent, budget.availabilityLowPercent, budget.availabilityHighPercent);
    figures(budget.gigabytesPerPass, budget.gigabytesPerDay, budget.lowGigabytesPerDay, budget.highGigabytesPerDay);
    const [esn0, mode] = [first(budget.esn0), first(budget.modes)];
    numbers(esn0.percent, mode.modcod);
    figures(budget.meanMbitPerS, budget.delayS, esn0.esn0Db, mode.percent);
    texts(mode.name);
  }
}

function readManifest(manifest: Manifest): void {
  numbers(manifest.formatVersion, manifest.passes, manifest.passesPerPart, manifest.sampleParts);
  numbers(manifest.rain.wetProbability ?? Number.NaN);
  flags(manifest.complete, manifest.beingReplaced ?? false);
  texts(manifest.product, manifest.version, ...manifest.warnings);
  assert.deepEqual([manifest.elementsSha256?.length, manifest.gridsSha256?.length], [64, undefined]);
  assert.deepEqual([manifest.shard?.index, manifest.shard?.count], [undefined, undefined]);
  // What only a run fills in is not optional here.
  const { station, links, diversity, output } = manifest.scenario;
  numbers(station.climate.rainHeightKm, first(station.climate.rainRates).mmPerHour);
  texts(first(links).name, first(diversity).name, ...output.columns);
}

// Scenarios

const scenario: Scenario = await loadScenario("every-output.yaml");
assert.deepEqual(await loadScenario(pathToFileURL("every-output.yaml")), scenario);
numbers(scenario.station.minElevationDeg, scenario.wind.medianKmPerHour, first(scenario.links).tiltDeg);
scenario.campaign.seed = "second look";
scenario.campaign.passes = 6;

const shortest: ScenarioInput = {
  station: { site: "tampa" },
  orbit: { type: "circular", altitudeKm: 800 },
  links: [{ frequencyGhz: 27.5 }],
};

assert.equal(createRequire(import.meta.url)("leofade/scenario.schema.json").title, "leofade scenario");
assert.equal(createRequire(import.meta.url)("leofade/package.json").name, "leofade");

// Campaigns. `Required` makes a new option fail to compile until it is used here.

const steps: Progress[] = [];
const options: Required<RunOptions> = {
  out: "run",
  threads: 1,
  samples: true,
  report: false,
  force: true,
  resume: false,
  signal: new AbortController().signal,
  onProgress: (progress) => steps.push(progress),
};
const result: RunResult = await runCampaign(scenario, options);
readSummary(result.summary);
texts(...result.warnings);
assert.ok(!existsSync(join("run", "report.html")));
const lastStep = first(steps.slice(-1));
numbers(lastStep.passesDone, lastStep.passes, lastStep.linkSecondsDone);
assert.deepEqual([first(steps).passesDone, lastStep.passesDone, lastStep.passes], [0, 6, 6]);

assert.deepEqual((await runCampaign(scenario, { out: "run", resume: true, report: false })).summary, result.summary);
assert.equal((await runCampaign({ ...shortest, campaign: { passes: 2 } })).summary.passes, 2);
const reason = new Error("enough");
await assert.rejects(runCampaign(shortest, { signal: AbortSignal.abort(reason) }), (error) => error === reason);

// Stored runs, and single passes

const run: Run = await openRun("run");
readManifest(run.manifest);
assert.deepEqual(run.summary, result.summary);
assert.equal((await run.passes()).numRows, 6);
const stored: number[] = [];
for await (const batch of run.samples()) {
  for (const row of batch) if (row.pass === 4) stored.push(row.path_gain_db);
}

const simulator: Simulator = await createSimulator(run.manifest.scenario);
texts(...simulator.warnings);
numbers(first(stored));
assert.deepEqual([...(simulator.pass(4).getChild("path_gain_db") ?? [])], stored);

// Comparisons

const { resume, ...shared } = options;
const compareOptions: Required<CompareOptions> = {
  ...shared,
  out: "comparison",
  samples: false,
  vary: { "rain.cellScale": [1, 2] },
  resume: true,
};
const comparison: Comparison = await compareScenarios(scenario, compareOptions);
texts(...comparison.warnings);
assert.deepEqual(first(comparison.variants).summary, result.summary);
assert.equal(steps.at(-1)?.passesDone, 12);

const variant = first(comparison.variants.slice(1));
assert.deepEqual([variant.name, variant.values, variant.paired], ["rain.cellScale=2", { "rain.cellScale": 2 }, true]);
assert.equal((await openRun(join("comparison", variant.folder ?? ""))).manifest.sampleParts, 0);
numbers(variant.linkSecondsPerSecond);
const figure = first(variant.figures.filter(({ statistic }) => statistic === "attenuation_db"));
numbers(figure.link);
figures(figure.percent, figure.marginDb, figure.value, figure.low, figure.high);
figures(figure.difference, figure.differenceLow, figure.differenceHigh);

// Bad input

// @ts-expect-error: the types know that an orbit is required
const refusal: unknown = await runCampaign({ station: shortest.station, links: shortest.links }).catch(
  (error) => error,
);
assert.ok(refusal instanceof InputError && refusal instanceof Error);
assert.equal(refusal.name, "InputError");
assert.match(refusal.message, /orbit/);
assert.equal(new InputError("my own").message, "my own");

console.log("done");
