import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { createSimulator } from "../../src/index.js";
import { stationOffsets } from "../../src/input/scenario/diversity.js";
import { siteClimate } from "../../src/input/sites.js";
import { DVB_S2 } from "../../src/physics/modes/dvb-s2.js";
import { bothAbove, predictTwoSites } from "../../validation/two-sites.js";
import { adapt, bestStations } from "../reference/budget.js";
import { levelsOf } from "../reference/statistics.js";
import { linkWith, seriesOf, worstGap } from "../support/budgets.js";
import { writeGrid } from "../support/grids.js";
import { expectNear, largest, mean, scenarioWith, scratchFolder } from "../support/helpers.js";
import { quickRun } from "../support/runs.js";
import { SLOW } from "../support/shared.js";

const simulatorOf = (sections) => createSimulator(scenarioWith(sections));
const summaryOf = async (sections) => (await quickRun(scenarioWith(sections))).summary;
const CELLS = [
  { eastKm: 3, northKm: -2, peakMmPerHour: 60, rho0Km: 2 },
  { eastKm: 14, northKm: -9, peakMmPerHour: 90, rho0Km: 1.5 },
];

describe("the main station is as it was alone", () => {
  const links = [linkWith({ acm: {} }), { frequencyGhz: 20 }];
  const diversity = [{ eastKm: 50 }, { eastKm: -0.01 }, { northKm: -20, eastKm: 9 }];

  test.each([
    { model: "excell" },
    { model: "excell", profile: "gaussianCore", cellScale: 0.5 },
    { model: "goldhirsh" },
    { model: "cells", cells: CELLS },
  ])("in every bit of its samples, with %j", async (rain) => {
    const [alone, joined] = [await simulatorOf({ links, rain }), await simulatorOf({ links, rain, diversity })];
    for (let pass = 0; pass < 8; pass++) {
      const [before, after] = [alone.pass(pass), joined.pass(pass)];
      expect(after.numRows).toBe(4 * before.numRows);
      for (const { name } of before.schema.fields) {
        const bytesOf = (table) => Buffer.from(table.getChild(name).toArray().slice(0, before.numRows).buffer);
        expect(bytesOf(after).equals(bytesOf(before)), name).toBe(true);
      }
    }
  });

  test("in its statistics", async () => {
    const campaign = { passes: 100 };
    const [alone, joined] = [await summaryOf({ links, campaign }), await summaryOf({ links, campaign, diversity })];
    const mainOnly = joined.links.map(({ diversity: _, diversityBudget: __, ...link }) => ({
      ...link,
      margin: { ...link.margin, diversityAttenuationDb: undefined },
    }));
    expect({ ...joined, links: mainOnly }).toEqual(alone);
  });
});

describe("a further station", () => {
  test("sees placed cells as the main one would from its place", async () => {
    const [eastKm, northKm] = [12, -7];
    const moved = CELLS.map((cell) => ({ ...cell, eastKm: cell.eastKm - eastKm, northKm: cell.northKm - northKm }));
    const joined = await simulatorOf({ rain: { model: "cells", cells: CELLS }, diversity: [{ eastKm, northKm }] });
    const alone = await simulatorOf({ rain: { model: "cells", cells: moved } });
    for (let pass = 0; pass < 5; pass++) {
      const [found, wanted] = [seriesOf(joined.pass(pass), 0, 1), seriesOf(alone.pass(pass))];
      expect(largest(wanted.rain_db)).toBeGreaterThan(3);
      for (const name of [
        "rain_db",
        "rain_rate_mm_h",
        "gas_db",
        "elevation_deg",
        "corner_hz",
        "scintillation_sigma_db",
      ]) {
        expect(worstGap(found[name], wanted[name]), name).toBeLessThan(1e-3);
      }
    }
  });

  test.each(["excell", "goldhirsh"])("downwind gets the main one's %s rain later", async (model) => {
    // 10 m/s toward the north-east, so 5 km is 500 s.
    const simulator = await simulatorOf({
      orbit: { type: "fixed", elevationDeg: 30 },
      rain: { model },
      wind: { medianKmPerHour: 36, sigmaLn: 0, towardDeg: (Math.atan2(3, 4) * 180) / Math.PI },
      campaign: { weather: "rain", runSeconds: 4000 },
      diversity: [{ eastKm: 3, northKm: 4 }],
    });
    let deepestDb = 0;
    for (let pass = 0; pass < 4; pass++) {
      const table = simulator.pass(pass);
      const [early, late] = [seriesOf(table).rain_db.slice(0, -500), seriesOf(table, 0, 1).rain_db.slice(500)];
      // Each station's attenuation is within the model's tolerance of the exact integral.
      expect(largest(early.map((db, i) => Math.abs(db - late[i]) / (0.02 + 0.005 * db)))).toBeLessThan(2);
      deepestDb = Math.max(deepestDb, largest(early));
    }
    expect(deepestDb).toBeGreaterThan(5);
  });

  test("has noise of its own, as strong as the main one's", async () => {
    const campaign = { weather: "clear", runSeconds: 20_000 };
    const sections = {
      orbit: { type: "fixed", elevationDeg: 30 },
      wind: { medianKmPerHour: 200, sigmaLn: 0 },
      turbulence: { deepenFades: false },
      campaign,
    };
    const table = (await simulatorOf({ ...sections, diversity: [{ eastKm: 0 }, { eastKm: 0 }] })).pass(0);
    const units = [0, 1, 2].map((station) => {
      const s = seriesOf(table, 0, station);
      return s.scintillation_db.map((db, i) => db / s.scintillation_sigma_db[i]);
    });
    // Five standard errors of 20,000 nearly independent samples.
    for (const [a, b] of [
      [0, 1],
      [0, 2],
      [1, 2],
      [1, 1],
      [2, 2],
    ]) {
      expect(Math.abs(mean(units[a].map((unit, i) => unit * units[b][i])) - Number(a === b))).toBeLessThan(0.05);
    }
  });

  test("stands on the same radar grid, and no station meets its border or its gaps", async () => {
    const hasGap = (column, row) => column > 50 && column < 56 && row > 30 && row < 36;
    const grid = writeGrid(join(scratchFolder(), "ramp.asc"), { columns: 100, rows: 70 }, (column, row) =>
      hasGap(column, row) ? -1 : 1 + 0.1 * column + 0.3 * row,
    );
    const simulator = await simulatorOf({
      orbit: { type: "fixed", elevationDeg: 45 },
      rain: { model: "radar", files: [grid] },
      campaign: { runSeconds: 200 },
      diversity: [{ eastKm: 40, northKm: 20 }, { eastKm: -30 }],
    });
    for (let pass = 0; pass < 100; pass++) {
      const [main, first, second] = [0, 1, 2].map((station) => seriesOf(simulator.pass(pass), 0, station));
      expect(
        worstGap(
          first.rain_rate_mm_h,
          main.rain_rate_mm_h.map((rate) => rate + 4 - 6),
        ),
      ).toBeLessThan(1e-3);
      expect(
        worstGap(
          second.rain_rate_mm_h,
          main.rain_rate_mm_h.map((rate) => rate - 3),
        ),
      ).toBeLessThan(1e-3);
      expect(second.rain_db.every((db, i) => db > 0 && db < main.rain_db[i])).toBe(true);
    }
    const tooWide = { rain: { model: "radar", files: [grid] }, diversity: [{ northKm: 45 }, { northKm: -45 }] };
    await expect(simulatorOf(tooWide)).rejects.toThrow(/leaves no place.*the stations of diversity/);
  });

  test("is placed by latitude and longitude on WGS-84, across the date line too", () => {
    const offsetOf = (latitudeDeg, longitudeDeg, other) =>
      stationOffsets({ diversity: [other] }, { latitudeDeg, longitudeDeg, altitudeM: 0 })[1];
    // A degree of latitude is 110.574 km at the equator and 111.412 at 60°; one of longitude is 111.320 and 55.800.
    expect(offsetOf(0, 179.9, { latitudeDeg: -0.1, longitudeDeg: -179.9 })).toEqual({
      eastKm: expect.closeTo(22.264, 2),
      northKm: expect.closeTo(-11.057, 2),
    });
    expect(offsetOf(60, 10, { latitudeDeg: 60.1, longitudeDeg: 10 }).northKm).toBeCloseTo(11.141, 2);
    expect(offsetOf(60, 10, { latitudeDeg: 60, longitudeDeg: 9.9 }).eastKm).toBeCloseTo(-5.58, 2);
    expect(offsetOf(60, 10, { latitudeDeg: 60, longitudeDeg: 10 })).toEqual({ eastKm: 0, northKm: 0 });
  });
});

describe("the best station", () => {
  test("has the figures of the samples with the least rain", async () => {
    const links = [{ frequencyGhz: 20 }, linkWith({ acm: {} })];
    const output = { columns: ["station", "link", "weight", "rain_db", "attenuation_db", "esn0_db"] };
    const sections = { links, output, diversity: [{ eastKm: 4 }, { northKm: 7 }], campaign: { passes: 120 } };
    const [summary, simulator] = [await summaryOf(sections), await simulatorOf(sections)];
    const best = Array.from({ length: 120 }, (_, pass) => {
      const table = simulator.pass(pass);
      const all = [0, 1, 2].map((station) => seriesOf(table, 1, station));
      const chosen = bestStations(all.map((s) => s.rain_db));
      const [rain, attenuation, esn0] = ["rain_db", "attenuation_db", "esn0_db"].map((name) =>
        chosen.map((station, i) => all[station][name][i]),
      );
      const bits = adapt(esn0, DVB_S2, 1, 1).map(({ bitsPerSymbol }) => bitsPerSymbol);
      return chosen.map((_, i) => ({
        weight: all[0].weight[0],
        rain: rain[i],
        attenuation: attenuation[i],
        bits: bits[i],
      }));
    }).flat();
    const { diversity, exceedance, diversityBudget } = summary.links[1];
    const [rainAt, attenuationAt] = ["rain", "attenuation"].map((name) =>
      levelsOf(best.map((one) => ({ value: one[name], weight: one.weight }))),
    );
    for (const [i, row] of diversity.slice(0, 5).entries()) {
      expectNear(row.rainDb, rainAt(row.percent), 0.01);
      expectNear(row.attenuationDb, attenuationAt(row.percent), 0.01);
      expect(row.gainDb).toBeCloseTo(exceedance[i].attenuationDb - row.attenuationDb, 4);
    }
    const meanOf = (pick) => mean(best.map((one) => one.weight * pick(one))) / mean(best.map(({ weight }) => weight));
    expectNear(diversityBudget.availabilityPercent, 100 * meanOf(({ bits }) => bits > 0), 1e-6);
    expectNear(diversityBudget.meanMbitPerS, 100 * meanOf(({ bits }) => bits), 1e-5);
    expect(summary.links[0].diversityBudget).toBeUndefined();
  });

  test("far from the main one, is in a fade for the square of its share of wet time", async () => {
    const campaign = { passes: 4000, weather: "rain", sampleRateHz: 0.1 };
    const sections = {
      orbit: { type: "fixed", elevationDeg: 30 },
      wind: { medianKmPerHour: 300, sigmaLn: 0 },
      campaign,
    };
    const [{ exceedance, diversity }] = (await summaryOf({ ...sections, diversity: [{ eastKm: 50 }] })).links;
    const { rainDb, attenuationDb, attenuationLowDb, attenuationHighDb } = diversity.find(
      ({ percent }) => percent === 1,
    );
    const singleDb = exceedance.find(({ percent }) => percent === 10).rainDb;
    // The whole width of the interval is about four standard errors.
    expect(Math.abs(rainDb - singleDb)).toBeLessThan(attenuationHighDb - attenuationLowDb);
    expect(attenuationHighDb - attenuationLowDb).toBeLessThan(0.1 * attenuationDb);
  });

  test("gains nothing from scintillation", async () => {
    const [link] = (await summaryOf({ diversity: [{ eastKm: 20 }], campaign: { passes: 200, weather: "clear" } }))
      .links;
    expect(link.diversity.slice(0, 5).map(({ gainDb }) => gainDb)).toEqual([0, 0, 0, 0, 0]);
  });

  test("gains next to nothing at 10 m, and more with distance", SLOW, async () => {
    const gains = [];
    for (const eastKm of [0.01, 1, 4, 15]) {
      const [link] = (await summaryOf({ diversity: [{ eastKm }], campaign: { passes: 2000 } })).links;
      gains.push(link.diversity.find(({ percent }) => percent === 0.1).gainDb);
    }
    // The fade is about 42 dB, and 10 m is a hundredth of a cell's ρ0.
    expect(Math.abs(gains[0])).toBeLessThan(0.42);
    for (let i = 1; i < gains.length; i++) expect(gains[i]).toBeGreaterThan(gains[i - 1] + 2);
  });
});

describe("P.618's prediction for two sites", () => {
  test("has Sheppard's probability at the median, and a product where there is no correlation", () => {
    for (const rho of [0.3, 0.9, 0.9997])
      expect(bothAbove(0, rho)).toBeCloseTo(0.25 + Math.asin(rho) / (2 * Math.PI), 7);
    expectNear(bothAbove(3, 0), 0.001349898 ** 2, 1e-5);
  });

  test("is one site's at no distance, and falls as they part", () => {
    const predicted = predictTwoSites(siteClimate("tampa"), { frequencyGhz: 20, tiltDeg: 45 }, 30);
    expectNear(predicted.jointDb(0.1, 0), predicted.singleDb(0.1), 1e-4);
    expect(predicted.jointDb(0.1, 30)).toBeLessThan(predicted.jointDb(0.1, 10));
  });
});
