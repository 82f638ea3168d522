import { cpSync, mkdirSync, readFileSync, rmSync, symlinkSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { tableFromIPC } from "apache-arrow";
import { describe, expect, test } from "vitest";
import { createSimulator, InputError, openRun } from "../../src/index.js";
import {
  CURVE_FILES,
  column,
  fileHashes,
  largest,
  runFilesAnd,
  scenarioWith,
  scratchFolder,
} from "../support/helpers.js";
import { posixTest } from "../support/posix.js";
import { quickRun } from "../support/runs.js";

const small = scenarioWith({ campaign: { passes: 3 } });
const folder = scratchFolder();
await quickRun(scenarioWith({ links: [{ frequencyGhz: 20 }, { frequencyGhz: 20 }], campaign: { passes: 150 } }), {
  out: folder,
});

function copyOfRun() {
  const out = scratchFolder();
  cpSync(folder, out, { recursive: true });
  return out;
}

async function batchesOf(out) {
  const batches = [];
  for await (const batch of (await openRun(out)).samples()) batches.push(batch);
  return batches;
}

describe("format 1", () => {
  test("has its files, and a manifest with every default", async () => {
    expect(Object.keys(fileHashes(folder))).toEqual(
      runFilesAnd(...[0, 1, 2, 3, 4].map((part) => `samples/part-00000${part}.arrow`), "report.html"),
    );
    const { manifest } = await openRun(folder);
    expect(manifest).toMatchObject({
      formatVersion: 1,
      complete: true,
      version: JSON.parse(readFileSync("package.json", "utf8")).version,
    });
    expect(manifest.rain.rainRateErrorPercent).toBeLessThan(0.8);
    expect(manifest.scenario).toMatchObject({
      station: {
        minElevationDeg: 10,
        antenna: { diameterM: 1.2, efficiency: 0.65 },
        rainEdition: 7,
        climate: { latitudeDeg: 28 },
      },
      links: [{ name: "20 GHz", tiltDeg: 45 }, { name: "20 GHz (2)" }],
      rain: { model: "excell" },
      wind: { medianKmPerHour: 30 },
      turbulence: { heightKm: 1, varyIntensity: true, growInRain: true },
      campaign: { passes: 150, seed: 1, weather: "weighted", sampleRateHz: 1, runSeconds: 1200 },
      statistics: { fadeThresholdDb: 1, slopeIntervalS: 2 },
    });
  });

  test.each(["samples/part-000000.arrow", "passes.arrow", ...CURVE_FILES])(
    "gives each column of %s a unit and a meaning",
    (name) => {
      const { fields } = tableFromIPC(readFileSync(join(folder, name))).schema;
      expect(new Set(fields.map(({ metadata }) => [...metadata.keys()].join()))).toEqual(new Set(["unit,description"]));
    },
  );

  test("orders rows by pass, link and time, as the passes table describes them", async () => {
    const batches = await batchesOf(folder);
    const all = (name) => batches.flatMap((batch) => column(batch, name));
    const [pass, link, time, weight, elevation] = ["pass", "link", "time_s", "weight", "elevation_deg"].map(all);
    let row = 0;
    for (const described of await (await openRun(folder)).passes()) {
      const count = described.duration_s;
      expect(largest(elevation.slice(row, row + count))).toBeCloseTo(described.max_elevation_deg, 4);
      for (const index of [0, 1]) {
        const isInPlace = (t, i) =>
          t === i &&
          pass[row + i] === described.pass &&
          link[row + i] === index &&
          weight[row + i] === described.weight;
        expect(time.slice(row, row + count).every(isInPlace)).toBe(true);
        row += count;
      }
    }
    expect(row).toBe(pass.length);
  });

  test("splits a long pass over batches, and writes only the columns asked for", async () => {
    const out = scratchFolder();
    const columns = ["attenuation_db", "time_s", "rain_rate_mm_h"];
    const scenario = scenarioWith({
      orbit: { type: "fixed", elevationDeg: 30 },
      links: [{ frequencyGhz: 20 }, { frequencyGhz: 30 }],
      campaign: { passes: 1, sampleRateHz: 1000, runSeconds: 70.001 },
      output: { columns },
    });
    await quickRun(scenario, { out, report: false });
    const [batches, table] = [await batchesOf(out), (await createSimulator(scenario)).pass(0)];
    expect(batches.map((batch) => batch.numRows)).toEqual([65536, 65536, 8930]);
    expect(batches[0].schema.names).toEqual(columns);
    for (const name of columns) expect(batches.flatMap((batch) => column(batch, name))).toEqual(column(table, name));
  });
});

describe("a folder in use", () => {
  test("is refused and left alone", async () => {
    const out = copyOfRun();
    await expect(quickRun(small, { out })).rejects.toThrow(/not empty.*--force/);
    expect(fileHashes(out)).toEqual(fileHashes(folder));
  });

  test("loses an earlier run's files to force, and no others", async () => {
    const out = copyOfRun();
    for (const name of ["notes.txt", "samples/mine.arrow", "samples/part-000007.arrow.partial"])
      writeFileSync(join(out, name), "");
    await quickRun(small, { out, force: true });
    expect(Object.keys(fileHashes(out))).toEqual(
      runFilesAnd("notes.txt", "samples/mine.arrow", "samples/part-000000.arrow", "report.html"),
    );
    expect((await openRun(out)).summary.passes).toBe(3);
  });

  test.each(["manifest.json", "summary.json", "samples/part-000000.arrow"])(
    "keeps someone else's %s even from force",
    async (name) => {
      const out = scratchFolder();
      mkdirSync(join(out, "samples"));
      writeFileSync(join(out, name), '{"name": "my web app"}');
      const before = fileHashes(out);
      await expect(quickRun(small, { out, force: true })).rejects.toThrow(/will not be replaced/);
      expect(fileHashes(out)).toEqual(before);
    },
  );

  test.each(["spectrum.arrow", "report.html"])("keeps the user's own %s beside a run of version 0.1", async (name) => {
    const out = scratchFolder();
    cpSync("test/fixtures/run-0.1.0", out, { recursive: true });
    writeFileSync(join(out, name), "mine");
    const before = fileHashes(out);
    await expect(quickRun(small, { out, force: true })).rejects.toThrow(`holds ${name}, which is not known`);
    expect(fileHashes(out)).toEqual(before);
  });

  test("keeps the user's own report.html when no report is written", async () => {
    const out = copyOfRun();
    writeFileSync(join(out, "report.html"), "mine");
    await quickRun(small, { out, force: true, report: false });
    expect(readFileSync(join(out, "report.html"), "utf8")).toBe("mine");
  });

  test("keeps its run when the new scenario is bad", async () => {
    const out = copyOfRun();
    await expect(quickRun({ ...small, links: [] }, { out, force: true })).rejects.toThrow(InputError);
    expect(fileHashes(out)).toEqual(fileHashes(folder));
  });

  test.each([false, true])("by a run that is still going is refused, with force %s", async (force) => {
    const out = join(scratchFolder(), "new", "run");
    const results = await Promise.allSettled([1, 2].map(() => quickRun(small, { out, force, report: false })));
    expect(results.map(({ status }) => status).sort()).toEqual(["fulfilled", "rejected"]);
    expect(results.find(({ reason }) => reason).reason).toBeInstanceOf(InputError);
    expect(Object.keys(fileHashes(out))).toEqual(runFilesAnd("samples/part-000000.arrow"));
  });

  posixTest("symlinks", "that cannot be made is refused", async () => {
    const dangling = join(scratchFolder(), "link");
    symlinkSync(`${dangling}-to-nowhere`, dangling);
    await expect(quickRun(small, { out: join(dangling, "a", "b") })).rejects.toThrow(/Cannot write to .*no such/);
  });

  test("that is a file is refused", async () => {
    await expect(quickRun(small, { out: join(folder, "summary.json"), force: true })).rejects.toThrow(/not a folder/);
  });
});

describe("openRun refuses", () => {
  test("a folder with no run", async () => {
    await expect(openRun(scratchFolder())).rejects.toThrow(InputError);
  });

  test("a newer format", async () => {
    const out = copyOfRun();
    writeFileSync(join(out, "manifest.json"), JSON.stringify({ ...(await openRun(out)).manifest, formatVersion: 2 }));
    await expect(openRun(out)).rejects.toThrow(/formatVersion 2.*Upgrade/);
  });

  test("a part that is cut off or missing", async () => {
    const out = copyOfRun();
    const part = join(out, "samples", "part-000001.arrow");
    truncateSync(part, 5000);
    await expect(batchesOf(out)).rejects.toThrow(/part-000001.arrow is damaged/);
    rmSync(part);
    await expect(batchesOf(out)).rejects.toThrow(/part-000001.arrow: there is no such file/);
  });

  test("the samples of a run that has none", async () => {
    const out = copyOfRun();
    await quickRun(small, { out, force: true, samples: false, report: false });
    await expect(batchesOf(out)).rejects.toThrow(/without samples/);
    expect(Object.keys(fileHashes(out))).toEqual(runFilesAnd());
  });
});
