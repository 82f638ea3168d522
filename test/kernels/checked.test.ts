// The checked build of the kernels. This file needs test/support/checked-kernels.ts as a setup file.

import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { SAMPLE_COLUMN_NAMES } from "../../src/base/columns/samples.js";
import { Channel } from "../../src/engine/channel.js";
import { CountMemory } from "../../src/engine/count-memory.js";
import { newDescriptor } from "../../src/engine/descriptor.js";
import { instantiateKernels } from "../../src/engine/kernels.js";
import { addLink } from "../../src/engine/load-model.js";
import { PassViewer } from "../../src/engine/pass-viewer.js";
import { SampleRows } from "../../src/engine/sample-rows.js";
import { runCampaign } from "../../src/index.js";
import { compileKernels, substituteKernels } from "../../src/input/kernel-file.js";
import { Counter } from "../../src/measures/counting/counter.js";
import { layOutCounts } from "../../src/measures/counting/place-counts.js";
import { makePlan } from "../../src/run/make-plan.js";
import { linkWith } from "../support/budgets.js";
import { showers, writeGrid } from "../support/grids.js";
import { scenarioWith, scratchFolder } from "../support/helpers.js";

const checked = await compileKernels();
const release = await WebAssembly.compile(readFileSync("build/kernels.wasm"));

test("the checked build is the one in use, and only it can report a failure", () => {
  expect(WebAssembly.Module.imports(checked)).toMatchObject([{ module: "env", name: "abort" }]);
  expect(WebAssembly.Module.imports(release)).toEqual([]);
  expect(WebAssembly.Module.exports(checked)).toEqual(WebAssembly.Module.exports(release));
});

test("no kernel takes more than four numbers, as one that needs more takes a descriptor", () => {
  const functions = Object.entries(instantiateKernels(release)).filter(([, value]) => typeof value === "function");
  expect(functions.length).toBeGreaterThan(50);
  expect(functions.filter(([, kernel]) => kernel.length > 4).map(([name]) => name)).toEqual([]);
});

describe("misuse is caught:", () => {
  /** One link and one station, with no budget. The pass has 100 samples, and follows one of 1000. */
  function prepared() {
    const kernels = instantiateKernels(checked);
    addLink(kernels, { frequencyGhz: 27.5, tiltDeg: 45 });
    kernels.reserveColumns(1000, 1);
    kernels.reserveColumns(100, 1);
    return kernels;
  }

  function addWaypoints(kernels, ...samples) {
    const state = { stepS: 1, eastKm: 1, northKm: 1, upKm: 800, eastKmPerS: 0, northKmPerS: 0, upKmPerS: 0 };
    for (const sample of samples) kernels.addWaypoint(newDescriptor(kernels, "WaypointFields", { sample, ...state }));
  }

  function tallyInto(kernels, sampleBins, peakBins) {
    const [samples, peaks] = [sampleBins, peakBins].map((bins) => kernels.allocate(4 * bins));
    kernels.tallySeries(
      newDescriptor(kernels, "SeriesFields", { offset: 1, scale: 1, samples, peaks }),
      kernels.rainDb(0),
    );
  }

  test("but not the use of a column's sixteen spare samples", () => {
    const kernels = prepared();
    expect(kernels.peakSample(kernels.rainDb(0) + 4 * 16)).toBe(0);
  });

  test.each([
    [
      "reading past a column",
      (k) => k.peakSample(k.rainDb(0) + 4 * 17),
      /offset 452 of a buffer of 464 bytes.*peakSample/,
    ],
    ["reading before a column", (k) => k.peakSample(k.rainDb(0) - 4), /16 bytes at offset -4 .*peakSample/],
    ["a column that does not exist", (k) => k.peakSample(k.esn0Db.value), /address 0, which is in no buffer/],
    ["a histogram that lacks a bin", (k) => tallyInto(k, 4095, 4096), /buffer of 16380 bytes.*tallySeries/],
    ["a histogram of peaks that is too small", (k) => tallyInto(k, 4096, 2304), /4 bytes at offset 9216 .*tallySeries/],
    ["a descriptor that lacks a field", (k) => k.addLink(k.allocate(32)), /8 bytes at offset 32 .*addLink/],
    ["too few chunks of counts", (k) => k.packCounts(k.allocate(32), 2, k.allocate(72)), /offset 32 .*packCounts/],
    ["a link with no columns", (k) => k.sumLosses(1, 0, 0), /link is out of range, in assembly\/columns.ts:\d+/],
    ["a link that was never added", (k) => k.wavelengthM(1), /Index out of range.*wavelengthM/],
    ["a station out of range", (k) => k.selectStation(1, 0, 0), /station is out of range/],
    ["a best station without diversity", (k) => k.keepBest(0), /station is out of range/],
    ["a pass with no samples", (k) => k.reserveColumns(0, 1), /needs a sample/],
    ["a budget with no columns", (k) => k.findUplinkEsn0(100), /No columns are reserved for a budget/],
    ["a waypoint between quads", (k) => addWaypoints(k, 0, 6), /multiple of four/],
    ["waypoints out of order", (k) => addWaypoints(k, 0, 40, 20), /out of order/],
    ["too few waypoints", (k) => [addWaypoints(k, 0, 96), k.tracePath()], /do not cover the pass/],
    ["a patch of one row", (k) => k.openPatch(5, 1), /two columns and two rows/],
    ["a transform of the wrong length", (k) => k.planSpectra(48), /power of two/],
    [
      "a power of two that would overflow",
      (k) => [addWaypoints(k, 0, 100), k.tracePath(), k.writeSkyTemperatures(0, -500)],
      /maths.ts is out of range.*writeSky/,
    ],
  ])("%s", (_, misuse, message) => {
    const kernels = prepared();
    expect(() => misuse(kernels)).toThrow(message);
  });

  test("a kernel that runs before any columns are reserved", () => {
    expect(() => instantiateKernels(checked).writeTimes(1)).toThrow(/in no buffer.*writeTimes/);
  });
});

describe("the checked build gives the release build's samples and counts:", () => {
  const grid = writeGrid(join(scratchFolder(), "grid.asc"), { columns: 150, rows: 140 }, showers);
  const radar = { model: "radar", files: [grid] };
  const links = [
    linkWith({ acm: { delayS: 2 } }, { frequencyGhz: 19.7 }),
    linkWith({ direction: "up", receiverTemperatureK: undefined, requiredEsn0Db: 6 }, { frequencyGhz: 50 }),
  ];
  const diversity = [{ eastKm: 8 }, { northKm: -3 }];
  const fixed = { type: "fixed", elevationDeg: 20 };
  const shortPass = (samples, rain) => [
    `passes of ${samples} samples under ${rain.model} rain`,
    { links, diversity, rain, orbit: fixed, campaign: { runSeconds: samples } },
    3,
  ];

  /** Gives each histogram an allocation of its own. In the engine they adjoin, so one could overrun into the next. */
  function separateHistograms(kernels, layout) {
    const places = layout.histograms.map(({ start, bins, rows }) => {
      return { start, counts: bins * rows, address: kernels.allocate(4 * bins * rows) };
    });
    const addressOf = (index) => places.find(({ start }) => start === index).address;
    return { places, addressOf };
  }

  /** The bytes of every column, histogram and sum. */
  function outputsOf(module, plan, passes) {
    const channel = new Channel(module, plan.model, true, true);
    const { kernels } = channel;
    const layout = layOutCounts(plan, kernels);
    const { places, addressOf } = separateHistograms(kernels, layout);
    const spy = vi.spyOn(CountMemory.prototype, "countAddress").mockImplementation(addressOf);
    const counter = new Counter(channel, layout);
    spy.mockRestore();

    const hashes = plan.columns.map(() => createHash("sha256"));
    const rows = new SampleRows(channel, plan.columns, 2 ** 12, ({ arrays }) => {
      for (const [i, array] of arrays.entries()) hashes[i].update(array);
    });
    for (let pass = 0; pass < passes; pass++) channel.simulate(pass, [counter, rows]);
    rows.flush();

    const histograms = places.map(({ address, counts }) => new Uint32Array(kernels.memory.buffer, address, counts));
    expect(histograms.some((counts) => counts.some(Boolean))).toBe(true);
    return {
      columns: Object.fromEntries(plan.columns.map(({ name }, i) => [name, hashes[i].digest("hex")])),
      counts: Object.fromEntries(
        layout.histograms.map(({ name }, i) => [name, createHash("sha256").update(histograms[i]).digest("hex")]),
      ),
      sums: counter.memory.takeSums(),
    };
  }

  test.each([
    ["cells of which the strongest counts", { rain: { model: "excell" }, campaign: { weather: "weighted" } }, 40],
    ["cells that add", { links, rain: { model: "goldhirsh" } }, 16],
    ["Gaussian cores in a gale", { rain: { profile: "gaussianCore" }, wind: { medianKmPerHour: 200 } }, 16],
    ["a radar grid", { links, rain: radar, diversity }, 6],
    ["budgets and diversity", { links, diversity }, 16],
    [
      "a low mask at 0.1 Hz",
      { links, station: { site: "tampa", minElevationDeg: 5 }, campaign: { sampleRateHz: 0.1 } },
      40,
    ],
    ...[{ model: "excell" }, radar].map((rain) => [
      `the most links, each of which needs another for its XPD, in ${rain.model} rain`,
      {
        links: Array.from({ length: 16 }, (_, i) => linkWith({ acm: {} }, { frequencyGhz: 4, tiltDeg: 5 * i })),
        rain,
        diversity,
      },
      2,
    ]),
    ["symmetric fades", { turbulence: { deepenFades: false } }, 4],
    ["100 Hz", { links, campaign: { sampleRateHz: 100 } }, 2],
    ...[1, 3, 16, 17, 64].map((samples) => shortPass(samples, { model: "excell" })),
    shortPass(1, radar),
    shortPass(5, radar),
  ])("%s", async (_, sections, passes) => {
    const weather = sections.rain === radar ? {} : { weather: "rain" };
    const campaign = { seed: 1, ...weather, ...sections.campaign };
    const needsBudget = ["esn0_db", "modcod", "throughput_mbit_s"];
    const columns = SAMPLE_COLUMN_NAMES.filter((name) => sections.links || !needsBudget.includes(name));
    const plan = await makePlan(scenarioWith({ ...sections, campaign, output: { columns } }));
    expect(outputsOf(checked, plan, passes)).toEqual(outputsOf(release, plan, passes));
  });

  test.each([
    ["cells", { campaign: { weather: "rain" } }],
    ["a radar grid, and beyond its borders", { rain: radar }],
  ])("a map of %s", async (_, sections) => {
    const { model } = await makePlan(scenarioWith(sections));
    const mapBy = (module) => new PassViewer(module, model, 0).simulate(0).rainMap({ eastKm: 3, northKm: -2 }, 200, 36);
    expect(mapBy(checked).some((rate) => rate > 0)).toBe(true);
    expect(mapBy(checked)).toEqual(mapBy(release));
  });

  test("a campaign on the pool's threads", async () => {
    const scenario = scenarioWith({ links, diversity, campaign: { passes: 24, seed: 1 } });
    const { summary } = await runCampaign(scenario, { threads: 1 });
    const undo = substituteKernels(release);
    const wanted = await runCampaign(scenario, { threads: 1 }).finally(undo);
    expect(summary).toEqual(wanted.summary);
  });
});
