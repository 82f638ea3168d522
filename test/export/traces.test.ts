import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { InputError } from "../../src/index.js";
import { scenarioWith } from "../support/helpers.js";
import { exported, rowsWhere, runOf, storedFrame, twoLinkRun } from "./support.js";

const fixedRun = (campaign, sections = {}) =>
  twoLinkRun(campaign, { orbit: { type: "fixed", elevationDeg: 30 }, ...sections });

const lossesDb = async (run, keys) =>
  rowsWhere(await storedFrame(run), keys)
    .getColumn("attenuation_db")
    .toArray();

/** Checks the form of each line, and that the ticks count from 0. */
async function opensandDb(run, options) {
  const lines = readFileSync(await exported(run, "opensand", options), "utf8").split("\n");
  expect(lines.pop()).toBe("");
  const data = lines.slice(lines.findIndex((line) => !line.startsWith("#")));
  expect(data.filter((line, tick) => /^(\d+) -?\d+\.\d+$/.exec(line)?.[1] !== String(tick))).toEqual([]);
  return data.map((line) => Math.fround(Number(line.split(" ")[1])));
}

async function sns3Rows(run, options, columns = 2) {
  const bytes = readFileSync(await exported(run, "sns3", options));
  return Array.from({ length: bytes.length / 4 / columns }, (_, row) =>
    Array.from({ length: columns }, (_, i) => bytes.readFloatLE(4 * (row * columns + i))),
  );
}

describe("OpenSAND", () => {
  test("takes the first link unless told, with passes end to end", async () => {
    const run = await twoLinkRun({ passes: 40 });
    expect(await opensandDb(run)).toEqual(await lossesDb(run, { link: 0 }));
    expect(await opensandDb(run, { link: "up", pass: 35 })).toEqual(await lossesDb(run, { link: 1, pass: 35 }));
  });

  test("above 1 Hz has the sample at each whole second, across record batches", async () => {
    const run = await fixedRun({ passes: 2, sampleRateHz: 100, runSeconds: 700.25 });
    const wanted = (await lossesDb(run, { link: 1 })).filter((_, i) => i % 100 === 0);
    expect(await opensandDb(run, { link: "up" })).toEqual(wanted);
  });

  test.each([0.1, 0.7, 2.5])("at %s Hz interpolates within a pass, and never between two", async (sampleRateHz) => {
    const run = await fixedRun({ passes: 2, sampleRateHz, runSeconds: 90 });
    const found = await opensandDb(run);
    expect(found).toHaveLength(180);
    for (const pass of [0, 1]) {
      const samples = await lossesDb(run, { link: 0, pass });
      for (let second = 0; second < 90; second++) {
        const tenths = second * Math.round(10 * sampleRateHz);
        const before = Math.floor(tenths / 10);
        const [a, b = a] = samples.slice(before, before + 2);
        const wanted = a + ((tenths % 10) / 10) * (b - a);
        expect(Math.abs(found[90 * pass + second] - wanted)).toBeLessThanOrEqual(2 ** -23 * Math.abs(wanted));
      }
    }
  });

  test("keeps a link's name inside its comment", async () => {
    const run = await runOf(
      scenarioWith({ links: [{ name: "a\u20285 99", frequencyGhz: 20 }], campaign: { passes: 1 } }),
    );
    expect(readFileSync(await exported(run, "opensand"), "utf8")).toMatch(/^# leofade: link a 5 99, .*\n#.*\n0 /);
  });
});

describe("SNS3", () => {
  test("has time from 0 at a constant step, the loss, and a third column if asked", async () => {
    const run = await twoLinkRun({ passes: 12, sampleRateHz: 4 });
    expect(await sns3Rows(run)).toEqual((await lossesDb(run, { link: 0 })).map((db, i) => [i / 4, db]));
    expect(await sns3Rows(run, { pass: 11, link: "up", forwardDownlink: true }, 3)).toEqual(
      (await lossesDb(run, { link: 1, pass: 11 })).map((db, i) => [i / 4, db, 0]),
    );
  });

  test("refuses a trace whose steps float32 would spoil", async () => {
    // From 2^14 s float32 moves by 1/512 s, and a step of 0.1 s is 51.2 of those: one in five is out by 1.6 %.
    const run = await fixedRun({ passes: 30, sampleRateHz: 10 }, { output: { columns: ["attenuation_db"] } });
    await expect(exported(run, "sns3")).rejects.toThrow(/would last 36,000 s.*only 16,384 s.*--pass/);
    expect(await sns3Rows(run, { pass: 29 })).toHaveLength(12_000);
  });
});

test.each(["opensand", "sns3"])("%s needs attenuation_db", async (format) => {
  const run = await twoLinkRun({ passes: 1 }, { output: { columns: ["rain_db"] } });
  await expect(exported(run, format)).rejects.toThrow(InputError);
  await expect(exported(run, format)).rejects.toThrow(/no attenuation_db.*output\.columns/);
});

test("only an export that loses a weighted run's weights warns", async () => {
  const [weighted, natural] = [await twoLinkRun({ passes: 4 }), await twoLinkRun({ passes: 4, weather: "natural" })];
  async function warningsOf(run, format, options = {}) {
    const found = [];
    await exported(run, format, options, { onWarnings: (warnings) => found.push(...warnings) });
    return found;
  }
  expect(await warningsOf(weighted, "sns3")).toEqual([expect.stringMatching(/over-represents rain.*natural/)]);
  expect(await warningsOf(weighted, "sns3", { pass: 1 })).toEqual([]);
  expect(await warningsOf(weighted, "csv")).toEqual([]);
  expect(await warningsOf(natural, "opensand")).toEqual([]);
});
