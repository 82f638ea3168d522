// What the tests of `export` share. They call it in this thread, and read what it wrote with DuckDB and Polars.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { DuckDBInstance } from "@duckdb/node-api";
import pl from "nodejs-polars";
import { openRun } from "../../src/index.js";
import { exportRun } from "../../src/output/export/export-run.js";
import { partFile } from "../../src/run/store/layout.js";
import { scenarioWith, scratchFolder } from "../support/helpers.js";
import { quickRun } from "../support/runs.js";

export const TWO_LINKS = [{ frequencyGhz: 20 }, { name: "up", frequencyGhz: 30 }];

export async function runOf(scenario, options = {}) {
  const out = join(scratchFolder(), "run");
  await quickRun(scenario, { out, report: false, ...options });
  return out;
}

export const twoLinkRun = (campaign, sections = {}) => runOf(scenarioWith({ links: TWO_LINKS, campaign, ...sections }));

/** Resolves to the file's path. */
export async function exported(folder, format, options = {}, watch = {}) {
  const out = options.out ?? join(scratchFolder(), `out.${format}`);
  await exportRun(folder, { format, table: "samples", ...options, out }, watch);
  return out;
}

export async function query(sql) {
  const offline = { autoinstall_known_extensions: "false", autoload_known_extensions: "false", threads: "1" };
  const instance = await DuckDBInstance.create(":memory:", offline);
  const connection = await instance.connect();
  try {
    return (await connection.runAndReadAll(sql)).getRowObjectsJS();
  } finally {
    connection.closeSync();
    instance.closeSync();
  }
}

/** One of a run's own tables, as Polars reads it. */
export async function storedFrame(folder, table = "samples") {
  const { sampleParts } = (await openRun(folder)).manifest;
  const parts = Array.from({ length: sampleParts }, (_, part) => partFile(folder, part));
  const paths = table === "samples" ? parts : [join(folder, `${table}.arrow`)];
  return pl.concat(paths.map((path) => pl.readIPC(readFileSync(path))));
}

export const rowsWhere = (frame, keys) =>
  Object.entries(keys).reduce((rows, [name, value]) => rows.filter(pl.col(name).eq(value)), frame);
