import { spawnSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, statSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { InputError, openRun } from "../../src/index.js";
import { checkFolder, removeRun } from "../../src/run/store/folder.js";
import { leofade } from "../support/command.js";
import { elementsScenario, LOW, POLAR, WRITERS } from "../support/elements.js";
import { showers, writeGrid } from "../support/grids.js";
import {
  COMMAND,
  copyOf,
  editJson,
  fileHashes,
  flipByte,
  scenarioFile,
  scenarioWith,
  scratchFolder,
  withNoChecksums,
} from "../support/helpers.js";
import { quickRun } from "../support/runs.js";
import { SLOW } from "../support/shared.js";

const output = { columns: ["pass", "attenuation_db"] };
const SCENARIO = scenarioWith({ campaign: { passes: 40 }, output });

/** Cuts SCENARIO into parts of about four passes. */
const PART_ROWS = 2048;
const runInSmallParts = (scenario, { partRows = PART_ROWS, ...options }) => quickRun(scenario, options, { partRows });

async function whole(scenario, options = {}) {
  const out = scratchFolder();
  await runInSmallParts(scenario, { out, report: false, ...options });
  return out;
}

/** Runs until `share` of the passes are counted, aborts, and returns the folder. */
async function stopped(scenario, share, options = {}) {
  const { out = scratchFolder() } = options;
  const controller = new AbortController();
  const onProgress = ({ passesDone, passes }) => passesDone >= share * passes && controller.abort(new Error("stop"));
  const run = runInSmallParts(scenario, { report: false, ...options, out, signal: controller.signal, onProgress });
  await expect(run).rejects.toThrow("stop");
  return out;
}

/** Resumes the run in `out`, and returns the number of passes that its checkpoint already had. */
async function resume(scenario, out, options = {}) {
  const done = [];
  const onProgress = ({ passesDone }) => done.push(passesDone);
  const { summary } = await runInSmallParts(scenario, { out, report: false, resume: true, onProgress, ...options });
  expect(summary).toEqual((await openRun(out)).summary);
  return done[0];
}

const part = (out, number) => join(out, "samples", `part-${String(number).padStart(6, "0")}.arrow`);
const cutInHalf = (path) => truncateSync(path, statSync(path).size >> 1);
const partTimes = (out) =>
  Object.fromEntries(
    readdirSync(join(out, "samples")).map((name) => [name, statSync(join(out, "samples", name)).ctimeMs]),
  );

function sortKeys(value) {
  if (Array.isArray(value)) return value.map(sortKeys);
  if (typeof value !== "object" || value === null) return value;
  return Object.fromEntries(
    Object.keys(value)
      .sort()
      .map((key) => [key, sortKeys(value[key])]),
  );
}

let unbroken = "";
let half = "";
beforeAll(async () => {
  [unbroken, half] = [await whole(SCENARIO), await stopped(SCENARIO, 0.5, { threads: 2 })];
});

describe("a resumed run has the bytes of an unbroken one", () => {
  test("and does only the missing work", async () => {
    const out = copyOf(half);
    const before = partTimes(out);
    expect(await resume(SCENARIO, out, { threads: 1 })).toBeGreaterThanOrEqual(20);
    expect(partTimes(out)).toMatchObject(before);
    expect(fileHashes(out)).toEqual(fileHashes(unbroken));
  });

  test("without samples, stopped twice, with a table of passes of several batches", SLOW, async () => {
    const campaign = { passes: 150_000, runSeconds: 4 };
    const scenario = scenarioWith({ orbit: { type: "fixed", elevationDeg: 40 }, campaign });
    const options = { samples: false, partRows: 32_768 };
    const out = await stopped(scenario, 0.2, options);
    await stopped(scenario, 0.6, { ...options, out, resume: true });
    expect(await resume(scenario, out, options)).toBeGreaterThanOrEqual(90_000);
    expect(fileHashes(out)).toEqual(fileHashes(await whole(scenario, options)));
  });

  test("on real satellites, from a file that has moved and changed its format", async () => {
    const sections = { campaign: { passes: 40 }, output };
    const out = await stopped(elementsScenario([LOW, POLAR], {}, sections), 0.3);
    const moved = elementsScenario(WRITERS.kvn([LOW, POLAR]), {}, sections);
    expect(await resume(moved, out)).toBeGreaterThanOrEqual(12);
    expect(fileHashes(out)).toEqual(fileHashes(await whole(moved)));
  });

  test.each([
    ["a counted part is cut off", (out) => cutInHalf(part(out, 1))],
    ["a part lacks its last byte", (out) => truncateSync(part(out, 0), statSync(part(out, 0)).size - 1)],
    ["a part is cut down to its opening mark", (out) => truncateSync(part(out, 2), 6)],
    ["a part is empty", (out) => truncateSync(part(out, 2), 0)],
    [
      "the last part is a scrap",
      (out) => writeFileSync(part(out, readdirSync(join(unbroken, "samples")).length - 1), "ARROW1"),
    ],
    ["a whole part is put in another's place", (out) => cpSync(part(out, 1), part(out, 3))],
    ["a counted part has a wrong bit", (out) => flipByte(part(out, 1), 4001)],
    ["another part is put where the checkpoint does not reach", (out) => cpSync(part(out, 1), part(out, 9))],
    [
      "a part that the checkpoint does not reach has a wrong bit",
      (out) => {
        cpSync(part(unbroken, 9), part(out, 9));
        flipByte(part(out, 9));
      },
    ],
    ["the samples are deleted", (out) => rmSync(join(out, "samples"), { recursive: true })],
    ["a tool has sorted the manifest's keys", (out) => editJson(join(out, "manifest.json"), sortKeys)],
    ["partial files are left", (out) => writeFileSync(`${part(out, 3)}.partial`, "ARROW1")],
    ["the log has a torn end", (out) => writeFileSync(join(out, "parts.checkpoint"), "torn", { flag: "a" })],
  ])("after %s", async (_, harm) => {
    const out = copyOf(half);
    harm(out);
    expect(await resume(SCENARIO, out)).toBeGreaterThanOrEqual(20);
    expect(fileHashes(out)).toEqual(fileHashes(unbroken));
  });

  test.each([
    ["is gone", (out) => rmSync(join(out, "totals.checkpoint"))],
    ["has a wrong bit", (out) => flipByte(join(out, "totals.checkpoint"))],
    ["has a wrong bit in its log", (out) => flipByte(join(out, "parts.checkpoint"))],
    [
      "ends after a whole record",
      (out) =>
        truncateSync(join(out, "totals.checkpoint"), 8 + readFileSync(join(out, "totals.checkpoint")).readUInt32LE(0)),
    ],
    ["has a short log", (out) => cutInHalf(join(out, "parts.checkpoint"))],
    [
      "is another campaign's",
      async (out) => {
        const other = await stopped({ ...SCENARIO, campaign: { passes: 40, seed: 2 } }, 0.5);
        for (const name of ["totals.checkpoint", "parts.checkpoint"]) cpSync(join(other, name), join(out, name));
      },
    ],
  ])("if the checkpoint %s: it counts again, and keeps the samples", async (_, harm) => {
    const out = copyOf(half);
    await harm(out);
    const before = partTimes(out);
    expect(await resume(SCENARIO, out)).toBe(0);
    expect(partTimes(out)).toMatchObject(before);
    expect(fileHashes(out)).toEqual(fileHashes(unbroken));
  });

  test("in a new folder, where it starts the run", async () => {
    const out = join(scratchFolder(), "new");
    expect(await resume(SCENARIO, out)).toBe(0);
    expect(fileHashes(out)).toEqual(fileHashes(unbroken));
  });

  test.each([
    ["nothing", () => {}, 40],
    ["a cut-off part", (out) => truncateSync(part(out, 7), 999), 40],
    ["a stale checkpoint", (out) => cpSync(join(half, "totals.checkpoint"), join(out, "totals.checkpoint")), 40],
    ["a cut-off table", (out) => truncateSync(join(out, "passes.arrow"), 999), 0],
    ["a wrong bit in a part", (out) => flipByte(part(out, 7)), 40],
    ["a wrong bit in a table", (out) => flipByte(join(out, "spectrum.arrow")), 0],
    ["an edited summary", (out) => editJson(join(out, "summary.json"), (old) => ({ ...old, passesPerDay: 1 })), 0],
    ["an edited manifest", (out) => editJson(join(out, "manifest.json"), (old) => ({ ...old, rain: {} })), 0],
    ["no checksums and a wrong bit", (out) => flipByte(part(withNoChecksums(out), 2)), 0],
    ["a cut-off summary", (out) => truncateSync(join(out, "summary.json"), 99), 0],
  ])("when it was complete, and had %s to mend", async (_, harm, done) => {
    const out = copyOf(unbroken);
    harm(out);
    expect(await resume(SCENARIO, out)).toBe(done);
    expect(fileHashes(out)).toEqual(fileHashes(unbroken));
  });

  test("when it was stopped while --force removed another run", async () => {
    const out = copyOf("test/fixtures/run-0.5.0");
    const earlier = await checkFolder(out, { force: true, withReport: false }, []);
    await removeRun(out, { ...earlier, files: earlier.files.slice(0, 3) });
    expect(await resume(SCENARIO, out)).toBe(0);
    expect(fileHashes(out)).toEqual(fileHashes(unbroken));
  });

  test("when only its report and its element sets were cut off", SLOW, async () => {
    const scenario = elementsScenario([LOW], {}, { campaign: { passes: 20 } });
    const out = await whole(scenario, { report: true });
    const wanted = fileHashes(out);
    for (const bytes of [0, 2000]) {
      truncateSync(join(out, "report.html"), bytes);
      truncateSync(join(out, "elements.json"), 50);
      expect(await resume(scenario, out, { report: true })).toBe(20);
      expect(fileHashes(out)).toEqual(wanted);
    }
  });

  test("after a worker has died", SLOW, async () => {
    // The built command has parts of the usual size, so this takes more passes.
    const scenario = { ...SCENARIO, campaign: { passes: 3000 } };
    const [folder, file, wanted] = [scratchFolder(), scenarioFile(scenario), scratchFolder()];
    const dying = `
      const threads = require("node:worker_threads");
      threads.Worker = class extends threads.Worker {
        constructor(...args) {
          super(...args);
          const watch = () => require("node:fs").existsSync("run/samples/part-000005.arrow") && this.terminate();
          if (this.threadId === 1) setInterval(watch, 1).unref();
        }
      };`;
    writeFileSync(join(folder, "dying.cjs"), dying);
    const args = ["run", file, "--out", "run", "--no-report"];
    const died = spawnSync(process.execPath, ["-r", "./dying.cjs", COMMAND, ...args], {
      cwd: folder,
      encoding: "utf8",
    });
    expect(died).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/worker exited.*incomplete; add --resume/s),
    });
    expect(Object.keys(fileHashes(join(folder, "run"))).filter((name) => /partial|lock/.test(name))).toEqual([]);
    expect((await leofade(folder, ...args, "--resume", "--threads", "2")).status).toBe(0);
    await quickRun(scenario, { out: wanted, report: false });
    expect(fileHashes(join(folder, "run"))).toEqual(fileHashes(wanted));
  });
});

describe("resuming is refused, and changes nothing,", () => {
  async function expectRefusal(scenario, out, message, options = {}) {
    const before = fileHashes(out);
    const error = await runInSmallParts(scenario, { out, resume: true, ...options }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
    expect(fileHashes(out)).toEqual(before);
  }

  test.each([
    [/campaign.seed is 1, not 2/, { campaign: { passes: 40, seed: 2 } }, {}],
    [/campaign.passes is 40, not 50/, { campaign: { passes: 50 } }, { force: true }],
    [/links.0.frequencyGhz is 27.5, not 20/, { links: [{ frequencyGhz: 20 }] }, {}],
    [/station.site is "tampa", not "singapore".*and \d+ more/s, { station: { site: "singapore" } }, {}],
    [/output.columns differs/, { output: undefined }, {}],
    [/without --no-samples/, {}, { samples: false }],
  ])("with %s", (message, sections, options) => expectRefusal({ ...SCENARIO, ...sections }, half, message, options));

  test("for another version's run", async () => {
    const out = copyOf(half);
    editJson(join(out, "manifest.json"), (manifest) => ({ ...manifest, version: "0.5.0" }));
    await expectRefusal(SCENARIO, out, /made by leofade version 0\.5\.0, not/);
  });

  const rates = (top) => `percent,mmPerHour\n0.001,${top}\n0.01,70\n0.1,22\n1,4\n`;
  const grid = (path, scale) => writeGrid(path, { columns: 120, rows: 120 }, (x, y) => scale * showers(x, y));

  test.each([
    [
      "element sets",
      (path, more) => writeFileSync(path, WRITERS.json([{ ...LOW, INCLINATION: 53 + more }])),
      (file) => ({ orbit: { type: "elements", file, days: 1 } }),
    ],
    ["radar grids", (path, more) => grid(path, 1 + more), (file) => ({ rain: { model: "radar", files: [file] } })],
    [
      "rain rates",
      (path, more) => writeFileSync(path, rates(160 + more)),
      (rainRates) => ({ station: { site: "tampa", climate: { rainRates } } }),
    ],
  ])("when the file of %s has changed", async (what, write, sections) => {
    const file = join(scratchFolder(), "input.txt");
    write(file, 0);
    const scenario = { ...SCENARIO, ...sections(file) };
    const out = await stopped(scenario, 0);
    write(file, 1);
    await expectRefusal(scenario, out, `its ${what} are not those in ${file}`);
  });

  test("in a folder of other files", async () => {
    const out = scratchFolder();
    writeFileSync(join(out, "notes.txt"), "mine");
    await expectRefusal(SCENARIO, out, /no run to resume/);
  });

  test("with no folder", () => expect(runInSmallParts(SCENARIO, { resume: true })).rejects.toThrow(/resume needs out/));
});

test("a stopped run is not run over without --force, and the message names --resume", async () => {
  await expect(runInSmallParts(SCENARIO, { out: half })).rejects.toThrow(/not empty.*--resume/);
  const out = copyOf(half);
  await runInSmallParts({ ...SCENARIO, campaign: { passes: 5 } }, { out, force: true, report: false });
  expect(existsSync(join(out, "totals.checkpoint"))).toBe(false);
});
