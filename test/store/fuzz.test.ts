// Whatever byte of a stored run changes, its readers give the right data or a clear refusal.

import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import seedrandom from "seedrandom";
import { beforeAll, describe, expect, test } from "vitest";
import { InputError, openRun } from "../../src/index.js";
import { readRecordBatches } from "../../src/run/store/read-record-batches.js";
import { runFile } from "../../src/run/store/run-file.js";
import { leofade, leofadeWith } from "../support/command.js";
import { elementsScenario, LOW } from "../support/elements.js";
import {
  copyOf,
  editJson,
  fileHashes,
  flipByte,
  replaceFile,
  scenarioFile,
  scratchFolder,
  withNoChecksums,
} from "../support/helpers.js";
import { quickRun } from "../support/runs.js";
import { SLOW } from "../support/shared.js";

const budget = { eirpDbw: 50, gainOverTemperatureDbPerK: 5, symbolRateMbaud: 10, direction: "up", acm: {} };
const scenario = elementsScenario(
  [LOW],
  {},
  {
    links: [{ frequencyGhz: 20 }, { frequencyGhz: 30, budget }],
    campaign: { passes: 6, sampleRateHz: 0.1 },
    output: { columns: ["pass", "link", "attenuation_db", "esn0_db"] },
  },
);
const tuning = { partRows: 200 };
const [run, shards] = [scratchFolder(), scratchFolder()];

beforeAll(async () => {
  await quickRun(scenario, { out: run, report: false }, tuning);
  for (const i of "01")
    await leofadeWith({ tuning }, shards, "run", scenarioFile(scenario), "--shard", `${i}/2`, "--out", i);
});

const REFUSED = "refused";

const refusal = (error) => {
  if (error instanceof InputError) return REFUSED;
  throw error;
};

async function opened(folder) {
  const { manifest, summary, passes, samples } = await openRun(folder);
  const tables = [await passes()];
  for await (const recordBatch of samples()) tables.push(recordBatch);
  return JSON.stringify([manifest, summary, tables.map((table) => table.toArray())]);
}

/** Runs a command that writes `out`. Resolves to the hashes of what it wrote, or to REFUSED if it exited with 2. */
async function written(folder, out, line) {
  const { status, stderr } = await leofade(folder, ...line.split(" "));
  expect([0, 2], stderr).toContain(status);
  const isOurs = ([name]) => name.startsWith(out);
  const hashes = status === 2 ? REFUSED : JSON.stringify(Object.entries(fileHashes(folder)).filter(isOurs));
  expect(existsSync(join(folder, out)), stderr).toBe(status === 0);
  rmSync(join(folder, out), { recursive: true, force: true });
  return hashes;
}

const READERS = {
  openRun: (folder) => opened(folder).catch(refusal),
  export: (folder) => written(folder, "out.csv", "export . --format csv --out out.csv"),
  report: (folder) => written(folder, "report.html", "report ."),
  merge: (folder) => written(folder, "merged", "merge 0 1 --out merged --no-report"),
};

/** Changes one byte at a time in a copy of a folder, and yields with each change in place. */
function* changesIn(copy, count, seed) {
  const random = seedrandom(seed);
  const names = Object.keys(fileHashes(copy));
  for (let i = 0; i < count; i++) {
    const path = join(copy, names[i % names.length]);
    const sound = readFileSync(path);
    // Headers and footers lie near the two ends, so two changes in three go there.
    const reach = random() < 1 / 3 ? sound.length : Math.min(sound.length, 2000);
    const offset = Math.floor(random() * reach);
    const place = random() < 0.5 ? offset : sound.length - 1 - offset;
    const bits = random() < 0.5 ? 1 << Math.floor(8 * random()) : 1 + Math.floor(255 * random());
    flipByte(path, place, bits);
    yield `${names[i % names.length]}, byte ${place} ^ ${bits}`;
    replaceFile(path, sound);
  }
}

describe.each([
  ["openRun", run, 50, {}],
  ["openRun", run, 1000, SLOW],
  ["export", run, 300, SLOW],
  ["report", run, 80, SLOW],
  ["merge", shards, 200, SLOW],
])("%s", (reader, folder, count, options) => {
  test(`gives the right result or refuses, for ${count} changed bytes`, options, async () => {
    const copy = copyOf(folder);
    const right = await READERS[reader](copy);
    expect(right).not.toBe(REFUSED);
    let refusals = 0;
    for (const change of changesIn(copy, count, `${reader} ${count}`)) {
      const found = await READERS[reader](copy);
      expect(found === REFUSED || found === right, change).toBe(true);
      if (found === REFUSED) refusals++;
    }
    expect(refusals).toBeGreaterThan(count / 4);
  });
});

describe("without checksums,", () => {
  test.each(["openRun", "export", "report"])("%s ends, with a result or a refusal", SLOW, async (reader) => {
    const copy = withNoChecksums(copyOf(run));
    const outcomes = new Set();
    for (const _ of changesIn(copy, reader === "report" ? 50 : 300, reader)) {
      outcomes.add((await READERS[reader](copy)) === REFUSED);
    }
    expect(outcomes).toEqual(new Set([true, false]));
  });

  async function passesIn(folder, manifest) {
    const rows = [];
    for await (const recordBatch of readRecordBatches(runFile(folder, manifest, "passes.arrow"))) {
      rows.push(recordBatch.toArray());
    }
    return JSON.stringify(rows);
  }

  for (const [label, everyBit, options] of [
    ["byte 8, 29 or 56", false, {}],
    ["any bit of the header, or any byte of the footer,", true, SLOW],
  ]) {
    test(`a change to ${label} of an old file never alters its rows`, options, async () => {
      const folder = copyOf("test/fixtures/run-0.7.0");
      const [path, { manifest }] = [join(folder, "passes.arrow"), await openRun(folder)];
      const [sound, rows] = [readFileSync(path), await passesIn(folder, manifest)];
      const bodyStart = 16 + sound.readInt32LE(12);
      const footerStart = sound.length - 10 - sound.readInt32LE(sound.length - 10);
      const places = everyBit ? [...sound.keys()].filter((i) => i < bodyStart || i >= footerStart) : [8, 29, 56];
      for (const place of places) {
        // The footer is long, and mostly text, so each of its bytes has one bit changed.
        for (const bits of place < bodyStart ? [1, 2, 4, 8, 16, 32, 64, 128] : [1 << (place % 8)]) {
          replaceFile(path, sound.with(place, sound[place] ^ bits));
          const found = await passesIn(folder, manifest).catch(refusal);
          if (found !== REFUSED && found !== rows) expect.fail(`byte ${place} ^ ${bits} gave other rows`);
        }
      }
      replaceFile(path, sound.with(8, sound[8] ^ 1));
      expect(await passesIn(folder, manifest).catch(refusal)).toBe(REFUSED);
    });
  }
});

describe("a hand-edited summary is refused", () => {
  const withLink = (change) => (old) => ({
    ...old,
    links: [old.links[0], { ...old.links[1], ...change(old.links[1]) }],
  });
  const withLevels = (change) => withLink(({ exceedance }) => ({ exceedance: exceedance.map(change) }));

  test.each([
    ["a level", withLevels((row) => ({ ...row, attenuationDb: 44 }))],
    ["a level as text", withLevels((row) => ({ ...row, rainDb: "44" }))],
    ["rows of nothing", withLevels(() => null)],
    ["no modes", withLink(({ budget: { modes, ...rest } }) => ({ budget: rest }))],
    ["an empty band", withLink(() => ({ elevationBands: [{}] }))],
    ["one link fewer", (old) => ({ ...old, links: old.links.slice(1) })],
    ["a margin as text", withLink(({ margin }) => ({ margin: { ...margin, attenuationDb: "x" } }))],
    ["a list", () => []],
  ])("with %s, by report and verify, even without checksums", async (_, change) => {
    const copy = copyOf(run);
    editJson(join(copy, "summary.json"), change);
    await expect(openRun(copy)).rejects.toThrow(/summary\.json is damaged/);
    const refused = { status: 2, stderr: expect.stringContaining("summary.json") };
    withNoChecksums(copy);
    for (const command of ["report", "verify"]) expect(await leofade(copy, command, ".")).toMatchObject(refused);
  });
});
