import { cpSync, readFileSync, rmSync, statSync } from "node:fs";
import { basename } from "node:path";
import pl from "nodejs-polars";
import { beforeAll, describe, expect, test } from "vitest";
import { openRun } from "../../src/index.js";
import { TABLES } from "../../src/output/export/options.js";
import { partFile } from "../../src/run/store/layout.js";
import { elementsScenario, LOW, POLAR } from "../support/elements.js";
import { expectNear, scenarioWith, scratchFolder } from "../support/helpers.js";
import { SLOW } from "../support/shared.js";
import { exported, query, rowsWhere, runOf, storedFrame, twoLinkRun } from "./support.js";

const FEW_COLUMNS = { output: { columns: ["pass", "link", "weight", "attenuation_db"] } };

function expectSame(found, wanted) {
  expect(found.columns).toEqual(wanted.columns);
  expect(found.dtypes.map(String)).toEqual(wanted.dtypes.map(String));
  expect(found.height).toBe(wanted.height);
  expect(found.frameEqual(wanted, true)).toBe(true);
}

/** With the stored table's columns and types. */
function readCsv(path, stored) {
  const dtypes = Object.fromEntries(stored.columns.map((name, i) => [name, stored.dtypes[i]]));
  return pl.readCSV(path, { dtypes }).select(...stored.columns);
}

let folder: string;
let samples: pl.DataFrame;

beforeAll(async () => {
  folder = await twoLinkRun({ passes: 70 });
  samples = await storedFrame(folder);
});

test("the analysis page's SQL on a Parquet file of several row groups gives the summary's figures", SLOW, async () => {
  const run = await twoLinkRun({ passes: 600 }, FEW_COLUMNS);
  const path = await exported(run, "parquet");
  const [, sql] = /```sql\n(.*?)```/s.exec(readFileSync("docs/analysis.md", "utf8"));
  const found = await query(sql.replace("samples.parquet", path));
  const { links } = (await openRun(run)).summary;
  expect(found.map(({ link }) => link)).toEqual([0, 1]);
  links.forEach(({ outage, exceedance }, link) => {
    // The summary has six digits, and its levels come from bins up to 0.8 % wide.
    expectNear(found[link].outage_percent, outage.find(({ marginDb }) => marginDb === 10).percent, 1e-5);
    expectNear(found[link].level_db, exceedance.find(({ percent }) => percent === 0.1).attenuationDb, 0.008);
  });
  const groups = await query(`SELECT DISTINCT row_group_id FROM parquet_metadata('${path}')`);
  expect(groups.length).toBeGreaterThan(1);
  expectSame(pl.readParquet(path), await storedFrame(run));
  // DuckDB skips groups by their statistics.
  const [{ rows }] = await query(`SELECT count(*)::INT AS rows FROM '${path}' WHERE pass = 599 AND link = 1`);
  expect(rows).toBe((await storedFrame(run, "passes")).getColumn("duration_s").get(599));
});

test("Parquet is compressed, and names the units and links", async () => {
  const path = await exported(folder, "parquet");
  expect(await query(`SELECT DISTINCT compression FROM parquet_metadata('${path}')`)).toEqual([
    { compression: "SNAPPY" },
  ]);
  // The measurements alone would take 56 bytes a row, uncompressed.
  expect(statSync(path).size / samples.height).toBeLessThan(48);
  const pairs = await query(`SELECT decode(key) AS key, decode(value) AS value FROM parquet_kv_metadata('${path}')`);
  expect(Object.fromEntries(pairs.map(({ key, value }) => [key, JSON.parse(value)]))).toMatchObject({
    "leofade.links": ["20 GHz", "up"],
    "leofade.units": { time_s: "s", rain_db: "dB" },
    "leofade.descriptions": { rain_db: "Loss to rain" },
  });
});

test("Parquet has only the encodings that Spark and fastparquet read", async () => {
  const paths = [];
  for (const table of TABLES.filter((name) => !["diversity", "comparison"].includes(name)))
    paths.push(await exported(folder, "parquet", { table }));
  const sql = `SELECT DISTINCT unnest(string_split(encodings, ', ')) AS name FROM parquet_metadata(['${paths.join("', '")}'])`;
  expect((await query(sql)).map(({ name }) => name).sort()).toEqual(["PLAIN", "RLE_DICTIONARY"]);
});

describe.each(["parquet", "csv"])("%s", (format) => {
  async function expectExport(run, options, wanted) {
    const path = await exported(run, format, options);
    expectSame(format === "csv" ? readCsv(path, wanted) : pl.readParquet(path), wanted);
  }

  test.each(TABLES.filter((table) => !["diversity", "comparison"].includes(table)))(
    "holds the table of %s exactly",
    async (table) => {
      await expectExport(folder, { table }, await storedFrame(folder, table));
    },
  );

  test("--pass and --link choose rows", async () => {
    await expectExport(folder, { pass: 69 }, rowsWhere(samples, { pass: 69 }));
    await expectExport(folder, { link: "up" }, rowsWhere(samples, { link: 1 }));
    await expectExport(folder, { pass: 0, link: "20 GHz" }, rowsWhere(samples, { pass: 0, link: 0 }));
    const [passes, spectrum] = [await storedFrame(folder, "passes"), await storedFrame(folder, "spectrum")];
    await expectExport(folder, { table: "passes", pass: 5 }, rowsWhere(passes, { pass: 5 }));
    await expectExport(folder, { table: "spectrum", link: "up" }, rowsWhere(spectrum, { link: 1 }));
  });

  test("a column of nothing but nulls stays so", async () => {
    const run = await twoLinkRun({ passes: 2, weather: "clear" });
    const path = await exported(run, format, { table: "fade_slope" });
    const sql = `SELECT count(*)::INT AS rows, count(rising_db_s)::INT AS slopes FROM '${path}'`;
    expect(await query(sql)).toEqual([{ rows: 2 * 85, slopes: 0 }]);
  });
});

test("--pass needs only its own part, and no column of pass, link or time", async () => {
  const bare = await twoLinkRun({ passes: 70 }, { output: { columns: ["rain_db", "range_km"] } });
  const { passesPerPart: pass, sampleParts } = (await openRun(bare)).manifest;
  expect(sampleParts).toBeGreaterThan(2);
  const copy = scratchFolder();
  cpSync(bare, copy, { recursive: true, filter: (path) => basename(path) !== "part-000000.arrow" });
  rmSync(partFile(copy, 2));
  const found = pl.readParquet(await exported(copy, "parquet", { pass, link: "up" }));
  expectSame(found, rowsWhere(samples, { pass, link: 1 }).select("rain_db", "range_km"));
});

test("a pass that spans record batches is found whole", async () => {
  const orbit = { type: "fixed", elevationDeg: 30 };
  const run = await twoLinkRun({ passes: 2, sampleRateHz: 70 }, { orbit, ...FEW_COLUMNS });
  const found = pl.readParquet(await exported(run, "parquet", { pass: 1, link: "up" }));
  expect(found.height).toBe(1200 * 70);
  expectSame(found, rowsWhere(await storedFrame(run), { pass: 1, link: 1 }));
});

test("real satellites keep their names and times", async () => {
  const sets = [{ ...LOW, OBJECT_NAME: '=HYPERLINK("a,b")' }, POLAR];
  const run = await runOf(elementsScenario(sets, {}, { campaign: { passes: 12, sampleRateHz: 0.1 } }));
  const stored = [...(await (await openRun(run)).passes())];
  const inCsv = (name) => name.replace(/^=/, "'=");
  expect(new Set(stored.map(({ satellite }) => satellite)).size).toBe(2);
  for (const format of ["parquet", "csv"]) {
    const path = await exported(run, format, { table: "passes" });
    const columns = "satellite, catalog_number::INT AS number, epoch_ms(start_time)::DOUBLE AS ms";
    expect(await query(`SELECT ${columns}, typeof(start_time) AS type FROM '${path}'`)).toEqual(
      stored.map(({ satellite, catalog_number, start_time }) => ({
        satellite: format === "csv" ? inCsv(satellite) : satellite,
        number: catalog_number,
        ms: start_time,
        type: "TIMESTAMP WITH TIME ZONE",
      })),
    );
  }
  const path = await exported(run, "csv");
  expect(await query(`SELECT DISTINCT pass::INT AS pass, satellite FROM '${path}' ORDER BY pass`)).toEqual(
    stored.map(({ pass, satellite }) => ({ pass, satellite: inCsv(satellite) })),
  );
});

test("in CSV, names stay text and numbers stay numbers", async () => {
  const formulas = ["=1+1", "+a", "-3", "@SUM(A1)", " =2", "=a\u2028b", "＝1"];
  const others = ['a "b", c', "x;=1", "Ka–é 衛星", "a=b"];
  const links = [...formulas, ...others].map((name) => ({ name, frequencyGhz: 20 }));
  const path = await exported(await runOf(scenarioWith({ links, campaign: { passes: 1, weather: "clear" } })), "csv");
  const found = pl.readCSV(path);
  expect(found.columns.at(-1)).toBe("link_name");
  expect([...new Set(found.getColumn("link_name"))]).toEqual([...formulas.map((name) => `'${name}`), ...others]);
  expect(readFileSync(path, "utf8")).toContain(',"x;=1"\n');
  expect(found.getColumn("path_gain_db").max()).toBeLessThan(-100);
  // It is zero throughout.
  expect(String(found.getColumn("rain_db").dtype)).toContain("Float64");
});
