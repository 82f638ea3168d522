import { cpSync, readdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { crc32 } from "node:zlib";
import { RecordBatchReader, Table, tableFromIPC } from "apache-arrow";
import { beforeAll, describe, expect, test } from "vitest";
import { createSimulator, openRun } from "../../src/index.js";
import { leofade, leofadeWith } from "../support/command.js";
import { elementsScenario, LOW } from "../support/elements.js";
import { column, copyOf, editJson, fileHashes, flipByte, scenarioFile, scratchFolder } from "../support/helpers.js";
import { quickCompare, quickRun } from "../support/runs.js";
import { SLOW } from "../support/shared.js";

const scenario = elementsScenario([LOW], {}, { campaign: { passes: 9, sampleRateHz: 4 } });
const tuning = { partRows: 5000 };
const run = scratchFolder();

beforeAll(() => quickRun(scenario, { out: run }, tuning));

const filesOf = (folder) => Object.keys(fileHashes(folder));

/** The files that `verify` names, as paths within the folder. It must change nothing. */
async function named(folder) {
  const before = fileHashes(folder);
  const { status, stderr } = await leofade(folder, "verify", ".");
  const names = Array.from(stderr.matchAll(/^ {2}(\S+)/gm), ([, name]) => name.replaceAll("\\", "/")).sort();
  expect(status, stderr).toBe(names.length > 0 ? 2 : 0);
  expect(fileHashes(folder)).toEqual(before);
  return names;
}

test("the manifest has the CRC-32 of every Arrow file", async () => {
  const { checksums } = (await openRun(run)).manifest;
  const arrowFiles = filesOf(run).filter((name) => name.endsWith(".arrow"));
  expect(Object.keys(checksums)).toEqual([...arrowFiles, "summary.json"].sort());
  for (const name of arrowFiles)
    expect(Number.parseInt(checksums[name], 16)).toBe(crc32(readFileSync(join(run, name))));
});

test("every Arrow file is also a stream, after its magic bytes", () => {
  for (const name of filesOf(run).filter((file) => file.endsWith(".arrow"))) {
    const bytes = readFileSync(join(run, name));
    const reader = RecordBatchReader.from(bytes.subarray(8));
    expect(reader.isStream()).toBe(true);
    const [streamed, byFooter] = [new Table([...reader]), tableFromIPC(bytes)];
    expect(streamed.schema.fields).toEqual(byFooter.schema.fields);
    for (const { name: key } of byFooter.schema.fields) expect(column(streamed, key)).toEqual(column(byFooter, key));
  }
});

async function expectEachNamed(folder) {
  const count = filesOf(folder).length;
  expect((await leofade(folder, "verify", ".")).stdout).toBe(`.: all ${count} files are as they were written.\n`);
  const copy = copyOf(folder);
  for (const name of filesOf(folder)) {
    const bytes = readFileSync(join(folder, name));
    // In JSON, a changed space would change nothing, so a digit is changed.
    flipByte(join(copy, name), name.endsWith(".json") ? bytes.indexOf("1", 90) : undefined, 2);
    expect(await named(copy)).toEqual([name]);
    rmSync(join(copy, name));
    expect(await named(copy)).toEqual(name === "report.html" ? [] : [name]);
    writeFileSync(join(copy, name), bytes);
  }
}

describe("verify names exactly the file that has a wrong bit, or is gone,", () => {
  test("in a run", () => expectEachNamed(run));

  test("in a shard", SLOW, async () => {
    const shard = scratchFolder();
    await leofadeWith({ tuning }, ".", "run", scenarioFile(scenario), "--shard", "1/2", "--out", shard);
    await expectEachNamed(shard);
  });

  test("in a comparison", SLOW, async () => {
    const out = scratchFolder();
    await quickCompare(scenario, { out, vary: { "rain.cellScale": [1, 2] } });
    await expectEachNamed(out);
  });
});

test("verify names every fault at once, and a resume mends them", async () => {
  const copy = copyOf(run);
  const [first, second] = readdirSync(join(copy, "samples")).map((name) => `samples/${name}`);
  cpSync(join(copy, first), join(copy, second));
  truncateSync(join(copy, first), 100);
  rmSync(join(copy, "spectrum.arrow"));
  flipByte(join(copy, "report.html"));
  expect(await named(copy)).toEqual(["report.html", first, second, "spectrum.arrow"]);
  await quickRun(scenario, { out: copy, resume: true }, tuning);
  expect(fileHashes(copy)).toEqual(fileHashes(run));
});

test("verify names a stray part, and passes over the user's own files", async () => {
  const copy = copyOf(run);
  for (const name of ["notes.txt", "report.html", "samples/part-000099.arrow"]) writeFileSync(join(copy, name), "mine");
  expect(await named(copy)).toEqual(["samples/part-000099.arrow"]);
});

test("a report that was edited is named, and a resume keeps it", async () => {
  const copy = copyOf(run);
  const path = join(copy, "report.html");
  writeFileSync(path, readFileSync(path, "utf8").replace("</h1>", "</h1><p>My notes</p>"));
  expect((await leofade(copy, "verify", ".")).stderr).toMatch(/report.html has been edited. `leofade report`/);
  await quickRun(scenario, { out: copy, resume: true }, tuning);
  expect(readFileSync(path, "utf8")).toContain("My notes");
});

test("with the manifest and the start of the report lost, verify still names a part that is cut off", async () => {
  const copy = copyOf(run);
  const names = ["manifest.json", "report.html", "samples/part-000001.arrow"];
  for (const name of [names[0], names[2]]) truncateSync(join(copy, name), 100);
  writeFileSync(join(copy, names[1]), readFileSync(join(copy, names[1])).fill(0, 0, 4096));
  expect(await named(copy)).toEqual(names);
});

test("a resume says so if the scenario differs because the manifest is damaged", async () => {
  const copy = copyOf(run);
  editJson(join(copy, "manifest.json"), (old) => ({ ...old, scenario: { ...old.scenario, wind: {} } }));
  const resumed = quickRun(scenario, { out: copy, resume: true }, tuning);
  await expect(resumed).rejects.toThrow(/manifest.json is damaged.*Restore it from a copy/s);
});

test("JSON that an editor has only saved again is no damage", async () => {
  const copy = copyOf(run);
  for (const name of ["manifest.json", "summary.json"]) {
    editJson(join(copy, name), (old) => Object.fromEntries(Object.entries(old).reverse()));
    const text = JSON.stringify(JSON.parse(readFileSync(join(copy, name), "utf8")), null, "\t");
    writeFileSync(join(copy, name), `\uFEFF${text.replaceAll("\n", "\r\n")}`);
  }
  expect(await named(copy)).toEqual([]);
  expect((await openRun(copy)).summary).toEqual((await openRun(run)).summary);
});

test("a run without checksums is checked for its form, and verify says so", async () => {
  const copy = copyOf("test/fixtures/run-1.0.1");
  expect((await leofade(copy, "verify", ".")).stdout).toMatch(/well formed. It has no checksums/);
  flipByte(join(copy, "passes.arrow"), 8);
  expect(await named(copy)).toEqual(["passes.arrow"]);
  expect((await leofade(copy, "verify", ".")).stderr).toMatch(/delete it, and then, with leofade 1.0.1, use/);
});

test.each([
  [/there is no such folder/, () => join(scratchFolder(), "absent")],
  [/holds no run or comparison/, scratchFolder],
  [
    /incomplete/,
    () => {
      const copy = copyOf(run);
      editJson(join(copy, "manifest.json"), (old) => ({ ...old, complete: false }));
      return copy;
    },
  ],
])("verify refuses with %s", async (message, folder) => {
  expect(await leofade(".", "verify", folder())).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});

test("the scenario of a run of 1.0 still gives that run's scintillation", async () => {
  const old = await openRun("test/fixtures/run-1.0.1");
  const stored = tableFromIPC(readFileSync("test/fixtures/run-1.0.1/samples/part-000000.arrow"));
  const again = (await createSimulator(old.manifest.scenario)).pass(0);
  expect(column(again, "attenuation_db")).toEqual(column(stored, "attenuation_db").slice(0, again.numRows));
});
