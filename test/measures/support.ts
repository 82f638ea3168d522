import { readFileSync } from "node:fs";
import { join } from "node:path";
import { runTuned } from "../../src/library.js";
import { settingsOf } from "../../src/output/report/write-report.js";
import { mergeShards, planMerge } from "../../src/run/campaign/merge.js";
import { runShard } from "../../src/run/campaign/run-plan.js";
import { ThisThread } from "../../src/run/executors/this-thread.js";
import { makePlan } from "../../src/run/make-plan.js";
import { scratchFolder } from "../support/helpers.js";

export const TUNING = { inThisThread: true, partRows: 500 };

export const readJson = (...path) => JSON.parse(readFileSync(join(...path), "utf8"));

/** Each of these resolves to the folder that it wrote. */
export async function whole(scenario, options = {}) {
  const { out = scratchFolder() } = options;
  await runTuned(scenario, { report: false, ...options, out }, TUNING);
  return out;
}

export async function shard(scenario, index, options = {}) {
  const { out = scratchFolder() } = options;
  await runShard(new ThisThread(), await makePlan(scenario, TUNING), { index, count: 2 }, { ...options, out });
  return out;
}

export async function merged(folders, report = false) {
  const out = scratchFolder();
  await mergeShards(await planMerge(folders, { withReport: report }), settingsOf({ out, report }));
  return out;
}
