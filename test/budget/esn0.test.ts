import { readFileSync } from "node:fs";
import { dopplerFactor, eciToEcf, geodeticToEcf, gstime, sgp4 } from "satellite.js";
import { describe, expect, test } from "vitest";
import { Channel } from "../../src/engine/channel.js";
import { makersOf } from "../../src/engine/column-sources.js";
import { createSimulator, loadScenario } from "../../src/index.js";
import { compileKernels } from "../../src/input/kernel-file.js";
import { xpdTerms } from "../../src/physics/itu/p618.js";
import { makePlan } from "../../src/run/make-plan.js";
import { skyTemperatureK } from "../reference/budget.js";
import { looker, recordsIn } from "../reference/scan.js";
import { linkWith, seriesOf, worstGap } from "../support/budgets.js";
import { column, largest, scenarioWith } from "../support/helpers.js";
import { validationRows } from "../support/reference-data.js";
import { referenceTest } from "../support/shared.js";

const passOf = async (sections, index = 0) => (await createSimulator(scenarioWith(sections))).pass(index);
const uniformRain = (peakMmPerHour) => ({
  model: "cells",
  cells: [{ eastKm: 0, northKm: 0, peakMmPerHour, rho0Km: 1e8 }],
});
const TERMS = ["link", "elevation_deg", "gas_db", "cloud_db", "rain_db", "path_gain_db"];

describe("Es/N0", () => {
  const budget = {
    eirpDbw: 50,
    gainOverTemperatureDbPerK: 20,
    symbolRateMbaud: 100,
    lossesDb: 2,
    receiverTemperatureK: 200,
  };

  test("matches a budget worked by hand", async () => {
    const table = await passOf({
      orbit: { type: "fixed", elevationDeg: 30, rangeKm: 1000 },
      links: ["up", "down"].map((direction) => linkWith({ ...budget, direction }, { frequencyGhz: 20 })),
      rain: uniformRain(10),
      atmosphere: { vapourGPerM3: 7.5, cloudKgPerM2: 0 },
      turbulence: { structureConstant: 0 },
    });
    const [up, down] = [0, 1].map((link) => seriesOf(table, link));
    // Free space is 92.448 + 20 log10(20 GHz × 1000 km) = 178.468 dB.
    // So in a vacuum, Es/N0 = 50 + 20 - 2 - 178.468 + 228.599 - 80 = 38.131 dB.
    const airDb = up.attenuation_db[0];
    expect(up.esn0_db[0] + airDb).toBeCloseTo(38.131, 2);
    // The air takes 9.399 dB, and so passes 0.1148 of the power. The sky is then at 243.7 K, which costs 3.461 dB.
    expect(airDb).toBeCloseTo(9.399, 2);
    expect(Math.abs(down.esn0_db[0] - 25.271)).toBeLessThan(0.01);
  });

  test("follows its formula through low passes in rain, and the sky has no scintillation in it", async () => {
    const links = [linkWith(budget), linkWith({ ...budget, receiverTemperatureK: 10 }, { frequencyGhz: 55 })];
    const output = { columns: [...TERMS, "esn0_db", "sky_temperature_k"] };
    const simulator = await createSimulator(scenarioWith({ links, output, campaign: { weather: "rain" } }));
    let hottestK = 0;
    for (let pass = 0; pass < 20; pass++) {
      for (const [link, { budget: own }] of links.entries()) {
        const s = seriesOf(simulator.pass(pass), link);
        const skyK = s.rain_db.map((db, i) => skyTemperatureK(db + s.gas_db[i] + s.cloud_db[i]));
        const wanted = s.path_gain_db.map(
          (db, i) => 68 + db + 228.599 - 80 - 10 * Math.log10(1 + skyK[i] / own.receiverTemperatureK),
        );
        expect(worstGap(s.esn0_db, wanted)).toBeLessThan(1e-3);
        expect(worstGap(s.sky_temperature_k, skyK)).toBeLessThan(1e-3);
        hottestK = Math.max(hottestK, largest(s.sky_temperature_k));
      }
    }
    expect(hottestK).toBe(275);
  });

  test("changes no other column, and a link without a budget has nulls", async () => {
    const plain = await passOf({ links: [{ frequencyGhz: 20 }, { frequencyGhz: 27.5 }, { frequencyGhz: 30 }] });
    const links = [{ frequencyGhz: 20 }, linkWith({ acm: {} }), linkWith({}, { frequencyGhz: 30 })];
    const table = await passOf({ links });
    const names = plain.schema.fields.map(({ name }) => name);
    expect(table.schema.fields.map(({ name }) => name)).toEqual([...names, "esn0_db", "modcod", "throughput_mbit_s"]);
    for (const name of names) expect(column(table, name)).toEqual(column(plain, name));
    const linksOf = (name, isCounted) =>
      new Set(column(table, "link").filter((_, i) => isCounted(table.getChild(name).get(i))));
    expect(linksOf("esn0_db", (value) => value === null)).toEqual(new Set([0]));
    expect(linksOf("esn0_db", Number.isFinite)).toEqual(new Set([1, 2]));
    expect(linksOf("throughput_mbit_s", (value) => value !== null)).toEqual(new Set([1]));
    expect(linksOf("modcod", (value) => value !== 0)).toEqual(new Set([1]));
  });
});

describe("XPD", () => {
  /** The table has the canting angles of its percentage, and ice. */
  const withIce = (rainPartDb, p) =>
    (rainPartDb + 0.0053 * (5 * Math.log10(p)) ** 2) * (1 - (0.3 + 0.1 * Math.log10(p)) / 2);

  referenceTest("matches ITU-R's examples", async () => {
    const rows = validationRows("618-14_A_xpd");
    let ofKernel = 0;
    for (const { p, f, el, tau, Ap, XPD } of rows) {
      const { at1DbDb, dbPerDecade } = xpdTerms(f, tau);
      const formulaDb = at1DbDb - dbPerDecade * Math.log10(Ap) - 40 * Math.log10(Math.cos((el * Math.PI) / 180));
      expect(withIce(formulaDb, p)).toBeCloseTo(XPD, 5);
      // The column stops at 60° and at 60 dB.
      if (el > 60 || formulaDb > 60) continue;
      const orbit = { type: "fixed", elevationDeg: el };
      const { model } = await makePlan(scenarioWith({ orbit, links: [{ frequencyGhz: f, tiltDeg: tau }] }));
      const channel = new Channel(await compileKernels(), model, false, true);
      const { kernels } = channel;
      const series = channel.simulateMain(0, 0);
      new Float32Array(kernels.memory.buffer, kernels.rainDb(0), 1)[0] = Ap;
      for (const make of makersOf(["xpd_db"])) make(series, channel);
      expect(withIce(new Float32Array(kernels.memory.buffer, kernels.xpdDb.value, 1)[0], p)).toBeCloseTo(XPD, 3);
      ofKernel++;
    }
    expect(ofKernel).toBeGreaterThan(0.75 * rows.length);
  });

  // C_f + C_τ and V, by a calculator.
  test.each([
    [6, 45, 18.389, 21.142],
    [8, 45, 25.885, 19.902],
    [12, 0, 47.107, 20.524],
    [20, 90, 52.875, 22.6],
    [38, 45, 45.414, 22.6],
    [50, 22.5, 52.567, 23.377],
  ])(
    "at %s GHz and a tilt of %s°, follows P.618 over a pass",
    async (frequencyGhz, tiltDeg, constantDb, dbPerDecade) => {
      const output = { columns: [...TERMS, "xpd_db"] };
      // From the equator, an equatorial orbit passes overhead.
      const overhead = {
        station: { site: "tampa", climate: { latitudeDeg: 0 } },
        orbit: { ...scenarioWith().orbit, inclinationDeg: 0 },
      };
      const s = seriesOf(
        await passOf({ ...overhead, rain: uniformRain(80), links: [{ frequencyGhz, tiltDeg }], output }),
      );
      const wanted = s.rain_db.map((db, i) => {
        const cosine = Math.cos((Math.min(s.elevation_deg[i], 60) * Math.PI) / 180);
        return Math.min(constantDb - dbPerDecade * Math.log10(db) - 40 * Math.log10(cosine), 60);
      });
      expect(largest(s.elevation_deg)).toBeGreaterThan(62);
      expect(Math.min(...wanted)).toBeLessThan(60);
      expect(worstGap(s.xpd_db, wanted)).toBeLessThan(0.003);
    },
  );

  test("is 60 dB with no rain", async () => {
    const table = await passOf({ campaign: { weather: "clear" }, output: { columns: ["xpd_db"] } });
    expect(new Set(column(table, "xpd_db"))).toEqual(new Set([60]));
  });
});

describe("Doppler", () => {
  test("matches satellite.js on a real element set", async () => {
    const scenario = await loadScenario("examples/real-satellite.yaml");
    const links = [{ frequencyGhz: 8.2 }, { frequencyGhz: 26 }];
    const input = { ...scenario, links, output: { columns: ["link", "time_s", "doppler_hz"] } };
    const [{ model, scenario: resolved }, simulator] = [await makePlan(input), await createSimulator(input)];
    const [record] = recordsIn(readFileSync("examples/real-satellite.tle", "utf8")).values();
    const { climate } = resolved.station;
    const [latitude, longitude] = [climate.latitudeDeg, climate.longitudeDeg].map((deg) => (deg * Math.PI) / 180);
    const station = geodeticToEcf({ latitude, longitude, height: climate.altitudeM / 1000 });
    const lookAt = looker(record, climate);
    for (let pass = 0; pass < 5; pass++) {
      const { startMs } = new Channel(await compileKernels(), model, false).track(pass).identity;
      for (const [link, { frequencyGhz }] of links.entries()) {
        const s = seriesOf(simulator.pass(pass), link);
        const byFactor = s.time_s.map((timeS) => {
          const days = (startMs + 1000 * timeS) / 86_400_000;
          const { position, velocity } = sgp4(record, 1440 * (days - (record.jdsatepoch - 2440587.5)));
          const [place, speed] = [position, velocity].map((vector) => eciToEcf(vector, gstime(2440587.5 + days)));
          return 1e9 * frequencyGhz * (dopplerFactor(station, place, speed) - 1);
        });
        const byRange = s.time_s.map((timeS) => {
          const [before, after] = [-250, 250].map((ms) => lookAt(startMs + 1000 * timeS + ms).rangeSat);
          return (1e9 * frequencyGhz * 2 * (before - after)) / 299792.458;
        });
        expect(s.doppler_hz[0]).toBeGreaterThan(1000);
        // 1 Hz for each GHz is 0.3 m/s, of about 7 km/s.
        expect(worstGap(s.doppler_hz, byFactor)).toBeLessThan(frequencyGhz);
        expect(worstGap(s.doppler_hz, byRange)).toBeLessThan(frequencyGhz);
      }
    }
  });

  test("is 0 on a path that does not move", async () => {
    const table = await passOf({ orbit: { type: "fixed", elevationDeg: 40 }, output: { columns: ["doppler_hz"] } });
    expect(column(table, "doppler_hz").every((hz) => Object.is(hz, 0))).toBe(true);
  });
});
