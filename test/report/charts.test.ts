// Reads the drawn lines back through the charts' own axes, and compares them with the run's tables.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parseHTML } from "linkedom";
import { expect, test } from "vitest";
import { Channel } from "../../src/engine/channel.js";
import { elevationShares } from "../../src/engine/elevation-shares.js";
import { createSimulator, openRun } from "../../src/index.js";
import { compileKernels } from "../../src/input/kernel-file.js";
import { siteClimate } from "../../src/input/sites.js";
import { predictRain } from "../../src/physics/climate/p618-prediction.js";
import { makePlan } from "../../src/run/make-plan.js";
import { readPolars } from "../reference/recount.js";
import { expectNear, scenarioWith, scratchFolder } from "../support/helpers.js";
import { quickRun } from "../support/runs.js";

const LINKS = [
  { frequencyGhz: 20, tiltDeg: 45 },
  { frequencyGhz: 30, tiltDeg: 45 },
];
const scenario = scenarioWith({ links: LINKS, campaign: { passes: 300, weather: "rain" } });
const out = scratchFolder();
const { summary } = await quickRun(scenario, { out, samples: false });
const page = parseHTML(readFileSync(join(out, "report.html"), "utf8")).document;
const [, passSection, , secondLink] = page.querySelectorAll("section");
const curve = (name) =>
  readPolars(join(out, `${name}.arrow`))
    .toRecords()
    .filter(({ link }) => link === 1);

/** Converts a position in the chart to a value, using the first and last labelled ticks. */
function readAxis(svg, axis, isLog) {
  const ticks = Array.from(svg.querySelectorAll(`[aria-label='${axis}-axis tick label'] text`), (tick) => {
    const value = Number(tick.textContent.replace("−", "-").replace(",", ""));
    const place = tick.getAttribute("transform").match(/[\d.]+/g)[axis === "x" ? 0 : 1];
    return { place: Number(place), value: isLog ? Math.log(value) : value };
  });
  const [first, last] = [ticks[0], ticks.at(-1)];
  return (place) => {
    const value = first.value + ((place - first.place) * (last.value - first.value)) / (last.place - first.place);
    return isLog ? Math.exp(value) : value;
  };
}

/** The points of the line with this name in the legend, or of the only line. */
function drawn(section, title, name, logAxes = "") {
  const figure = [...section.querySelectorAll("figure")].find((one) => one.querySelector("h3").textContent === title);
  const svg = figure.querySelector("svg");
  const key = [...figure.querySelectorAll(".legend li")].find((item) => item.textContent === name);
  const colour = key ? `[stroke='${key.querySelector("path").getAttribute("stroke")}']` : "";
  const path = svg.querySelector(`[aria-label=line]${colour} path`).getAttribute("d");
  const [x, y] = ["x", "y"].map((axis) => readAxis(svg, axis, logAxes.includes(axis)));
  return Array.from(path.matchAll(/([\d.]+),([\d.]+)/g), ([, across, down]) => [x(across), y(down)]);
}

function expectPoints(found, rows, x, y) {
  const wanted = rows.map((row) => [x(row), y(row)]).filter((point) => !point.includes(null));
  expect(wanted.length).toBeGreaterThan(3);
  expect(found.length).toBe(wanted.length);
  // Positions are written to a thousandth of a pixel.
  const isOff = (value, i, axis) => Math.abs(value - wanted[i][axis]) > 1e-3 * (Math.abs(wanted[i][axis]) + 0.1);
  expect(found.filter((point, i) => point.some((value, axis) => isOff(value, i, axis)))).toEqual([]);
}

test.each([
  ["Exceedance", "all attenuation", "exceedance", { band: 0 }, "attenuation_db", "percent", "y"],
  ["Exceedance by elevation", "15 to 20°", "exceedance", { band: 2 }, "attenuation_db", "percent", "y"],
  ["Fade slope", "rising", "fade_slope", {}, "rising_db_s", "percent", "y"],
  ["Fade slope", "falling", "fade_slope", {}, "falling_db_s", "percent", "y"],
  [
    "Fade duration",
    "10 dB",
    "fade_duration",
    { margin_db: 10, cut_short: false },
    "duration_s",
    "fades_per_hour",
    "xy",
  ],
  [
    "Fades that a pass cuts short",
    "6 dB",
    "fade_duration",
    { margin_db: 6, cut_short: true },
    "duration_s",
    "fades_per_hour",
    "xy",
  ],
])("%s draws the second link's %s", (title, name, table, where, x, y, logAxes) => {
  const rows = curve(table).filter((row) => Object.entries(where).every(([key, value]) => row[key] === value));
  expectPoints(
    drawn(secondLink, title, name, logAxes),
    rows,
    (row) => row[x],
    (row) => row[y],
  );
});

test("the spectra and the outage by band are the second link's", () => {
  for (const name of ["rain", "scintillation"]) {
    const lowest = curve("spectrum").slice(0, 20);
    const found = drawn(secondLink, "Spectra", name, "xy").slice(0, 20);
    expectPoints(
      found,
      lowest,
      (row) => row.frequency_hz,
      (row) => row[`${name}_db2_hz`],
    );
  }
  drawn(secondLink, "Outage against elevation", "6 dB", "y").forEach(([elevationDeg, percent], i) => {
    const { minElevationDeg, maxElevationDeg, outage } = summary.links[1].elevationBands[i];
    expect(elevationDeg > minElevationDeg && elevationDeg < maxElevationDeg).toBe(true);
    expectNear(percent, outage[1].percent, 1e-3);
  });
});

test("P.618's curve is for the link and the orbit's elevations, and is restated for wet passes", async () => {
  const { wetProbability } = (await openRun(out)).manifest.rain;
  const [db, percent] = drawn(secondLink, "Exceedance", "rain, by ITU-R P.618", "y").at(-1);
  expectNear(percent, 0.001 / wetProbability, 1e-3);
  const elevations = elevationShares(new Channel(await compileKernels(), (await makePlan(scenario)).model, false));
  expectNear(db, predictRain(siteClimate("tampa"), LINKS[1], elevations)(0.001), 1e-3);
});

test("the pass's charts are the samples of the highest frequency", async () => {
  const index = Number(passSection.textContent.match(/Pass (\d+), on the link 30 GHz/)[1]);
  const rows = (await createSimulator(scenario))
    .pass(index)
    .toArray()
    .filter(({ link }) => link === 1);
  for (const [title, name, y] of [
    ["Path gain, term by term", "free space", (row) => -row.free_space_db],
    ["Path gain, term by term", "+ rain", (row) => row.path_gain_db + row.scintillation_db],
    ["Path gain, term by term", "+ scintillation", (row) => row.path_gain_db],
    ["Gas, cloud and scintillation", "cloud", (row) => row.cloud_db],
    ["Scintillation's corner frequency", "", (row) => row.corner_hz],
    ["Scintillation's σ", "", (row) => row.scintillation_sigma_db],
  ]) {
    expectPoints(drawn(passSection, title, name), rows, (row) => row.time_s, y);
  }
});

test("each sentence has its own link's rising slope", () => {
  page.querySelectorAll(".answer").forEach(({ textContent }, link) => {
    const { risingDbPerS } = summary.links[link].fadeSlope.find(({ percent }) => percent === 1);
    expect(textContent).toContain(`steeper than ${risingDbPerS.toPrecision(3)} dB/s`);
  });
});

test("conditional statistics are labelled in each sentence, under each table and under each chart", () => {
  const labelled = [
    ...page.querySelectorAll(".answer, .notice, .scroll + .note"),
    ...secondLink.querySelectorAll("figcaption"),
  ];
  expect(labelled.length).toBe(14);
  const texts = labelled.map(({ textContent }) => textContent);
  expect(texts.filter((text) => !text.includes("wet passes only (conditional)"))).toEqual([]);
});
