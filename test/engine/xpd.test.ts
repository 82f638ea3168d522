// XPD below 6 GHz, which P.618 scales from the XPD of the same path at 6 GHz.

import { join } from "node:path";
import { expect, test } from "vitest";
import { planXpd } from "../../src/engine/xpd.js";
import { createSimulator, openRun } from "../../src/index.js";
import { makePlan } from "../../src/run/make-plan.js";
import { referencePath } from "../reference/path.js";
import { seriesOf, worstGap } from "../support/budgets.js";
import { showers, writeGrid } from "../support/grids.js";
import { column, scenarioWith, scratchFolder } from "../support/helpers.js";
import { quickRun } from "../support/runs.js";

const COLUMNS = ["station", "link", "rain_db", "attenuation_db", "xpd_db"];

const scenarioOf = (links, sections = {}) =>
  scenarioWith({ links, diversity: [{ eastKm: 3 }], output: { columns: COLUMNS }, ...sections });
const passOf = async (links, sections) => (await createSimulator(scenarioOf(links, sections))).pass(0);

const storm = { model: "cells", cells: [{ eastKm: 1, northKm: 0, peakMmPerHour: 150, rho0Km: 4 }] };
const radar = {
  model: "radar",
  files: [writeGrid(join(scratchFolder(), "grid.asc"), { columns: 150, rows: 140 }, showers)],
};

test("matches a case worked by hand", async () => {
  // P.838-3's table has, at 6 GHz, k = 7.056e-4 and 4.878e-4, and α = 1.5900 and 1.5728, for the two polarisations.
  // A circular one then has k = 5.967e-4 and α = 1.5830, so 50 mm/h takes 0.29186 dB/km. Under 4 km of rain at 30°, the
  // path is 7.9925 km long and loses 2.3327 dB. So XPD is 18.389 - 21.142 log10 2.3327 - 40 log10 cos 30° = 13.110 dB
  // at 6 GHz, and 3.522 dB more at 4 GHz.
  const table = await passOf([{ frequencyGhz: 4 }], {
    station: { site: "tampa", climate: { altitudeM: 0, rainHeightKm: 4 } },
    orbit: { type: "fixed", elevationDeg: 30 },
    rain: { model: "cells", cells: [{ eastKm: 0, northKm: 0, peakMmPerHour: 50, rho0Km: 1e8 }] },
  });
  expect(table.get(0).xpd_db).toBeCloseTo(16.632, 2);
});

// The last figure is the term of the tilt, by a calculator.
test.each([
  [4, 45, 0],
  [4.5, 0, 14.949],
  [5.5, 90, 14.949],
  [5.9, 22.5, 2.874],
])("at %d GHz and a tilt of %d°, follows the float64 rain at 6 GHz", async (frequencyGhz, tiltDeg, tiltDb) => {
  const scenario = scenarioOf([{ frequencyGhz, tiltDeg }], { rain: storm });
  const path = referencePath(await makePlan(scenario), 0);
  const found = seriesOf((await createSimulator(scenario)).pass(0)).xpd_db;
  const wanted = path.rainDb(6, tiltDeg).map((db, i) => {
    const cosine = Math.cos((Math.min(path.samples[i].elevationDeg, 60) * Math.PI) / 180);
    const at6Db = 18.389 + tiltDb - 21.142 * Math.log10(db) - 40 * Math.log10(cosine);
    return Math.min(at6Db + 20 * Math.log10(6 / frequencyGhz), 60);
  });
  expect(Math.min(...wanted)).toBeLessThan(35);
  // The rain's integral is allowed 0.5 %, which is 0.046 dB of XPD.
  expect(worstGap(found, wanted)).toBeLessThan(0.05);
});

test.each([storm, radar])("in $model rain, is continuous at 6 GHz, at every station", async (rain) => {
  const [below, at6] = [
    await passOf([{ frequencyGhz: 5.9999 }], { rain }),
    await passOf([{ frequencyGhz: 6 }], { rain }),
  ];
  expect(Math.min(...seriesOf(at6, 0, 1).xpd_db)).toBeLessThan(40);
  expect(worstGap(column(below, "xpd_db"), column(at6, "xpd_db"))).toBeLessThan(2e-4);
});

test.each([storm, radar])("in $model rain, depends on no other link, and changes no other column", async (rain) => {
  const links = [
    { frequencyGhz: 40 },
    { frequencyGhz: 4, tiltDeg: 0 },
    { frequencyGhz: 5 },
    { frequencyGhz: 6, tiltDeg: 90 },
    { frequencyGhz: 4.2, tiltDeg: 90 },
    { frequencyGhz: 4.2 },
  ];
  const together = await passOf(links, { rain });
  for (const [i, link] of links.entries()) {
    expect(seriesOf(together, i, 1).xpd_db).toEqual(seriesOf(await passOf([link], { rain }), 0, 1).xpd_db);
  }
  const others = COLUMNS.filter((name) => name !== "xpd_db");
  const without = await passOf(links, { rain, output: { columns: others } });
  for (const name of others) expect(column(together, name)).toEqual(column(without, name));
});

test("is written by a campaign, whose statistics it leaves alone", async () => {
  const scenario = scenarioOf([{ frequencyGhz: 4 }], { rain: storm, campaign: { passes: 1 } });
  const out = scratchFolder();
  const { summary } = await quickRun(scenario, { out, report: false });
  const written = [];
  for await (const batch of (await openRun(out)).samples()) written.push(...column(batch, "xpd_db"));
  expect(written).toEqual(column((await createSimulator(scenario)).pass(0), "xpd_db"));
  expect(summary).toEqual((await quickRun(scenario)).summary);
});

test("needs one more path integral for each tilt below 6 GHz, and none from there up", () => {
  const addedFor = (...pairs) =>
    planXpd(pairs.map(([frequencyGhz, tiltDeg]) => ({ frequencyGhz, tiltDeg }))).rainOnlyLinks;
  expect(addedFor([6, 45], [20, 0])).toEqual([]);
  expect(addedFor([4, 45], [5, 45], [4, 0], [6, 0])).toEqual([{ frequencyGhz: 6, tiltDeg: 45 }]);
});
