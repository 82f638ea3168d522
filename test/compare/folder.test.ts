import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseHTML } from "linkedom";
import { beforeAll, describe, expect, test } from "vitest";
import { openRun } from "../../src/index.js";
import { leofade } from "../support/command.js";
import { gridText, showers, writeGrid } from "../support/grids.js";
import { fileHashes, scenarioWith, scratchFolder } from "../support/helpers.js";
import { quickCompare, quickRun } from "../support/runs.js";
import { SLOW } from "../support/shared.js";

const small = scenarioWith({ campaign: { passes: 200, sampleRateHz: 0.2 } });
/** For runs whose figures no test reads. */
const tiny = { ...small, campaign: { ...small.campaign, passes: 5 } };
const scales = (...values) => ({ "rain.cellScale": values });
const pageOf = (folder) => parseHTML(readFileSync(join(folder, "report.html"), "utf8")).document;

const folder = scratchFolder();
beforeAll(async () => {
  await quickCompare(small, { vary: scales(1, 0.5, 2), out: folder });
});

function copy() {
  const out = scratchFolder();
  cpSync(folder, out, { recursive: true });
  return out;
}

describe("a folder that holds a comparison", () => {
  test("is refused without force, and to a run even with it", async () => {
    const out = copy();
    await expect(quickCompare(small, { vary: scales(1), out })).rejects.toThrow(/force/);
    await expect(quickRun(small, { out, force: true })).rejects.toThrow(/comparison/);
    expect(fileHashes(out)).toEqual(fileHashes(folder));
  });

  test("loses its old variants to force, and keeps the user's files", async () => {
    const [out, fresh] = [copy(), scratchFolder()];
    for (const name of ["notes.txt", "variant-001/plot.py"]) writeFileSync(join(out, name), "mine");
    await quickCompare(tiny, { vary: scales(3), out, force: true, report: false });
    await quickCompare(tiny, { vary: scales(3), out: fresh, report: false });
    const { "notes.txt": notes, "variant-001/plot.py": plot, ...ours } = fileHashes(out);
    expect([notes, plot]).not.toContain(undefined);
    expect(ours).toEqual(fileHashes(fresh));
    expect(existsSync(join(out, "variant-002"))).toBe(false);
  });

  test("is kept whole if a new variant's place holds the user's own run", async () => {
    const out = copy();
    await quickRun(tiny, { out: join(out, "variant-003"), samples: false, report: false });
    const before = fileHashes(out);
    await expect(quickCompare(small, { vary: scales(1, 2, 3, 4), out, force: true })).rejects.toThrow(/003/);
    expect(fileHashes(out)).toEqual(before);
  });
});

test("a run's folder is refused to a comparison, even with force", async () => {
  const out = join(copy(), "variant-000");
  await expect(quickCompare(small, { vary: scales(1), out, force: true })).rejects.toThrow(/holds a run/);
});

test("a stopped comparison keeps its finished variants, and force runs it again", SLOW, async () => {
  const [out, controller] = [scratchFolder(), new AbortController()];
  const options = { vary: { "campaign.passes": [5, 1e4] }, out, report: false, signal: controller.signal };
  const onProgress = ({ passesDone }) => passesDone > 5 && controller.abort(new Error("enough"));
  await expect(quickCompare(small, { ...options, threads: 2, onProgress }, { partRows: 2048 })).rejects.toThrow(
    "enough",
  );
  expect((await openRun(join(out, "variant-000"))).summary.passes).toBe(5);
  expect(await leofade(out, "report", ".")).toMatchObject({ status: 2, stderr: expect.stringContaining("incomplete") });
  await quickCompare(small, { vary: scales(1, 0.5, 2), out, force: true });
  expect(fileHashes(out)).toEqual(fileHashes(folder));
});

describe("the report", () => {
  test("has a line for each variant in each chart", () => {
    const figures = [...pageOf(folder).querySelectorAll("figure")];
    expect(figures).toHaveLength(10);
    for (const figure of figures) {
      const lines = figure.querySelectorAll("svg [aria-label=line] path");
      expect(lines.length, figure.querySelector("h3").textContent).toBe(3);
      expect(figure.textContent).toContain("1: cellScale 0.5");
    }
  });

  test("is written again from the folder, and so is a variant's own", async () => {
    const out = copy();
    rmSync(join(out, "report.html"));
    expect((await leofade(out, "report", ".")).status).toBe(0);
    expect(fileHashes(out)).toEqual(fileHashes(folder));
    expect((await leofade(out, "report", "variant-002")).status).toBe(0);
    expect(pageOf(join(out, "variant-002")).querySelector("img, image")).not.toBeNull();
  });

  test("is refused once a variant has been replaced by another run", async () => {
    const out = copy();
    await quickRun(tiny, { out: join(out, "variant-001"), force: true, samples: false, report: false });
    expect(await leofade(out, "report", ".")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("variant-001"),
    });
  });

  test("keeps the user's text as text, with many variants", SLOW, async () => {
    const names = Array.from({ length: 12 }, (_, i) => `<script>alert(${i})</script>`);
    const out = scratchFolder();
    await quickCompare({ ...small, campaign: { passes: 3 } }, { vary: { "links.0.name": names }, out });
    const page = pageOf(out);
    expect(page.querySelector("script")).toBeNull();
    expect(page.body.textContent).toContain(`11: ${names[11]}`);
  });

  test("of a radar run shows no pass once its grid has changed, and says why", SLOW, async () => {
    const [out, path] = [scratchFolder(), join(scratchFolder(), "storm.asc")];
    const rain = { model: "radar", files: [writeGrid(path, { columns: 200, rows: 200 }, showers)] };
    await quickRun({ ...tiny, rain }, { out, samples: false });
    const before = fileHashes(out);
    expect((await leofade(out, "report", ".")).status).toBe(0);
    expect(fileHashes(out)).toEqual(before);
    writeGrid(path, { columns: 200, rows: 200 }, () => 1);
    expect(await leofade(out, "report", ".")).toMatchObject({
      status: 0,
      stderr: expect.stringContaining("have changed"),
    });
    expect(pageOf(out).querySelector("img, image")).toBeNull();
  });
});

describe("the command", () => {
  const storm = gridText({ columns: 200, rows: 200 }, showers);

  async function inFolder(...args) {
    const cwd = scratchFolder();
    mkdirSync(join(cwd, "cases"));
    writeFileSync(join(cwd, "cases", "small.json"), JSON.stringify(small));
    writeFileSync(join(cwd, "cases", "storm.asc"), storm);
    return { out: join(cwd, "runs", "small"), ...(await leofade(cwd, "compare", "cases/small.json", ...args)) };
  }

  test("writes what the library does, and prints differences and speeds", async () => {
    const { out, status, stdout } = await inFolder("--vary", "rain.cellScale=1,0.5,2");
    expect(status).toBe(0);
    expect(fileHashes(out)).toEqual(fileHashes(folder));
    expect(stdout).toMatch(/^1 +0\.5 +200 +[\d,]+ +paired +[\d.]+$/m);
    expect(stdout).toMatch(/2: cellScale 2 +[\d.]+ +[+-][\d.]+ +[+-][\d.]+ to [+-][\d.]+$/m);
    expect(stdout).not.toContain("unpaired");
  });

  test("says where an interval is unpaired", async () => {
    const { stdout } = await inFolder(
      "--vary",
      "orbit.altitudeKm=800,400",
      "--set",
      "campaign.passes=20",
      "--no-report",
    );
    expect(stdout).toMatch(/1: altitudeKm 400 .* to .* unpaired$/m);
  });

  test("gives each model its own keys, with paths from the scenario's folder, and prints JSON", async () => {
    const flags = ["--set", "rain.files=[storm.asc]", "--vary", "rain.model=null,radar", "--json", "--no-report"];
    flags.push("--set", "campaign.passes=5");
    const { variants } = JSON.parse((await inFolder(...flags)).stdout);
    expect(variants.map(({ summary }) => summary.weather)).toEqual(["weighted", "rain"]);
  });

  test.each([
    [[], /--vary/],
    [["--vary", "rain.cellScale"], /write a dotted key/],
    [["--vary", "rain.cellScale=1,{"], /--vary rain\.cellScale=1,\{/],
    [["--vary", "rain.cellScale=1,2,99"], /small\.json, --vary rain\.cellScale=1,2,99: .*rain\.cellScale=99/],
    [["--vary", "rain.cellScale=1", "--vary", "rain.cellScale=2"], /already varied/],
  ])("refuses %j", async (flags, message) => {
    const { out, status, stderr } = await inFolder(...flags);
    expect([status, existsSync(out)]).toEqual([2, false]);
    expect(stderr).toMatch(message);
  });
});
